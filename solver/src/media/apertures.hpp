#pragma once

#include "media/media.hpp"

namespace kerf {

/// Faces of the absorbing sides that follow each other from wall to wall, also round the corners of
/// the box and across a periodic seam.
struct Aperture {
  std::vector<Face> faces;

  [[nodiscard]] double distance_to(Point point) const;
  /// That of its middle face.
  [[nodiscard]] Point middle() const { return faces[faces.size() / 2].midpoint(); }
};

std::vector<Aperture> apertures_of(const Mesh& mesh, const Media& media);

/// One for each port. Throws ProblemError.
std::vector<Aperture> apertures_of_ports(const Mesh& mesh, const Media& media,
                                         std::span<const Port> ports);

/// A wall that ends on an aperture, and the aperture's face there.
struct ApertureEnd {
  Face open;
  Face wall;

  /// The wall as the layer has it, which is straight outwards.
  [[nodiscard]] Face straightened() const;
};

std::vector<ApertureEnd> ends_of(const Mesh& mesh, const Media& media, const Aperture& aperture);

} // namespace kerf
