#include "expect.hpp"

#include <algorithm>
#include <map>

namespace kerf::test {
namespace {

/// Boost.Test's own checks are too slow to run for each face.
void demand(bool holds, const char* what, CellId cell) {
  if (!holds) {
    BOOST_ERROR(what << " fails in cell " << cell.value());
  }
}

void expect_triangles_tile(const Mesh& mesh, CellId cell, double perimeter) {
  double area = 0;
  Vector moment;
  const Point centroid = mesh.centroid(cell);
  const PrecisePoint origin{centroid, {}};
  const double blur = 1e-14 * perimeter * perimeter;
  for (const auto& [a, b, c] : mesh.triangles(cell)) {
    const double part = cross(b - a, c - a) / 2;
    demand(part > -blur, "triangle orientation", cell);
    area += part;
    moment = moment + part / 3 * ((a - origin) + (b - origin) + (c - origin));
  }
  demand(std::abs(area - mesh.area(cell)) <= blur, "area of the triangles", cell);
  demand(norm(moment) <= blur * perimeter + 1e-15 * area * norm(centroid - Point{}), "centroid",
         cell);
}

void expect_cell_sound(const Mesh& mesh, CellId cell) {
  const std::vector<Face> faces = mesh.faces(cell);
  Vector normals;
  double perimeter = 0;
  for (std::size_t side = 0; side < faces.size(); ++side) {
    const Face& face = faces[side];
    normals = normals + face.scaled_normal;
    perimeter += face.length;
    demand(face.inner == cell && face.outer.has_value() != face.boundary.has_value(), "sides",
           cell);
    demand(mesh.locate(face.from.rounded).has_value(), "locating a corner", cell);
    if (face.outer) {
      const Face twin = mesh.twin(face);
      const Face listed = mesh.faces(*face.outer).at(face.twin_side);
      demand(twin.outer == cell && twin.twin_side == side, "mutual adjacency", cell);
      demand(twin.scaled_normal == -face.scaled_normal, "opposite normals", cell);
      demand(twin.from == listed.from && twin.to == listed.to, "twin as listed", cell);
      demand(mesh.grid().periodic[0] || mesh.grid().periodic[1] ||
                 (twin.from == face.to && twin.to == face.from),
             "shared corners", cell);
    }
  }
  demand(norm(normals) <= 1e-14 * perimeter, "sum of normals", cell);
  expect_triangles_tile(mesh, cell, perimeter);
}

std::size_t count_components(const Mesh& mesh) {
  std::vector<bool> seen(mesh.cell_count());
  std::size_t count = 0;
  for (const CellId start : mesh.cells()) {
    count += seen[start.value()] ? 0 : 1;
    for (std::vector pending{start}; !pending.empty();) {
      const CellId cell = pending.back();
      pending.pop_back();
      if (!seen[cell.value()]) {
        seen[cell.value()] = true;
        for (const Face& face : mesh.faces(cell)) {
          pending.push_back(face.outer.value_or(cell));
        }
      }
    }
  }
  return count;
}

void expect_numbering(const Mesh& mesh) {
  std::vector<CellId> listed(mesh.pieces().begin(), mesh.pieces().end());
  for (int row = 0; row < mesh.grid().cells[1]; ++row) {
    for (const Run& run : mesh.runs(row)) {
      for (int i = run.begin; i < run.end; ++i) {
        const CellId cell =
            listed.emplace_back(run.first + static_cast<std::size_t>(i - run.begin));
        demand(mesh.grid_index(cell) == GridIndex{i, row}, "place in its run", cell);
      }
    }
  }
  std::ranges::sort(listed);
  BOOST_TEST(std::ranges::equal(listed, mesh.cells()));
  std::pair before(0, 0);
  for (const CellId cell : mesh.cells()) {
    const auto [i, j] = mesh.grid_index(cell);
    demand(before <= std::pair(j, i) && mesh.first_in_row(j) <= cell &&
               cell < mesh.first_in_row(j + 1),
           "order", cell);
    before = {j, i};
  }
}

} // namespace

MeshSummary expect_sound(const Mesh& mesh) {
  for (const std::string& fault : check_mesh(mesh)) {
    BOOST_ERROR(fault);
  }
  expect_numbering(mesh);
  long double area = 0;
  std::size_t face_halves = 0;
  std::map<std::string, double> lengths;
  for (const CellId cell : mesh.cells()) {
    expect_cell_sound(mesh, cell);
    area += mesh.area(cell);
    for (const Face& face : mesh.faces(cell)) {
      face_halves += face.outer ? 1 : 2;
      if (face.boundary) {
        lengths[mesh.name(*face.boundary)] += face.length;
      }
    }
  }
  MeshSummary summary = summarize(mesh);
  BOOST_TEST(summary.area == static_cast<double>(area), within(1e-14));
  BOOST_TEST(2 * summary.faces == face_halves);
  BOOST_TEST(summary.components.size() == count_components(mesh));
  BOOST_TEST(summary.boundaries.size() == lengths.size());
  for (const auto& [name, length] : summary.boundaries) {
    BOOST_TEST(length == lengths[name], within(1e-12));
  }
  return summary;
}

double boundary_length(const MeshSummary& summary, std::string_view name) {
  const auto found = std::ranges::find(summary.boundaries, name, &BoundaryLength::name);
  return found == summary.boundaries.end() ? 0 : found->length;
}

double ring_area(const Ring& ring) {
  long double twice = 0;
  for (std::size_t k = 2; k < ring.size(); ++k) {
    twice += cross(ring[k - 1] - ring[0], ring[k] - ring[0]);
  }
  return static_cast<double>(twice / 2);
}

} // namespace kerf::test
