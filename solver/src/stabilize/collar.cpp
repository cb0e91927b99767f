#include "stabilize/collar.hpp"

#include "stabilize/neighbours.hpp"

#include <algorithm>
#include <limits>
#include <numbers>
#include <ranges>
#include <set>

namespace kerf {
namespace {

// docs/method.md says how these were chosen. Angles are in radians, and lengths in cells.
constexpr double least_kink = 0.01;   // that makes a cell's walls lossless
constexpr double least_corner = 0.08; // that gets a collar
constexpr double gentle_curve = 0.15; // per cell
constexpr double full_corner = 1.2;   // that gets the widest collar
constexpr double narrowest_collar = 1;
constexpr double widest_collar = 2;
constexpr double beside_corner = 1;
constexpr double spring_length = 2;

/// How far the flow at a bend is from any polynomial, as the angle of a corner that is as bad.
double severity(const Bend& bend, bool walls_differ) {
  constexpr double right_angle = std::numbers::pi / 2;
  if (walls_differ) { // between a rigid and a soft wall, every obtuse angle is re-entrant
    return 2 * (bend.turn + right_angle);
  }
  if (bend.turn < 0) { // the solution is smooth again in a right angle
    return std::min(-bend.turn, (bend.turn + right_angle) / 4);
  }
  return std::max(bend.sharp_turning, bend.wide_turning - gentle_curve);
}

double severity_of_walls(const Bend& bend, const Boundaries& boundaries) {
  const auto& before = boundaries[bend.before].reflection;
  const auto& after = boundaries[bend.after].reflection;
  return before && after ? severity(bend, *before != *after) : 0;
}

/// The size of H on the components that are not tied: for sound, the density.
double inertia(const Medium& medium) {
  Matrix rows = medium.variables.to_working;
  rows(medium.potentials, Eigen::all).setZero();
  return rows.squaredNorm();
}

/// Over a cell, a resolved wave is a steady flow. That sees only a contrast in inertia, and takes
/// a great one for a wall.
double severity_of_interface(const Bend& bend, const Media& media, Eigen::Index tied) {
  const auto own = media.of(bend.cell);
  const auto reflection = [&](std::optional<CellId> across, BoundaryId boundary) {
    if (!across) {
      const auto& wall = (*own->boundaries)[boundary].reflection;
      return wall ? (*wall)(tied, tied) : 0;
    }
    const double ratio = inertia(*media.of(*across)) / inertia(*own);
    return (ratio - 1) / (ratio + 1);
  };
  const double before = reflection(bend.across_before, bend.before);
  const double after = reflection(bend.across_after, bend.after);
  return std::min(before * before, after * after) * severity(bend, before * after < 0);
}

/// The flux into a thin sheet is one-sided, and only its penalty keeps that from being too fast.
bool is_in_sheet(const Mesh& mesh, const Media& media, CellId cell) {
  constexpr double thin = 0.2;
  const std::vector<Face> faces = mesh.faces(cell);
  const auto is_alike = [&](const Face& face) {
    return media.zone(*face.outer) == media.zone(cell);
  };
  return thickness(mesh, cell) < thin &&
         std::ranges::any_of(
             faces, [&](const Face& face) { return face.outer && !is_alike(face); }) &&
         std::ranges::none_of(
             faces,
             [&](const Face& face) {
               return face.outer && is_alike(face) && thickness(mesh, *face.outer) >= thin;
             });
}

std::vector<Eigen::Index> common_potentials(const Media& media) {
  const std::vector<Eigen::Index>& first = media[ZoneId(0)].potentials;
  const bool common = std::ranges::all_of(
      media.zones(), [&](ZoneId zone) { return media[zone].potentials == first; });
  return common ? first : std::vector<Eigen::Index>();
}

} // namespace

Collar::Collar(const Mesh& mesh, const Media& media, int degree, Springs springs)
    : tied_(common_potentials(media)), rule_(gauss_rule(degree + 1)) {
  if (tied_.empty()) {
    return;
  }
  for (const Bend& bend : find_bends(mesh)) {
    const double angle = severity_of_walls(bend, media.boundaries(bend.cell));
    if (angle > least_corner) {
      surround(mesh, bend, angle);
    } else if (angle > 0 && std::abs(bend.turn) > least_kink) {
      kinked_.insert(bend.cell);
    }
  }
  if (media.is_mixed()) {
    for (const Bend& bend : find_interface_bends(mesh, [&](CellId one, CellId other) {
           return media.zone(one) != media.zone(other);
         })) {
      const bool one_kind = bend.across_before && bend.across_after &&
                            media.zone(*bend.across_before) == media.zone(*bend.across_after);
      const bool may_matter = !one_kind || severity(bend, false) > least_corner;
      if (const double angle = may_matter ? severity_of_interface(bend, media, tied_[0]) : 0;
          angle > least_corner) {
        surround(mesh, bend, angle);
      }
    }
    std::erase_if(distances_,
                  [&](const auto& entry) { return is_in_sheet(mesh, media, entry.first); });
  }
  for (const CellId cell : std::views::keys(distances_)) {
    for (std::size_t side = 0; const Face& face : mesh.faces(cell)) {
      const Seat seat{cell, side++};
      if (springs == Springs::included && face.outer && contains(*face.outer) &&
          seat < Seat{*face.outer, face.twin_side}) {
        springs_.push_back(seat);
        spring_areas_.push_back(spring_length * mesh.grid().h() * face.length);
      }
    }
  }
}

// It spreads through faces, so it crosses seams but not walls.
void Collar::surround(const Mesh& mesh, const Bend& bend, double angle) {
  const double radius =
      std::lerp(narrowest_collar, widest_collar, std::min(angle / full_corner, 1.0));
  const auto [dx, dy] = mesh.spacing();
  std::vector<std::pair<CellId, Point>> reached{
      {bend.cell, bend.point}}; // the bend as each sees it
  std::set<CellId> seen{bend.cell};
  double& own = distances_.try_emplace(bend.cell, widest_collar).first->second;
  own = angle > sharp_corner ? 0 : own;
  for (std::size_t next = 0; next < reached.size(); ++next) {
    const auto [cell, corner] = reached[next];
    for (const Face& face : mesh.faces(cell)) {
      if (!face.outer || seen.contains(*face.outer)) {
        continue;
      }
      const Vector offset = face.from.rounded - corner;
      const Vector from{offset.x / dx, offset.y / dy};
      const Vector along{-face.scaled_normal.y / dx, face.scaled_normal.x / dy};
      const double distance =
          norm(from + std::clamp(-dot(from, along) / dot(along, along), 0.0, 1.0) * along);
      if (distance < radius - 1e-6) {
        seen.insert(*face.outer);
        reached.emplace_back(*face.outer, corner + (mesh.twin(face).to - face.from));
        double& least = distances_.try_emplace(*face.outer, widest_collar).first->second;
        least = angle > sharp_corner ? std::min(least, distance) : least;
      }
    }
  }
}

std::vector<CellId> Collar::cells() const {
  const auto keys = std::views::keys(distances_);
  return {keys.begin(), keys.end()};
}

bool Collar::at_corner(CellId cell) const {
  return contains(cell) && distances_.at(cell) < beside_corner;
}

std::optional<SpringId> Collar::spring(const Face& face, std::size_t side) const {
  if (!face.outer) {
    return std::nullopt;
  }
  const auto found = std::ranges::equal_range(
      springs_, std::min(Seat{face.inner, side}, Seat{*face.outer, face.twin_side}));
  return found.empty() ? std::nullopt : std::optional(SpringId(found.begin() - springs_.begin()));
}

Column Collar::spring_mass(SpringId spring) const {
  return (spring_areas_[spring.value()] * rule_.weights).replicate(std::ssize(tied_), 1);
}

Matrix Collar::mixing_part(const Matrix& matrix) const {
  Column signs = Column::Ones(matrix.rows());
  signs(tied_).array() = -1;
  return (matrix - signs.asDiagonal() * matrix * signs.asDiagonal()) / 2;
}

FaceFlux Collar::lossless(const FaceFlux& upwind, double lean) const {
  const Matrix half = (upwind.out.matrix - upwind.in.matrix) / 2;
  Matrix leaning = (upwind.crossing ? 0 : -lean) * half;
  leaning(tied_, Eigen::all) *= -1;
  FaceFlux flux{
      {leaning - half, upwind.in.weights}, {leaning + half, upwind.out.weights}, upwind.reflection};
  if (upwind.crossing) {
    flux.crossing = {mixing_part(upwind.crossing->returned), mixing_part(upwind.crossing->passed)};
  }
  return flux;
}

// Between two media it is the jump that the upwind flux would penalize, scaled to a plain one's
// size.
std::array<Matrix, 2> Collar::spring_drive(const FaceFlux& upwind) const {
  const Matrix plain = (upwind.in.matrix + upwind.out.matrix)(tied_, Eigen::all);
  if (!upwind.crossing) {
    return {plain, -plain};
  }
  const auto tying = [this](const Matrix& matrix) -> Matrix {
    return (matrix - mixing_part(matrix))(tied_, Eigen::all);
  };
  const Matrix own = tying(upwind.in.matrix - upwind.crossing->returned);
  const Matrix other = tying(upwind.crossing->passed);
  const double size = own.squaredNorm() + other.squaredNorm();
  const double scale = size > 0 ? std::sqrt(2 * plain.squaredNorm() / size) : 0;
  return {scale * own, -scale * other};
}

} // namespace kerf
