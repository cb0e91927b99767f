#include "operator/wall_sums.hpp"

namespace kerf {

void WallSums::add(const Face& face, const FaceFlux& flux, std::span<const Voice> voices,
                   const LineRule& rule) {
  const Matrix& in = flux.in.matrix;
  const Matrix& out = flux.out.matrix;
  const Matrix reflected = in.lazyProduct(*flux.reflection);
  const Eigen::Index components = in.rows();
  const Eigen::Index modes = voices.front().basis->size();
  if (sums.empty()) {
    const Eigen::Index size = components * modes;
    sums.assign(voices.size(), {Matrix::Zero(size, size), Matrix::Zero(components, size),
                                Matrix::Zero(size, components)});
  }
  for (std::size_t k = 0; k < voices.size(); ++k) {
    const auto gram = voices[k].gram(face, rule);
    for (Eigen::Index a = 0; a < components; ++a) {
      for (Eigen::Index b = 0; b < components; ++b) {
        sums[k].own.block(a * modes, b * modes, modes, modes) +=
            (reflected(a, b) - (in(a, b) + out(a, b)) / 2) * gram.topLeftCorner(modes, modes);
        sums[k].supply.block(a, b * modes, 1, modes) +=
            (reflected(a, b) - out(a, b)) * gram.topLeftCorner(1, modes);
        sums[k].on_constants.block(a * modes, b, modes, 1) +=
            (reflected(a, b) - in(a, b)) * gram.topLeftCorner(modes, 1);
      }
    }
  }
}

} // namespace kerf
