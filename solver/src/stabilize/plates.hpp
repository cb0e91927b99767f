#pragma once

#include "media/media.hpp"
#include "space/location.hpp"

#include <kerf/solver/observations.hpp>

#include <optional>
#include <span>
#include <vector>

namespace kerf {

/// A straight line across a solid that is thin enough to bend, from one free surface to another.
struct PlateSection {
  /// A point in each cell on the way.
  std::vector<Location> path;
  double width = 0; ///< Of the surface that it stands for.
  /// Unless it is that of a wedge or a speck, or a softer material holds it.
  std::optional<Plate> plate{};
};

/// Sections at every few tenths of a cell along the surfaces. A far softer material counts as free
/// space. None unless the media are solids.
std::vector<PlateSection> plate_sections(const Mesh& mesh, const Media& media);

/// The one with the slowest bending waves, of those that are a few cells long.
std::optional<Plate> slowest_plate(const Mesh& mesh, std::span<const PlateSection> sections);

} // namespace kerf
