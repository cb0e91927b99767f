#include "media/apertures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace kerf {
namespace {

using SidePlace = std::array<double, 4>;

/// The two sides of a periodic seam are one place.
SidePlace place_on_sides(const Grid& grid, PrecisePoint point) {
  if (grid.periodic[0] && (point.rounded.x == grid.upper.x || point.rounded.x == grid.lower.x)) {
    point.rounded.x = grid.lower.x;
    point.residual.x = 0;
  }
  if (grid.periodic[1] && (point.rounded.y == grid.upper.y || point.rounded.y == grid.lower.y)) {
    point.rounded.y = grid.lower.y;
    point.residual.y = 0;
  }
  return {point.rounded.x, point.residual.x, point.rounded.y, point.residual.y};
}

} // namespace

double Aperture::distance_to(Point point) const {
  double nearest = HUGE_VAL;
  for (const Face& face : faces) {
    const Vector way = face.to - face.from;
    const Vector offset = point - face.from.rounded;
    nearest = std::fmin(
        nearest, norm(offset - std::clamp(dot(offset, way) / dot(way, way), 0.0, 1.0) * way));
  }
  return nearest;
}

std::vector<Aperture> apertures_of(const Mesh& mesh, const Media& media) {
  const std::vector<Face> faces =
      faces_on(mesh, [&](BoundaryId id) { return media.conditions()[id].absorbing.has_value(); });
  std::map<SidePlace, Face> by_start;
  std::set<SidePlace> ends;
  for (const Face& face : faces) {
    by_start.emplace(place_on_sides(mesh.grid(), face.from), face);
    ends.insert(place_on_sides(mesh.grid(), face.to));
  }
  std::vector<Aperture> all;
  // A loop may start anywhere, and so comes last.
  for (const bool in_loops : {false, true}) {
    for (const Face& first : faces) {
      SidePlace place = place_on_sides(mesh.grid(), first.from);
      if (!by_start.contains(place) || (!in_loops && ends.contains(place))) {
        continue;
      }
      Aperture& aperture = all.emplace_back();
      while (const auto next = by_start.extract(place)) {
        place = place_on_sides(mesh.grid(), aperture.faces.emplace_back(next.mapped()).to);
      }
    }
  }
  return all;
}

std::vector<Aperture> apertures_of_ports(const Mesh& mesh, const Media& media,
                                         std::span<const Port> ports) {
  const std::vector<Aperture> all =
      ports.empty() ? std::vector<Aperture>() : apertures_of(mesh, media);
  std::vector<Aperture> chosen;
  std::map<const Aperture*, std::string> taken;
  for (const Port& port : ports) {
    const auto refuse = [&](const std::string& cause) {
      throw ProblemError(ProblemError::Part::port,
                         fmt::format("the port '{}' {}", port.name, cause), chosen.size());
    };
    if (all.empty() || media.commuting()) {
      refuse("needs an absorbing side, and waves that can run both ways");
    }
    const auto nearest = std::ranges::min_element(
        all, {}, [&](const Aperture& aperture) { return aperture.distance_to(port.point); });
    if (!(nearest->distance_to(port.point) <= mesh.grid().h() / 2)) {
      refuse(
          fmt::format("must lie where a duct meets an absorbing side, but ({}, {}) does not; the "
                      "nearest such opening is at ({:.6g}, {:.6g})",
                      port.point.x, port.point.y, nearest->middle().x, nearest->middle().y));
    }
    if (const auto [other, is_new] = taken.emplace(&*nearest, port.name); !is_new) {
      refuse(fmt::format("is the same opening as '{}', as no wall lies between them; to measure a "
                         "part of an opening, use a section",
                         other->second));
    }
    chosen.push_back(*nearest);
  }
  return chosen;
}

Face ApertureEnd::straightened() const {
  Face face = wall;
  face.inner = open.inner;
  face.scaled_normal = (wall.from == open.to ? 1 : -1) / open.length * (open.to - open.from);
  face.length = 1;
  return face;
}

std::vector<ApertureEnd> ends_of(const Mesh& mesh, const Media& media, const Aperture& aperture) {
  std::vector<ApertureEnd> ends;
  for (const Face& wall :
       faces_on(mesh, [&](BoundaryId id) { return !media.conditions()[id].absorbing; })) {
    if (wall.to == aperture.faces.front().from) {
      ends.push_back({aperture.faces.front(), wall});
    }
    if (wall.from == aperture.faces.back().to) {
      ends.push_back({aperture.faces.back(), wall});
    }
  }
  return ends;
}

} // namespace kerf
