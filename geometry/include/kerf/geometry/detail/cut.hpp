#pragma once

#include <kerf/geometry/grid.hpp>
#include <kerf/geometry/shape.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What the mesh library is built from. Not for users: it may change with any release.

namespace kerf::detail {

/// The sides of a grid cell, in the order of its faces.
enum class Side : std::uint8_t { bottom, right, top, left };

inline constexpr std::array all_sides{Side::bottom, Side::right, Side::top, Side::left};

constexpr std::size_t position(Side side) { return static_cast<std::size_t>(side); }
constexpr Side opposite(Side side) { return all_sides[(position(side) + 2) % 4]; }

/// The side whose outward normal points along this vector, which lies along an axis.
constexpr Side side_facing(Vector normal) {
  if (normal.x == 0) {
    return normal.y < 0 ? Side::bottom : Side::top;
  }
  return normal.x < 0 ? Side::left : Side::right;
}

/// The first boundary names of every mesh.
inline constexpr std::array<std::string_view, 4> box_names{"left", "right", "bottom", "top"};

/// Where `box_names` lists a side.
constexpr std::size_t box_boundary(Side side) {
  return std::array<std::size_t, 4>{2, 1, 3, 0}[position(side)];
}

/// The next grid cell, if need be across a periodic seam.
std::optional<GridIndex> next_cell(const Grid& grid, GridIndex cell, Side side);

/// By row, then by column.
constexpr bool comes_before(GridIndex a, GridIndex b) { return a.j != b.j ? a.j < b.j : a.i < b.i; }

/// One coordinate of a PrecisePoint.
struct PreciseNumber {
  double rounded = 0;
  double residual = 0;
  friend auto operator<=>(const PreciseNumber&, const PreciseNumber&) = default;
};

constexpr PrecisePoint precise_point(PreciseNumber x, PreciseNumber y) {
  return {{x.rounded, y.rounded}, {x.residual, y.residual}};
}

/// The numbers that whole cells share, each exact and then rounded.
struct Lattice {
  Vector spacing;
  double cell_area = 0;
  std::array<std::vector<PreciseNumber>, 2> lines; ///< In x and in y, the box's sides included.
};

Lattice make_lattice(const Grid& grid);

/// A connected part of a grid cell that is kept.
struct Piece {
  GridIndex cell;
  double area = 0;
  double fraction = 0;
  Point centroid;
};

/// What lies on the other side of a piece's edge.
struct Beyond {
  enum class Kind : std::uint8_t { piece, whole_cell, boundary };
  Kind kind = Kind::whole_cell;
  std::size_t index = 0; ///< Of the piece or of the boundary's name.
  friend bool operator==(const Beyond&, const Beyond&) = default;
};

/// It ends where the next edge of its ring begins.
struct PieceEdge {
  PrecisePoint from;
  Vector scaled_normal;
  double length = 0;
  Beyond beyond;
  std::size_t twin_side = 0; ///< Its place among the edges of what is beyond.
};

/// Whole cells side by side that lie in the same interfaces.
struct WholeCells {
  GridIndex first;
  int count = 0;
  std::size_t interface_set = 0;
};

/// What shapes leave of a grid. Whole cells and pieces are each sorted by row, then by column.
struct Cut {
  Lattice lattice;
  std::vector<std::string> boundary_names;
  std::vector<WholeCells> whole_cells;
  std::vector<Piece> pieces;
  std::vector<std::size_t> piece_rings{0}; ///< Offsets into `ring_edges`; the outer ring is first.
  std::vector<std::size_t> ring_edges{0};  ///< Offsets into `edges`.
  std::vector<PieceEdge> edges;

  std::vector<std::string> shape_names;
  /// Distinct sets of interfaces, as ascending positions among the shapes. Some hold no cell.
  std::vector<std::vector<std::size_t>> interface_sets;
  std::vector<std::size_t> piece_interface_sets; ///< For each piece, the set that it lies in.
  bool has_webs = false;                         ///< Cells were split round a speck.
};

/// A point on the boundary of a cut, which lies exactly on one of its edges or on a side of the
/// box.
struct NodePlace {
  std::optional<std::size_t> edge{}; ///< Its place in `edges`.
  double share = 0;                  ///< Of the way along the edge.
  Point on_side{}; ///< In cells from the grid's lower corner, if there is no edge.
};

using NodeChooser = std::function<std::vector<NodePlace>(const Cut&)>;

/// Round which of the bodies that are smaller than a cell the cells are refined.
enum class Specks : std::uint8_t { none, walls, all };
/// The least radius of those, in cells.
inline constexpr double smallest_speck = 0.002;

/// The cells at a node are split along x and y through it.
Cut cut(const Grid& grid, const std::vector<Shape>& shapes, int degree,
        const NodeChooser& choose_nodes = {}, Specks refined = Specks::none);

using PreciseRing = std::vector<PrecisePoint>;

/// Anticlockwise triangles that tile what lies to the left of the rings. Thread-safe.
std::vector<std::array<PrecisePoint, 3>> triangulate(std::span<const PreciseRing> rings);

} // namespace kerf::detail
