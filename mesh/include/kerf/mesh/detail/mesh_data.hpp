#pragma once

#include <kerf/geometry/detail/cut.hpp>
#include <kerf/mesh/mesh.hpp>

#include <span>

// What a Mesh and its file are made of. Not for users: it may change with any release.

namespace kerf {

/// A face of a piece. It ends where the next face of its ring begins.
struct PieceFace {
  PrecisePoint from;
  Vector scaled_normal;
  double length = 0;
  bool on_boundary = false;
  std::size_t beyond = 0; ///< The boundary or the outer cell.
  std::size_t twin_side = 0;
};

/// A side of a run's cell that has a piece beyond it.
struct PieceLink {
  CellId cell;
  detail::Side side = detail::Side::bottom;
  CellId outer;
  std::size_t twin_side = 0;
};

inline std::size_t run_length(const Run& run) {
  return static_cast<std::size_t>(run.end - run.begin);
}

/// Where a cell is stored.
struct CellPlace {
  GridIndex index;
  std::optional<std::size_t> slot; ///< Its place among the pieces, unless it is in a run.
};

/// Cells that follow each other in one region. It ends where the next one begins.
struct RegionRange {
  CellId first;
  RegionId region;
};

/// Which interfaces the cells lie in. Until it is filled, there is one region with no shapes.
struct RegionTable {
  bool is_known = false;
  std::vector<std::string> shape_names;
  std::vector<std::vector<std::size_t>> shapes{std::vector<std::size_t>()}; ///< For each region.
  std::vector<RegionRange> ranges{RegionRange()}; ///< In order; neighbours differ in their region.
  std::vector<std::size_t> ranges_by_region{0};   ///< Filled by index_ranges.

  void index_ranges();
};

/// The arrays behind a Mesh. An array of offsets has one entry more than there are things.
struct MeshData {
  Grid grid;
  detail::Lattice lattice;
  std::vector<std::string> boundary_names;

  std::vector<std::size_t> row_runs; ///< Offsets into `runs`.
  std::vector<Run> runs;

  std::vector<detail::Piece> pieces;   ///< In order.
  std::vector<std::size_t> cell_rings; ///< Offsets into `ring_faces`; the outer ring is first.
  std::vector<std::size_t> ring_faces; ///< Offsets into `faces`.
  std::vector<PieceFace> faces;

  // Filled by number_cells, as is each run's first cell.
  std::vector<CellId> piece_cells;
  std::vector<CellId> row_first;
  std::vector<std::size_t> row_pieces; ///< Offsets into `piece_cells`.

  // Filled by index_faces.
  std::vector<PieceLink> links; ///< Sorted by cell and side.
  std::vector<double> boundary_lengths;

  RegionTable regions;
  bool has_webs = false; ///< Round small bodies, with slanted faces inside a region.

  /// Needs the runs and the pieces.
  void number_cells();
  /// Needs the numbers and the faces.
  void index_faces();

  /// How many faces of runs lie on each side of the box, in the order of the names.
  [[nodiscard]] std::array<std::size_t, 4> run_faces_on_box() const;
  [[nodiscard]] std::span<const Run> runs_in(int row) const;
  [[nodiscard]] std::span<const PieceFace> faces_in(std::size_t slot) const;
  /// Throws std::out_of_range for a number that is no cell's.
  [[nodiscard]] CellPlace place(CellId cell) const;
  [[nodiscard]] std::optional<CellId> run_cell_at(GridIndex index) const;
  /// The first slot of a piece in a grid cell, and one past the last.
  [[nodiscard]] std::pair<std::size_t, std::size_t> slots_at(GridIndex index) const;
  [[nodiscard]] const PieceLink* link(CellId cell, detail::Side side) const;
  [[nodiscard]] PrecisePoint grid_corner(int i, int j) const;
  /// The cells of one of `regions.ranges`.
  [[nodiscard]] CellRange region_range(std::size_t position) const;
};

} // namespace kerf
