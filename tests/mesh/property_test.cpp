#include "boolean_oracle.hpp"
#include "expect.hpp"
#include "region_oracle.hpp"

#include <algorithm>
#include <numeric>
#include <random>

namespace kerf::test {
namespace {

/// The same numbers with every standard library.
class Dice {
public:
  explicit Dice(unsigned seed) : engine_(seed) {}
  int between(int least, int most) {
    return least + static_cast<int>(engine_() % static_cast<unsigned>(most - least + 1));
  }
  double real(double least, double most) {
    return least + (most - least) * std::ldexp(static_cast<double>(engine_()), -32);
  }
  bool one_in(int count) { return between(1, count) == 1; }

private:
  std::mt19937 engine_;
};

/// Its corners lie on half cells, in the box or a little outside.
Ring lattice_ring(Dice& dice, const Grid& grid) {
  for (;;) {
    Ring ring(static_cast<std::size_t>(dice.between(3, 6)));
    for (Point& point : ring) {
      point = grid.lower + Vector{dice.between(-1, 2 * grid.cells[0] + 1) * grid.dx() / 2,
                                  dice.between(-1, 2 * grid.cells[1] + 1) * grid.dy() / 2};
    }
    if (dice.one_in(3)) {
      ring = {ring[0], {ring[1].x, ring[0].y}, ring[1], {ring[0].x, ring[1].y}};
    }
    if (ring_area(ring) != 0 && is_simple_ring(ring)) {
      return ring;
    }
  }
}

HardCase lattice_case(unsigned seed) {
  Dice dice(seed);
  const int nx = dice.between(1, 4);
  const int ny = dice.between(1, 4);
  HardCase made{
      "", {{-1, 2}, {nx - 1.0, 2 + ny / 2.0}, {nx, ny}, {dice.one_in(4), dice.one_in(4)}}, {}};
  for (int count = dice.between(1, 4); count > 0; --count) {
    made.shapes.push_back({dice.one_in(2) ? "a" : "b", static_cast<Role>(dice.between(0, 2)),
                           Polygon{lattice_ring(dice, made.grid)}});
  }
  return made;
}

std::vector<OraclePiece> pieces_of(const Mesh& mesh) {
  std::vector<OraclePiece> pieces;
  for (const CellId cell : mesh.cells()) {
    pieces.push_back({mesh.grid_index(cell), mesh.area(cell)});
    for (const Face& face : mesh.faces(cell)) {
      pieces.back().perimeter += face.length;
    }
  }
  return pieces;
}

void expect_same_pieces(std::vector<OraclePiece> found, std::vector<OraclePiece> expected) {
  const auto key = [](const OraclePiece& piece) {
    return std::tuple(piece.cell.j, piece.cell.i, static_cast<float>(piece.area), piece.perimeter);
  };
  std::ranges::sort(found, {}, key);
  std::ranges::sort(expected, {}, key);
  BOOST_REQUIRE_EQUAL(found.size(), expected.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    BOOST_TEST((found[k].cell == expected[k].cell));
    BOOST_TEST(found[k].area == expected[k].area, within(3e-16));
    BOOST_TEST(found[k].perimeter == expected[k].perimeter, within(1e-14));
  }
}

/// Each of its corners sees the origin, so it is simple.
Ring star_ring(Dice& dice) {
  Ring ring;
  const int corners = dice.between(4, 30);
  for (int k = 0; k < corners; ++k) {
    const double angle = 2 * std::numbers::pi * (k + dice.real(0, 0.9)) / corners;
    ring.push_back(Point{} + dice.real(0.02, 1) * Vector{std::cos(angle), std::sin(angle)});
  }
  return ring;
}

} // namespace

BOOST_AUTO_TEST_SUITE(properties)

BOOST_AUTO_TEST_CASE(lattice_shapes_agree_with_boolean_operations) {
  int meshed = 0;
  for (unsigned seed = 0; seed < 600; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      const HardCase made = lattice_case(seed);
      const auto expected = pieces_by_boolean_operations(made.grid, made.shapes);
      if (expected.empty()) {
        expect_words(error_from([&] { make_mesh(made.grid, made.shapes); }), "empty");
        continue;
      }
      const Mesh mesh = make_mesh(made.grid, made.shapes);
      expect_sound(mesh);
      expect_same_pieces(pieces_of(mesh), expected);
      ++meshed;
    }
  }
  BOOST_TEST(meshed > 450);
}

