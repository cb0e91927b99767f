#pragma once

#include <kerf/mesh/field.hpp>
#include <kerf/mesh/mesh.hpp>

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// In kerf::mesh_io. The extension, .svg or .png, chooses the format; any other is an InputError.
// A file appears whole or not at all; a failed write throws RunError. No display is needed.

namespace kerf {

/// Along the longer side of what is shown.
inline constexpr int default_picture_pixels = 1000;
inline constexpr int max_picture_pixels = 8192;

struct MeshPicture {
  std::string title{};
  std::optional<Box> zoom{};   ///< What to show. The default is the grid's box.
  double small_fraction = 0.1; ///< Cells below this fraction of a grid cell are marked.
  int pixels = default_picture_pixels;
};

/// Draws the cells and walls, with axes and a legend.
void write_mesh_picture(const std::filesystem::path& file, const Mesh& mesh,
                        const MeshPicture& picture = {});

/// A field at the centres of the pixels that fill a box.
struct Raster {
  Box box;
  int width = 0;
  int height = 0;
  std::vector<double> values{}; ///< Row by row from the bottom; NaN where no cell was sampled.
};

/// A raster of NaN, with `pixels` along the longer side of the box.
Raster make_raster(const Box& box, int pixels = default_picture_pixels);

/// Sets the pixels that the given cells own and leaves the others alone. No pixel has two owners,
/// so the rasters of disjoint ranges merge pixel by pixel with `std::fmax`.
void sample(Raster& raster, const Mesh& mesh, const FieldFunction& field);
void sample(Raster& raster, const Mesh& mesh, const FieldFunction& field, CellRange cells);

enum class ColorMap : std::uint8_t {
  automatic,  ///< Diverging if the range reaches well to both sides of zero.
  sequential, ///< From dark to light.
  diverging   ///< From blue through white to red.
};

struct FieldPicture {
  std::string title{};
  std::string label{}; ///< Above the colour bar.
  ColorMap colors = ColorMap::automatic;
  /// The ends of the colour bar. The default is the raster's range, made symmetric about zero for
  /// diverging colours.
  std::optional<std::array<double, 2>> range{};
};

/// Draws the raster under the mesh's walls, with axes and a colour bar.
void write_field_picture(const std::filesystem::path& file, const Mesh& mesh, const Raster& raster,
                         const FieldPicture& picture = {});

} // namespace kerf
