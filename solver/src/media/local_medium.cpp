#include "media/local_medium.hpp"

namespace kerf {

FaceFlux LocalMedium::flux(const Face& face, const LineRule& rule) {
  FaceFlux result = own_->flux(face, rule);
  if (face.outer && !media_.alike(face.inner, *face.outer)) {
    if (std::exchange(last_outer_, face.outer) != face.outer) {
      last_medium_ = media_.of(*face.outer);
    }
    result.crossing =
        crossing_between(*own_->constants(), *last_medium_->constants(), face.normal());
  }
  return result;
}

// The flux is the same on both sides. Each side's is a sum of its own waves, and `overlap` takes
// the fluxes of the other side's waves to those of the own. What leaves either side is known.
FaceFlux::Crossing crossing_between(const ConstantSystem& own, const ConstantSystem& other,
                                    Vector normal) {
  const Spectrum here = own.waves(normal);
  const Spectrum there = other.waves(normal);
  const Eigen::Index count = here.values.size();
  const Eigen::Index in = (here.values.array() < 0).count();
  const Eigen::Index out = count - in;
  if (there.values.size() != count || (there.values.array() < 0).count() != in) {
    throw ProblemError(ProblemError::Part::matrix_h,
                       "two materials differ so much that some waves of one are at rest to twelve "
                       "digits beside the others");
  }
  const Matrix overlap = (own.variables.from_working * here.vectors).transpose() *
                         (other.variables.to_working.transpose() * there.vectors);
  Matrix reflected = Matrix::Zero(in, out);
  Matrix transmitted = overlap.topLeftCorner(in, in);
  if (in > 0 && out > 0) {
    reflected = overlap.topRightCorner(in, out) * inverse(overlap.bottomRightCorner(out, out));
    transmitted -= reflected * overlap.bottomLeftCorner(out, in);
  }
  const auto entering = here.vectors.leftCols(in);
  return {-entering * reflected * here.values.tail(out).asDiagonal() *
              here.vectors.rightCols(out).transpose(),
          -entering * transmitted * there.values.head(in).asDiagonal() *
              there.vectors.leftCols(in).transpose()};
}

} // namespace kerf
