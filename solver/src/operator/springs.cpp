#include "operator/springs.hpp"

#include "media/local_medium.hpp"
#include "stabilize/voices.hpp"

#include <algorithm>
#include <ranges>

namespace kerf {
namespace {

/// A spring's stiffness over the upwind penalty beside it, in units of c / h. Stiffer springs leave
/// smaller jumps, which the penalty then damps less. But they lock polynomials a little, as a
/// plate's frequencies show first.
double spring_rate(const Collar& collar, CellId cell, int degree) {
  constexpr double in_plate = 0.5;
  constexpr std::array<double, max_degree + 1> usual{0, 1, 1.25, 1.8};
  constexpr std::array<double, max_degree + 1> at_source{0, 1.25, 2.5, 4.2};
  if (collar.in_plate(cell)) {
    return in_plate;
  }
  return (collar.at_source(cell) ? at_source : usual)[degree];
}

bool fixes_tied(const Boundary& wall, const Collar& collar) {
  const Eigen::Index tied = collar.tied().front();
  return wall.reflection && !wall.yielding && (*wall.reflection)(tied, tied) < 0;
}

/// The springs whose first cell this is.
std::vector<Spring> springs_from(const Mesh& mesh, const Media& media, const Collar& collar,
                                 CellId cell) {
  // Across a periodic seam, the same two cells may meet once more.
  using Key = std::tuple<std::optional<CellId>, std::optional<BoundaryId>, double, double>;
  std::map<Key, Spring> found;
  const std::vector<Face> faces = mesh.faces(cell);
  for (std::size_t side = 0; side < faces.size(); ++side) {
    const Face& face = faces[side];
    if (face.outer ? collar.contains(*face.outer) &&
                         std::pair(cell, side) < std::pair(*face.outer, face.twin_side)
                   : fixes_tied(media.boundaries(cell)[*face.boundary], collar)) {
      const Vector seam = face.outer && mesh.twin(face).to != face.from ? face.normal() : Vector{};
      const Key key{face.outer, face.boundary, std::round(seam.x), std::round(seam.y)};
      found
          .try_emplace(
              key, Spring{face.outer ? Spring::Kind::faces : Spring::Kind::wall, cell, face.outer})
          .first->second.sides.push_back(side);
    }
  }
  const auto springs = std::views::values(found);
  return {springs.begin(), springs.end()};
}

/// The mass that gives a spring its stiffness, which is the square of its drive over that.
double mass_of(const Space& space, const Media& media, const Collar& collar, const Spring& spring) {
  if (spring.kind == Spring::Kind::guest) {
    return space.mesh().area(spring.cell);
  }
  const std::vector<Face> faces = faces_of(space.mesh(), spring);
  double length = 0;
  for (const Face& face : faces) {
    length += face.length;
  }
  const Face& face = faces.front();
  LocalMedium medium(media, spring.cell);
  const FaceFlux flux = medium.flux(face, gauss_rule(1));
  const auto speed_in = [&](CellId cell) {
    return media.of(cell)
        ->constants()
        ->absolute(face.normal())(collar.tied(), collar.tied())
        .norm();
  };
  const double speed =
      std::sqrt(speed_in(spring.cell) * speed_in(spring.other.value_or(spring.cell)));
  const double rate =
      spring_rate(collar, spring.cell, space.degree()) * speed / space.mesh().grid().h();
  const double stiffness = rate * flux.from_own()(collar.tied(), collar.tied()).norm();
  return length *
         (stiffness > 0 ? spring_drive(flux, collar.tied())[0].squaredNorm() / stiffness : 1);
}

} // namespace

Springs::Springs(const Space& space, const Media& media, const Collar& collar, const Hosts& hosts) {
  memories_.width = collar.tied().size() * space.modes();
  for (const CellId cell : collar.cells()) {
    std::vector<Spring> own = springs_from(space.mesh(), media, collar, cell);
    if (hosts.guest(cell) != nullptr) {
      own.push_back({Spring::Kind::guest, cell});
    }
    for (Spring& spring : own) {
      const SpringId id(springs_.size());
      by_cell_[cell].push_back(id);
      if (spring.other && spring.other != cell) {
        by_cell_[*spring.other].push_back(id);
      }
      memories_.seats.push_back(cell);
      memories_.masses.emplace_back(Column::Constant(static_cast<Eigen::Index>(memories_.width),
                                                     mass_of(space, media, collar, spring)));
      springs_.push_back(std::move(spring));
    }
  }
}

std::span<const SpringId> Springs::at(CellId cell) const {
  const auto found = by_cell_.find(cell);
  return found != by_cell_.end() ? std::span(found->second) : std::span<const SpringId>();
}

// Between two media it is the jump that the upwind flux penalizes, scaled to a plain one's size.
std::array<Matrix, 2> spring_drive(const FaceFlux& upwind, std::span<const Eigen::Index> tied) {
  const auto among_tied = [&](const Matrix& matrix) {
    Matrix rows = Matrix::Zero(std::ssize(tied), matrix.cols());
    rows(Eigen::all, tied) = matrix(tied, tied);
    return rows;
  };
  const Matrix plain = among_tied(upwind.in.matrix + upwind.out.matrix);
  if (!upwind.crossing) {
    return {plain, -plain};
  }
  const Matrix own = among_tied(upwind.in.matrix - upwind.crossing->returned);
  const Matrix other = among_tied(upwind.crossing->passed);
  const double size = own.squaredNorm() + other.squaredNorm();
  const double scale = size > 0 ? std::sqrt(2 * plain.squaredNorm() / size) : 0;
  return {scale * own, -scale * other};
}

// Gram and Schmidt's method in a fixed order, so that a checkpoint means the same everywhere.
Matrix spring_modes(const Space& space, std::span<const Face> faces, const LineRule& rule) {
  constexpr double negligible = 1e-4; // of the faces' extent, or of a power of it
  const Vector normal = faces.front().normal();
  const CellAxes axes{faces.front().from, {-normal.y, normal.x}};
  const Eigen::Index per_face = rule.points.size();
  Eigen::ArrayX2d points(per_face * std::ssize(faces), 2);
  Column weights(points.rows());
  for (Eigen::Index k = 0; const Face& face : faces) {
    weights.segment(k, per_face) = face.length * rule.weights;
    for (const Vector point : face_points(axes, face, rule)) {
      points.row(k++) << point.x, point.y;
    }
  }
  weights /= weights.sum();
  points.rowwise() -= (weights.transpose() * points.matrix()).array();
  points /= std::max(points.abs().maxCoeff(), std::numeric_limits<double>::min());

  Matrix modes = Matrix::Zero(points.rows(), space.modes());
  for (int across = 0, next = 0; across <= space.degree(); ++across) {
    for (int along = 0; along + across <= space.degree(); ++along, ++next) {
      Column mode = points.col(0).pow(along) * points.col(1).pow(across);
      for (int round = 0; round < 2; ++round) {
        mode -= modes * (modes.transpose() * weights.cwiseProduct(mode));
      }
      if (const double size = std::sqrt(weights.dot(mode.cwiseAbs2())); size > negligible) {
        modes.col(next) = mode / size;
      }
    }
  }
  return modes;
}

std::vector<Face> faces_of(const Mesh& mesh, const Spring& spring) {
  const std::vector<Face> all = mesh.faces(spring.cell);
  std::vector<Face> faces(spring.sides.size());
  std::ranges::transform(spring.sides, faces.begin(), [&](std::size_t side) { return all[side]; });
  return faces;
}

} // namespace kerf
