#include "region_oracle.hpp"

#include "expect.hpp"

#include <algorithm>

namespace kerf::test {
namespace {

bool ring_holds(const Ring& ring, Point point) {
  bool inside = false;
  for (std::size_t k = 0; k < ring.size(); ++k) {
    const Point a = ring[k];
    const Point b = ring[(k + 1) % ring.size()];
    if ((a.y > point.y) != (b.y > point.y) &&
        point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)) {
      inside = !inside;
    }
  }
  return inside;
}

bool outline_holds(const Outline& outline, Point point) {
  if (const auto* box = std::get_if<Rectangle>(&outline)) {
    return box->lower.x < point.x && point.x < box->upper.x && box->lower.y < point.y &&
           point.y < box->upper.y;
  }
  const auto& polygon = std::get<Polygon>(outline);
  return ring_holds(polygon.outer, point) &&
         std::ranges::none_of(polygon.holes,
                              [&](const Ring& hole) { return ring_holds(hole, point); });
}

std::vector<std::size_t> interfaces_over(Point point, const Grid& grid,
                                         const std::vector<Shape>& shapes) {
  const Vector period = grid.upper - grid.lower;
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < shapes.size(); ++k) {
    bool inside = false;
    for (const int i : {-1, 0, 1}) {
      for (const int j : {-1, 0, 1}) {
        const Vector shift{grid.periodic[0] ? i * period.x : 0,
                           grid.periodic[1] ? j * period.y : 0};
        inside = inside || (shapes[k].role == Role::interface &&
                            outline_holds(shapes[k].outline, point + shift));
      }
    }
    if (inside) {
      found.push_back(k);
    }
  }
  return found;
}

void expect_cell_in(const Mesh& mesh, CellId cell, RegionId region,
                    const std::vector<Shape>& shapes) {
  BOOST_TEST((mesh.region(cell) == region));
  for (const auto& [a, b, c] : mesh.triangles(cell)) {
    // Odd weights keep the point off the edges of periodic copies that overlap.
    const Point point = a.rounded + 0.3183 * (b - a) + 0.2718 * (c - a);
    if (cross(b - a, c - a) > 1e-11) {
      BOOST_TEST(
          std::ranges::equal(mesh.shapes_of(region), interfaces_over(point, mesh.grid(), shapes)),
          "the shapes at " << point.x << ", " << point.y);
    }
  }
}

} // namespace

void expect_regions_of(const Mesh& mesh, const std::vector<Shape>& shapes) {
  BOOST_TEST(check_mesh(mesh).empty());
  BOOST_TEST(std::ranges::equal(mesh.shape_names(), shapes, {}, {}, &Shape::name));
  const std::vector<RegionSize> sizes = region_sizes(mesh);
  std::size_t all_cells = 0;
  for (const RegionId region : mesh.regions()) {
    RegionSize size;
    std::optional<CellId> last_end;
    for (const CellRange range : mesh.cells_in(region)) {
      BOOST_TEST((last_end < range.begin && range.begin < range.end));
      last_end = range.end;
      for (const CellId cell : indices(range.begin, range.end)) {
        expect_cell_in(mesh, cell, region, shapes);
        ++size.cells;
        size.area += mesh.area(cell);
      }
    }
    BOOST_TEST(size.cells == sizes[region.value()].cells);
    BOOST_TEST(size.area == sizes[region.value()].area, within(1e-12));
    all_cells += size.cells;
  }
  BOOST_TEST(all_cells == mesh.cell_count());
}

double area_in_shape(const Mesh& mesh, std::size_t position) {
  const std::vector<RegionSize> sizes = region_sizes(mesh);
  double area = 0;
  for (const RegionId region : mesh.regions()) {
    if (std::ranges::binary_search(mesh.shapes_of(region), position)) {
      area += sizes[region.value()].area;
    }
  }
  return area;
}

} // namespace kerf::test
