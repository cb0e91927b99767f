#include "operator/layer_slowing.hpp"

#include "stabilize/slowing.hpp"

#include <set>

namespace kerf {
namespace {

Column legendre_at_end(Eigen::Index count, std::size_t end) {
  Column values(count);
  for (Eigen::Index k = 0; k < count; ++k) {
    values(k) = legendre_ends[k] * (end == 0 && k % 2 == 1 ? -1 : 1);
  }
  return values;
}

Matrix legendre_slopes(Eigen::Index count) {
  const Column ends = legendre_at_end(count, 1);
  Matrix slopes = Matrix::Zero(count, count);
  for (Eigen::Index i = 0; i < count; ++i) {
    for (Eigen::Index k = i + 1; k < count; k += 2) {
      slopes(i, k) = 2 * ends(i) * ends(k);
    }
  }
  return slopes;
}

/// The rates across an axis in a cell of width one: from itself, and from its two neighbours.
std::array<Matrix, 3> line_blocks(const Matrix& transport, const std::array<FaceFlux, 2>& fluxes,
                                  Eigen::Index count) {
  std::array<Matrix, 3> blocks;
  add_product(blocks[2], -transport, legendre_slopes(count));
  for (const std::size_t end : {0, 1}) {
    const Column here = legendre_at_end(count, end);
    add_product(blocks[2], fluxes[end].from_own(), here * here.transpose());
    add_product(blocks[end], fluxes[end].from_neighbour(),
                here * legendre_at_end(count, 1 - end).transpose());
  }
  return blocks;
}

/// The largest singular value of a whole cell's rows, for one wave at the speed of the fastest.
double whole_cell_rate(const Discretization& discretization, std::size_t axis) {
  const Matrix one = Matrix::Ones(1, 1);
  const Matrix none = Matrix::Zero(1, 1);
  const auto [low, high, own] =
      line_blocks(one, {FaceFlux{{one, {}}, {none, {}}}, FaceFlux{{none, {}}, {one, {}}}},
                  discretization.scheme.degree + 1);
  const Vector spacing = discretization.mesh.spacing();
  return std::sqrt(symmetric_norm(own * own.transpose() + low * low.transpose())) *
         discretization.time.wave_speed / (axis == 0 ? spacing.x : spacing.y);
}

/// Thin strips side by side are faster together than each alone.
constexpr double strip_rate_share = 0.8;

class StripSlower {
public:
  StripSlower(const Discretization& discretization, const LayerCells& layers, std::size_t axis)
      : discretization_(discretization), layers_(layers), axis_(axis),
        limit_(strip_rate_share * whole_cell_rate(discretization, axis)) {}

  /// A thin cell with all that are solved for with it.
  [[nodiscard]] std::vector<std::size_t> bundle_of(std::size_t start) const {
    std::vector<std::size_t> bundle{start};
    for (std::size_t next = 0; next < bundle.size(); ++next) {
      for (const std::size_t end : {0, 1}) {
        const auto other = layers_.cells[bundle[next]].ports[2 * axis_ + end].neighbour;
        if (other && (is_thin(bundle[next]) || is_thin(*other)) &&
            std::ranges::count(bundle, *other) == 0) {
          bundle.push_back(*other);
        }
      }
    }
    return bundle;
  }

  /// For the modes of one degree along the strips.
  [[nodiscard]] SlowedStrips slow(std::span<const std::size_t> bundle, int along) const {
    const int count = discretization_.scheme.degree + 1 - along;
    const Eigen::Index size = discretization_.components() * count;
    SlowedStrips made;
    Column roots(size * std::ssize(bundle)); // of the mass
    Matrix fast(0, roots.size());
    Column compliance(0);
    for (Eigen::Index k = 0; const std::size_t cell : bundle) {
      for (int at = 0; at < size; ++at) {
        const int mode = axis_ == 0 ? mode_index(at % count, along) : mode_index(along, at % count);
        made.unknowns.emplace_back(cell, at / count * discretization_.space.modes() + mode);
      }
      roots.segment(size * k++, size).setConstant(std::sqrt(layers_.cells[cell].size[axis_]));
      if (is_thin(cell)) {
        const Matrix rows = rows_of(cell, bundle, count);
        const FastRows found = fast_rows(rows, limit_);
        fast.conservativeResize(fast.rows() + found.weights.rows(), Eigen::NoChange);
        fast.bottomRows(found.weights.rows()) = found.weights * rows;
        compliance.conservativeResize(fast.rows());
        compliance.tail(found.weights.rows()) = found.compliance;
      }
    }
    made.kept = Matrix::Identity(roots.size(), roots.size());
    if (fast.rows() > 0) {
      made.kept -= roots.cwiseInverse().asDiagonal() * fast.transpose() *
                   inverse(fast * fast.transpose() + Matrix(compliance.asDiagonal())) * fast *
                   roots.asDiagonal();
    }
    return made;
  }

  [[nodiscard]] bool is_thin(std::size_t cell) const {
    return layers_.is_thin(discretization_, cell, axis_);
  }

private:
  /// In variables whose length is the energy norm.
  [[nodiscard]] Matrix rows_of(std::size_t cell, std::span<const std::size_t> bundle,
                               Eigen::Index count) const {
    const LayerCell& own = layers_.cells[cell];
    const std::array fluxes{layers_.flux(discretization_, cell, 2 * axis_),
                            layers_.flux(discretization_, cell, 2 * axis_ + 1)};
    const auto blocks = line_blocks(fluxes[1].out.matrix - fluxes[1].in.matrix, fluxes, count);
    const Eigen::Index size = blocks[2].rows();
    Matrix rows = Matrix::Zero(size, size * std::ssize(bundle));
    for (std::size_t k = 0; k < blocks.size(); ++k) {
      if (const auto other = k == 2 ? cell : own.ports[2 * axis_ + k].neighbour) {
        rows.middleCols(size * (std::ranges::find(bundle, *other) - bundle.begin()), size) +=
            blocks[k] / std::sqrt(own.size[axis_] * layers_.cells[*other].size[axis_]);
      }
    }
    return rows;
  }

  const Discretization& discretization_;
  const LayerCells& layers_;
  std::size_t axis_;
  double limit_;
};

} // namespace

std::vector<SlowedStrips> slow_strips(const Discretization& discretization,
                                      const LayerCells& layers, std::size_t begin,
                                      std::size_t end) {
  std::vector<SlowedStrips> all;
  for (std::size_t axis = 0; begin < end && axis < 2; ++axis) {
    const StripSlower slower(discretization, layers, axis);
    std::set<std::size_t> done;
    for (std::size_t cell = begin; cell < end; ++cell) {
      if (slower.is_thin(cell) && !done.contains(cell)) {
        const std::vector<std::size_t> bundle = slower.bundle_of(cell);
        done.insert(bundle.begin(), bundle.end());
        for (int along = 0; along <= discretization.scheme.degree; ++along) {
          all.push_back(slower.slow(bundle, along));
        }
      }
    }
  }
  std::erase_if(all, [](const SlowedStrips& strips) { return strips.kept.isIdentity(0); });
  return all;
}

} // namespace kerf
