#include "stabilize/collar.hpp"

#include "stabilize/neighbours.hpp"

#include <kerf/mesh/bends.hpp>

#include <algorithm>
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
constexpr double round_source = 3;
constexpr double beside_source = 2;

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

/// The velocity jumps at the end of a patch that is a piston, even where the wall goes straight on.
bool ends_piston(const Bend& bend, const Mesh& mesh, const Boundaries& boundaries) {
  const auto is_piston_patch = [&](BoundaryId id) {
    return boundaries[id].drive == Boundary::Drive::velocity && id.value() >= box_sides &&
           std::ranges::count(mesh.shape_names(), mesh.name(id)) == 0 && mesh.knows_regions();
  };
  return bend.before != bend.after && bend.turn > -sharp_corner &&
         (is_piston_patch(bend.before) || is_piston_patch(bend.after));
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

/// Whether a cell's neighbours are so near it in impedance that its fluxes are not one-sided.
bool is_ply(const Mesh& mesh, const Media& media, CellId cell) {
  constexpr double most_contrast = 4;
  const auto impedance = [&](CellId of) {
    const auto medium = media.of(of);
    return inertia(*medium) * medium->constants()->wave_speed(); // or its inverse, for a solid
  };
  return std::ranges::all_of(mesh.faces(cell), [&](const Face& face) {
    return std::abs(std::log(impedance(face.outer.value_or(cell)) / impedance(cell))) <
           std::log(most_contrast);
  });
}

std::vector<Eigen::Index> common_potentials(const Media& media) {
  const std::vector<Eigen::Index>& first = media[ZoneId(0)].potentials;
  const bool common = std::ranges::all_of(
      media.zones(), [&](ZoneId zone) { return media[zone].potentials == first; });
  return common ? first : std::vector<Eigen::Index>();
}

} // namespace

Collar::Collar(const Mesh& mesh, const Media& media, std::span<const PlateSection> plates,
               std::span<const Location> point_sources)
    : tied_(common_potentials(media)) {
  if (tied_.empty()) {
    return;
  }
  Surroundings surroundings(mesh);
  add_bends(mesh, media, surroundings);
  for (const PlateSection& section : plates) {
    for (const Location& place : section.path) {
      for (const CellId cell : std::views::keys(surroundings.within(narrowest_collar, place))) {
        distances_.try_emplace(cell, HUGE_VAL);
        if (section.plate) {
          in_plates_.insert(cell);
        }
      }
    }
  }
  for (const Location& source : point_sources) {
    for (const auto& [cell, distance] : surroundings.within(round_source, source)) {
      distances_.try_emplace(cell, HUGE_VAL);
      if (distance < beside_source) {
        at_sources_.insert(cell);
      }
    }
  }
  if (media.is_mixed()) {
    std::erase_if(distances_, [&](const auto& entry) {
      const CellId cell = entry.first;
      return is_in_sheet(mesh, media, cell) && !(in_plate(cell) && is_ply(mesh, media, cell));
    });
  }
}

void Collar::add_bends(const Mesh& mesh, const Media& media, Surroundings& surroundings) {
  const auto surround = [&](const Bend& bend, double angle) {
    const double radius =
        std::lerp(narrowest_collar, widest_collar, std::min(angle / full_corner, 1.0));
    for (const auto& [cell, distance] : surroundings.within(radius, {bend.cell, bend.point})) {
      double& least = distances_.try_emplace(cell, HUGE_VAL).first->second;
      least = angle > sharp_corner ? std::min(least, distance) : least;
    }
  };
  for (const Bend& bend : find_bends(mesh)) {
    const Boundaries& walls = media.boundaries(bend.cell);
    const double angle =
        ends_piston(bend, mesh, walls) ? full_corner : severity_of_walls(bend, walls);
    if (angle > least_corner) {
      surround(bend, angle);
    } else if (angle > 0 && std::abs(bend.turn) > least_kink) {
      kinked_.insert(bend.cell);
    }
  }
  if (!media.is_mixed()) {
    return;
  }
  for (const Bend& bend : find_interface_bends(
           mesh, [&](CellId one, CellId other) { return media.zone(one) != media.zone(other); })) {
    const bool one_kind = bend.across_before && bend.across_after &&
                          media.zone(*bend.across_before) == media.zone(*bend.across_after);
    const bool may_matter = !one_kind || severity(bend, false) > least_corner;
    if (const double angle = may_matter ? severity_of_interface(bend, media, tied_[0]) : 0;
        angle > least_corner) {
      surround(bend, angle);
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

} // namespace kerf
