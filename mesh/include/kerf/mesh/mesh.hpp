#pragma once

#include <kerf/geometry/grid.hpp>
#include <kerf/geometry/shape.hpp>
#include <kerf/mesh/index.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kerf {

/// A straight piece of a cell's outline with one thing on its other side, as that cell sees it.
struct Face {
  CellId inner;
  std::optional<CellId> outer;        ///< Empty on the boundary.
  std::optional<BoundaryId> boundary; ///< Set exactly when `outer` is not.
  PrecisePoint from;                  ///< `inner` lies to the left of from → to.
  PrecisePoint to;
  Vector scaled_normal; ///< Outward, as long as the face; exactly minus its twin's.
  double length = 0;
  std::size_t twin_side = 0; ///< Where `faces(*outer)` lists this face.

  [[nodiscard]] Vector normal() const {
    return {scaled_normal.x / length, scaled_normal.y / length};
  }
  [[nodiscard]] Point midpoint() const { return from.rounded + 0.5 * (to - from); }
};

/// Whole cells side by side in one row, which the mesh does not store one by one.
struct Run {
  int begin = 0; ///< The first column.
  int end = 0;   ///< One past the last column.
  CellId first;  ///< The others follow in order.
};

/// Corners in anticlockwise order.
using Triangle = std::array<PrecisePoint, 3>;

struct MeshData;

/// The cells that shapes leave of a grid. Cheap to copy, and safe to read from many threads.
///
/// Cells are numbered by row, then by column; the pieces of one grid cell follow each other.
/// Each cell is either in a run, or one of the pieces along the geometry that are stored one by
/// one.
class Mesh {
public:
  explicit Mesh(std::shared_ptr<const MeshData> data);

  [[nodiscard]] const Grid& grid() const;
  /// The exact width and height of a grid cell, rounded once.
  [[nodiscard]] Vector spacing() const;

  [[nodiscard]] std::size_t cell_count() const;
  [[nodiscard]] auto cells() const { return indices(CellId(0), CellId(cell_count())); }
  [[nodiscard]] double area(CellId cell) const;
  /// The area over that of a grid cell.
  [[nodiscard]] double fraction(CellId cell) const;
  [[nodiscard]] Point centroid(CellId cell) const;
  [[nodiscard]] GridIndex grid_index(CellId cell) const;
  [[nodiscard]] Polygon polygon(CellId cell) const;
  [[nodiscard]] std::vector<Triangle> triangles(CellId cell) const;
  /// A cell that holds the point, on its outline or inside.
  [[nodiscard]] std::optional<CellId> locate(Point point) const;

  /// Ring by ring. A cell of a run has four: bottom, right, top, left.
  [[nodiscard]] std::vector<Face> faces(CellId cell) const;
  /// The same face as its outer cell sees it; across a periodic seam, on the far side of the box.
  [[nodiscard]] Face twin(const Face& face) const;

  /// left, right, bottom and top, then the shapes' names. Some may have no face.
  [[nodiscard]] std::span<const std::string> boundary_names() const;
  [[nodiscard]] const std::string& name(BoundaryId boundary) const;
  [[nodiscard]] double boundary_length(BoundaryId boundary) const;

  /// A region is all the cells that lie in exactly the same interfaces, connected or not. None is
  /// empty. They are in the lexical order of their shapes, so that outside all interfaces is first.
  [[nodiscard]] std::size_t region_count() const;
  [[nodiscard]] auto regions() const { return indices(RegionId(0), RegionId(region_count())); }
  /// False for a mesh from a file of version 1, which has one region and no shapes.
  [[nodiscard]] bool knows_regions() const;
  [[nodiscard]] RegionId region(CellId cell) const;
  /// Ascending positions in the list of shapes. Fluids cut no cells where they meet each other, so
  /// only interfaces are listed.
  [[nodiscard]] std::span<const std::size_t> shapes_of(RegionId region) const;
  /// One for each shape that the mesh was made from, in any role. Shapes may share a name.
  [[nodiscard]] std::span<const std::string> shape_names() const;
  /// In order, and no two adjacent. A range may hold pieces and runs, and go on into the next row.
  [[nodiscard]] std::vector<CellRange> cells_in(RegionId region) const;

  /// Left to right. Each side of these cells is one face, to a cell or on the box. Where an
  /// interface lies on a grid line, a run may pass from one region into another.
  [[nodiscard]] std::span<const Run> runs(int row) const;
  /// The cells in no run, in order.
  [[nodiscard]] std::span<const CellId> pieces() const;
  /// The older name of `pieces`.
  [[nodiscard]] std::span<const CellId> band() const { return pieces(); }
  /// The number of cells below a row, for rows 0 to the number of rows.
  [[nodiscard]] CellId first_in_row(int row) const;

  /// The stored arrays, for mesh files.
  [[nodiscard]] const MeshData& data() const { return *data_; }

private:
  std::shared_ptr<const MeshData> data_;
};

/// Cuts the shapes out of the grid exactly. `degree` is that of the scheme which will use the
/// mesh; it only sets the default tolerance of curves. Throws InputError if nothing is left.
Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree = 0);

enum class Corners : std::uint8_t {
  as_cut,
  split, ///< Cells are split along x and y through re-entrant corners, as waves above degree 0
         ///< need.
  split_with_interfaces ///< Through the corners of interfaces too, as materials need.
};

Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree, Corners corners);

enum class SmallBodies : std::uint8_t {
  as_cut,
  /// Cells are split into rings round a body that is smaller than one, which would else scatter too
  /// little. An interface counts as a body with `Corners::split_with_interfaces`. The two corners
  /// at the tip of a very thin plate are split as one.
  refined
};

Mesh make_mesh(const Grid& grid, const std::vector<Shape>& shapes, int degree, Corners corners,
               SmallBodies small_bodies);

} // namespace kerf
