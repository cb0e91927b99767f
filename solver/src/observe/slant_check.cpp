#include "observe/slant_check.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf {

std::optional<std::string> slant_warning(const Discretization& discretization) {
  constexpr double harmless = 3; // degrees, which change the field over a ground by 2%
  const Mesh& mesh = discretization.mesh;
  const Media& media = discretization.media;
  std::map<std::pair<double, double>, Face> open; // by their ends
  for (const Face& face :
       faces_on(mesh, [&](BoundaryId id) { return discretization.has_layer(id); })) {
    open.emplace(std::pair(face.from.rounded.x, face.from.rounded.y), face);
    open.emplace(std::pair(face.to.rounded.x, face.to.rounded.y), face);
  }
  double steepest = harmless;
  std::optional<std::string> warning;
  for (const CellId cell : open.empty() ? std::span<const CellId>() : mesh.pieces()) {
    for (const Face& face : mesh.faces(cell)) {
      const bool is_border = face.outer ? media.zone(*face.outer) != media.zone(cell)
                                        : face.boundary->value() >= box_sides;
      for (const Point end : {face.from.rounded, face.to.rounded}) {
        const auto side = is_border ? open.find({end.x, end.y}) : open.end();
        const double degrees =
            side == open.end()
                ? 0
                : std::asin(std::min(1.0, std::abs(dot(face.normal(), side->second.normal())))) *
                      180 / std::numbers::pi;
        if (degrees > steepest) {
          steepest = degrees;
          warning = fmt::format(
              "{} meets the absorbing side '{}' at a slant of {:.0f} degrees, at ({:.6g}, {:.6g}). "
              "Beyond the side it goes on straight outwards, and that bend sends waves back; turn "
              "the scene, or let it reach the side at a right angle",
              face.outer ? "a material" : fmt::format("'{}'", mesh.name(*face.boundary)),
              mesh.name(*side->second.boundary), degrees, end.x, end.y);
        }
      }
    }
  }
  return warning;
}

} // namespace kerf
