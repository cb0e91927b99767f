#include <kerf/mesh/mesh.hpp>

#include <kerf/mesh/detail/mesh_data.hpp>

#include <algorithm>
#include <stdexcept>

namespace kerf {
namespace {

/// Anticlockwise from the lower left.
std::array<PrecisePoint, 4> whole_cell_corners(const MeshData& data, GridIndex index) {
  const auto [i, j] = index;
  return {data.grid_corner(i, j), data.grid_corner(i + 1, j), data.grid_corner(i + 1, j + 1),
          data.grid_corner(i, j + 1)};
}

std::vector<detail::PreciseRing> precise_rings(const MeshData& data, CellId cell) {
  const auto [index, slot] = data.place(cell);
  std::vector<detail::PreciseRing> rings;
  if (!slot) {
    const auto corners = whole_cell_corners(data, index);
    rings.emplace_back(corners.begin(), corners.end());
    return rings;
  }
  for (std::size_t ring = data.cell_rings[*slot]; ring < data.cell_rings[*slot + 1]; ++ring) {
    auto& corners = rings.emplace_back();
    for (std::size_t face = data.ring_faces[ring]; face < data.ring_faces[ring + 1]; ++face) {
      corners.push_back(data.faces[face].from);
    }
  }
  return rings;
}

Face whole_cell_face(const MeshData& data, CellId cell, GridIndex index, detail::Side side) {
  const auto [dx, dy] = data.lattice.spacing;
  const std::size_t k = detail::position(side);
  const auto corners = whole_cell_corners(data, index);
  Face face;
  face.inner = cell;
  face.from = corners[k];
  face.to = corners[(k + 1) % corners.size()];
  face.scaled_normal = std::array<Vector, 4>{{{0, -dx}, {dy, 0}, {0, dx}, {-dy, 0}}}[k];
  face.length = k % 2 == 0 ? dx : dy;
  if (const auto next = detail::next_cell(data.grid, index, side); !next) {
    face.boundary = BoundaryId(detail::box_boundary(side));
  } else if (const auto outer = data.run_cell_at(*next)) {
    face.outer = outer;
    face.twin_side = detail::position(detail::opposite(side));
  } else if (const PieceLink* link = data.link(cell, side)) {
    face.outer = link->outer;
    face.twin_side = link->twin_side;
  }
  return face;
}

/// `at` is the face's place among those of all pieces, and lies in `ring`.
Face piece_face(const MeshData& data, CellId cell, std::size_t ring, std::size_t at) {
  const PieceFace& stored = data.faces[at];
  Face face;
  face.inner = cell;
  face.from = stored.from;
  face.to = data.faces[at + 1 < data.ring_faces[ring + 1] ? at + 1 : data.ring_faces[ring]].from;
  face.scaled_normal = stored.scaled_normal;
  face.length = stored.length;
  if (stored.on_boundary) {
    face.boundary = BoundaryId(stored.beyond);
  } else {
    face.outer = CellId(stored.beyond);
    face.twin_side = stored.twin_side;
  }
  return face;
}

double halfway(const std::vector<detail::PreciseNumber>& lines, int first) {
  const auto [low, low_rest] = lines[static_cast<std::size_t>(first)];
  const auto [high, high_rest] = lines[static_cast<std::size_t>(first) + 1];
  const long double sum = (static_cast<long double>(low) + high) + (low_rest + high_rest);
  return static_cast<double>(sum / 2);
}

} // namespace

Mesh::Mesh(std::shared_ptr<const MeshData> data) : data_(std::move(data)) {}

const Grid& Mesh::grid() const { return data_->grid; }

Vector Mesh::spacing() const { return data_->lattice.spacing; }

std::size_t Mesh::cell_count() const { return data_->row_first.back().value(); }

double Mesh::area(CellId cell) const {
  const auto slot = data_->place(cell).slot;
  return slot ? data_->pieces[*slot].area : data_->lattice.cell_area;
}

double Mesh::fraction(CellId cell) const {
  const auto slot = data_->place(cell).slot;
  return slot ? data_->pieces[*slot].fraction : 1;
}

Point Mesh::centroid(CellId cell) const {
  const auto [index, slot] = data_->place(cell);
  const auto& [x, y] = data_->lattice.lines;
  return slot ? data_->pieces[*slot].centroid : Point{halfway(x, index.i), halfway(y, index.j)};
}

GridIndex Mesh::grid_index(CellId cell) const { return data_->place(cell).index; }

Polygon Mesh::polygon(CellId cell) const {
  Polygon polygon;
  for (const detail::PreciseRing& corners : precise_rings(*data_, cell)) {
    Ring& ring = polygon.outer.empty() ? polygon.outer : polygon.holes.emplace_back();
    ring.resize(corners.size());
    std::ranges::transform(corners, ring.begin(), &PrecisePoint::rounded);
  }
  return polygon;
}

std::vector<Triangle> Mesh::triangles(CellId cell) const {
  return detail::triangulate(precise_rings(*data_, cell));
}

std::vector<Face> Mesh::faces(CellId cell) const {
  const MeshData& data = *data_;
  const auto [index, slot] = data.place(cell);
  std::vector<Face> faces;
  if (!slot) {
    faces.reserve(detail::all_sides.size());
    for (const detail::Side side : detail::all_sides) {
      faces.push_back(whole_cell_face(data, cell, index, side));
    }
    return faces;
  }
  faces.reserve(data.faces_in(*slot).size());
  for (std::size_t ring = data.cell_rings[*slot]; ring < data.cell_rings[*slot + 1]; ++ring) {
    for (std::size_t at = data.ring_faces[ring]; at < data.ring_faces[ring + 1]; ++at) {
      faces.push_back(piece_face(data, cell, ring, at));
    }
  }
  return faces;
}

Face Mesh::twin(const Face& face) const {
  if (!face.outer) {
    throw std::invalid_argument("a boundary face has no twin");
  }
  const MeshData& data = *data_;
  const auto [index, slot] = data.place(*face.outer);
  if (face.twin_side >= (slot ? data.faces_in(*slot).size() : detail::all_sides.size())) {
    throw std::out_of_range("the face is not one of this mesh");
  }
  if (!slot) {
    return whole_cell_face(data, *face.outer, index, detail::all_sides[face.twin_side]);
  }
  const std::size_t* rings = data.ring_faces.data();
  const std::size_t at = rings[data.cell_rings[*slot]] + face.twin_side;
  const std::size_t* after =
      std::upper_bound(rings + data.cell_rings[*slot], rings + data.cell_rings[*slot + 1], at);
  return piece_face(data, *face.outer, static_cast<std::size_t>(after - rings) - 1, at);
}

std::span<const std::string> Mesh::boundary_names() const { return data_->boundary_names; }

const std::string& Mesh::name(BoundaryId boundary) const {
  return data_->boundary_names.at(boundary.value());
}

double Mesh::boundary_length(BoundaryId boundary) const {
  return data_->boundary_lengths.at(boundary.value());
}

std::span<const Run> Mesh::runs(int row) const { return data_->runs_in(row); }

std::span<const CellId> Mesh::pieces() const { return data_->piece_cells; }

CellId Mesh::first_in_row(int row) const {
  return data_->row_first.at(static_cast<std::size_t>(row));
}

} // namespace kerf