BOOST_AUTO_TEST_CASE(a_random_shape_divides_the_box_as_its_area_says) {
  for (unsigned seed = 0; seed < 40; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Dice dice(seed);
      const Grid grid{{-2.1, -2.3}, {2.2, 2.7}, {dice.between(1, 20), dice.between(1, 20)}};
      const Ring ring = star_ring(dice);
      const Placement placement{
          dice.real(0.1, 1.5), dice.real(-400, 400), {dice.real(-0.5, 0.5), dice.real(-0.5, 0.5)}};
      const auto in_role = [&](Role role) {
        return sound_summary(grid, {{"star", role, Polygon{ring}, placement}});
      };
      const MeshSummary inside = in_role(Role::fluid);
      const MeshSummary outside = in_role(Role::solid);
      const MeshSummary both = in_role(Role::interface);
      BOOST_TEST(inside.area == placement.scale * placement.scale * ring_area(ring), within(1e-14));
      BOOST_TEST(inside.area + outside.area == 21.5, within(1e-15));
      BOOST_TEST(inside.wall_length == outside.wall_length, within(1e-15));
      BOOST_TEST(both.cells == inside.cells + outside.cells);
      BOOST_TEST(both.wall_length == 0);
    }
  }
}

BOOST_AUTO_TEST_CASE(overlapping_random_shapes_keep_the_same_area_on_any_grid) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Dice dice(seed);
      std::vector<Shape> shapes;
      for (const Role role : {Role::solid, Role::interface, Role::solid}) {
        shapes.push_back(
            {"star", role, Polygon{star_ring(dice)}, {0.4, 0, {dice.real(0, 1), dice.real(0, 1)}}});
      }
      shapes.push_back({"line", dice.one_in(2) ? Role::fluid : Role::solid,
                        HalfPlane{{0.5, 0.5}, dice.real(0, 360)}});
      const std::array periodic{dice.one_in(2), dice.one_in(2)};
      const MeshSummary coarse = sound_summary(unit_grid(1, 1, periodic), shapes);
      const MeshSummary fine =
          sound_summary(unit_grid(dice.between(2, 15), dice.between(2, 15), periodic), shapes);
      BOOST_TEST(fine.area == coarse.area, within(1e-15));
      BOOST_TEST(fine.wall_length == coarse.wall_length, within(1e-15));
      BOOST_TEST(fine.components.size() == coarse.components.size());
    }
  }
}

BOOST_AUTO_TEST_CASE(regions_of_lattice_shapes_agree_with_points_in_polygons) {
  int divided = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Dice dice(seed);
      const int nx = dice.between(1, 9);
      const int ny = dice.between(1, 9);
      const Grid grid{
          {-1, 2}, {nx - 1.0, 2 + ny / 2.0}, {nx, ny}, {dice.one_in(4), dice.one_in(4)}};
      std::vector<Shape> shapes;
      for (int count = dice.between(1, 5); count > 0; --count) {
        const Role role = dice.one_in(3) ? static_cast<Role>(dice.between(0, 1)) : Role::interface;
        shapes.push_back({"a", role, Polygon{lattice_ring(dice, grid)}});
      }
      const Corners corners = dice.one_in(2) ? Corners::split : Corners::as_cut;
      const std::string refusal = error_from([&] {
        const Mesh mesh = make_mesh(grid, shapes, 1, corners);
        expect_regions_of(mesh, shapes);
        divided += mesh.region_count() > 1 ? 1 : 0;
      });
      if (!refusal.empty()) {
        expect_words(refusal, "the domain is empty");
      }
    }
  }
  BOOST_TEST(divided > 200);
}

BOOST_AUTO_TEST_CASE(the_regions_in_a_random_shape_add_up_to_its_area) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    BOOST_TEST_CONTEXT("seed " << seed) {
      Dice dice(seed);
      const Grid grid{{-2.1, -2.3}, {2.2, 2.7}, {dice.between(1, 40), dice.between(1, 40)}};
      std::vector<Shape> shapes;
      for (int count = 0; count < 3; ++count) {
        Ring ring = star_ring(dice);
        const Vector shift{dice.real(-0.5, 0.5), dice.real(-0.5, 0.5)};
        std::ranges::for_each(ring, [&](Point& point) { point = point + shift; });
        shapes.push_back({"star", Role::interface, Polygon{ring}});
      }
      const Mesh mesh = make_mesh(grid, shapes);
      expect_regions_of(mesh, shapes);
      for (std::size_t k = 0; k < shapes.size(); ++k) {
        BOOST_TEST(area_in_shape(mesh, k) == ring_area(std::get<Polygon>(shapes[k].outline).outer),
                   within(1e-13));
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
