#include <kerf/mesh/summary.hpp>

#include "regions.hpp"
#include "sum.hpp"
#include <kerf/mesh/detail/mesh_data.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

constexpr std::size_t most_faults = 20;

/// What a few roundings can add up to.
constexpr double round_off = 1e-14;

/// False for NaN too.
bool is_within(double error, double tolerance) { return std::abs(error) <= tolerance; }

class MeshChecker {
public:
  explicit MeshChecker(const Mesh& mesh) : mesh_(mesh), data_(mesh.data()) {}

  std::vector<std::string> check() && {
    if (const auto fault = detail::region_table_fault(data_)) {
      return {*fault}; // the checks of cells look regions up
    }
    detail::Sum filled;
    for (std::size_t slot = 0; slot < data_.piece_cells.size(); ++slot) {
      const detail::Piece& piece = data_.pieces[slot];
      if (slot > 0 && data_.pieces[slot - 1].cell != piece.cell) {
        filled = {};
      }
      filled.add(piece.fraction);
      cell_ = data_.piece_cells[slot];
      require(filled.value() <= 1 + round_off, "its grid cell is more than full");
      check_piece(piece);
    }
    for (int row = 0; row < data_.grid.cells[1]; ++row) {
      for (const Run& run : data_.runs_in(row)) {
        check_run(run, row);
      }
    }
    return std::move(faults_);
  }

private:
  bool require(bool holds, std::string_view fault) {
    if (!holds && faults_.size() < most_faults) {
      const auto [x, y] = mesh_.centroid(cell_);
      faults_.push_back(fmt::format("cell {} at ({}, {}): {}", cell_.value(), x, y, fault));
    }
    return holds;
  }

  void check_piece(const detail::Piece& piece) {
    require(piece.area > 0 && is_within(piece.area - piece.fraction * data_.lattice.cell_area,
                                        round_off * piece.area),
            "its area and its fraction disagree");
    const PrecisePoint lower = data_.grid_corner(piece.cell.i, piece.cell.j);
    const PrecisePoint upper = data_.grid_corner(piece.cell.i + 1, piece.cell.j + 1);
    const auto is_in_grid_cell = [&](Point point) {
      return lower.rounded.x <= point.x && point.x <= upper.rounded.x &&
             lower.rounded.y <= point.y && point.y <= upper.rounded.y;
    };
    require(is_in_grid_cell(piece.centroid), "its centroid is outside its grid cell");
    // How far a PrecisePoint here can be from the exact one.
    const double blur = 1e-30 * (norm(lower.rounded - Point{}) + norm(upper.rounded - Point{}));

    const std::vector<Face> faces = mesh_.faces(cell_);
    std::array<detail::Sum, 2> normals;
    detail::Sum twice_area;
    double perimeter = 0;
    double reach = 0;
    for (std::size_t side = 0; side < faces.size(); ++side) {
      const Face& face = faces[side];
      const Vector along = face.to - face.from;
      require(is_in_grid_cell(face.from.rounded), "a corner is outside its grid cell");
      require(face.length > 0 &&
                  is_within(norm(face.scaled_normal) - face.length, round_off * face.length) &&
                  is_within(norm(Vector{along.y, -along.x} - face.scaled_normal),
                            round_off * face.length + blur),
              "a face's corners, normal and length disagree");
      if (face.outer) {
        check_neighbour(face, side, piece.cell);
      }
      const Vector arm = face.from - faces.front().from;
      normals[0].add(face.scaled_normal.x);
      normals[1].add(face.scaled_normal.y);
      twice_area.add(dot(arm, face.scaled_normal));
      perimeter += face.length;
      reach = std::max(reach, norm(arm));
    }
    require(is_within(norm({normals[0].value(), normals[1].value()}), round_off * perimeter),
            "its scaled normals do not sum to zero");
    require(is_within(twice_area.value() / 2 - piece.area, (round_off * reach + blur) * perimeter),
            "its area is not that of its polygon");
  }

  void check_neighbour(const Face& face, std::size_t side, GridIndex index) {
    const auto [outer_index, slot] = data_.place(*face.outer);
    const std::size_t sides = slot ? data_.faces_in(*slot).size() : detail::all_sides.size();
    if (!require(face.twin_side < sides, "a face has no twin")) {
      return;
    }
    const Face twin = mesh_.twin(face);
    require(twin.outer == face.inner && twin.twin_side == side, "its adjacency is not mutual");
    require(twin.scaled_normal == -face.scaled_normal && twin.length == face.length,
            "a face and its twin have different normals");

    // Only an interface or a web makes an inner face that is not along x or y.
    require(!mesh_.knows_regions() || data_.has_webs || face.scaled_normal.x == 0 ||
                face.scaled_normal.y == 0 || mesh_.region(face.inner) != mesh_.region(*face.outer),
            "it is in the same region as the cell across an interface");

    const detail::Side facing = detail::side_facing(face.scaled_normal);
    const bool is_next = detail::next_cell(data_.grid, index, facing) == outer_index;
    const bool coincide = twin.from == face.to && twin.to == face.from;
    // Across a seam the twin is shifted along the normal.
    const std::size_t axis = face.scaled_normal.x == 0 ? 1 : 0;
    const Vector shift = twin.from - face.to;
    const bool shifted = data_.grid.periodic[axis] && (axis == 0 ? shift.y : shift.x) == 0;
    require((coincide && outer_index == index) || (is_next && (coincide || shifted)),
            "a face and its twin are in different places");
  }

  /// The piece's side of each link has been checked, so only a missing one is left to find.
  void check_run(const Run& run, int row) {
    const auto has_neighbour = [&](int column, detail::Side side) {
      cell_ = run.first + static_cast<std::size_t>(column - run.begin);
      const auto next = detail::next_cell(data_.grid, {column, row}, side);
      return require(!next || data_.run_cell_at(*next) || data_.link(cell_, side) != nullptr,
                     "a face has nothing beyond it");
    };
    has_neighbour(run.begin, detail::Side::left);
    has_neighbour(run.end - 1, detail::Side::right);
    for (const detail::Side side : {detail::Side::bottom, detail::Side::top}) {
      const auto next = detail::next_cell(data_.grid, {run.begin, row}, side);
      for (int column = run.begin; next && column < run.end && has_neighbour(column, side);) {
        const auto others = data_.runs_in(next->j);
        const auto other = std::ranges::upper_bound(others, column, {}, &Run::end);
        column = other != others.end() && other->begin <= column ? other->end : column + 1;
      }
    }
  }

  const Mesh& mesh_;
  const MeshData& data_;
  CellId cell_; ///< The one being checked.
  std::vector<std::string> faults_;
};

} // namespace

std::vector<std::string> check_mesh(const Mesh& mesh) { return MeshChecker(mesh).check(); }

} // namespace kerf
