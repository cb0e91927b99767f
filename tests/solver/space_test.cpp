#include "problems.hpp"

#include "space/space.hpp"
#include "support/hard_cases.hpp"

#include <boost/test/unit_test.hpp>

#include <cmath>
#include <numbers>

namespace kerf::test {
namespace {

/// ∫ xⁱ yʲ over a rectangle.
double moment(const Rectangle& box, int i, int j) {
  return (std::pow(box.upper.x, i + 1) - std::pow(box.lower.x, i + 1)) / (i + 1) *
         (std::pow(box.upper.y, j + 1) - std::pow(box.lower.y, j + 1)) / (j + 1);
}

} // namespace

BOOST_AUTO_TEST_SUITE(space)

BOOST_AUTO_TEST_CASE(quadrature_is_exact_on_a_cell_with_a_notch_and_a_hole) {
  const Rectangle notch{{0.6, 0.7}, {1, 1}};
  const Rectangle hole{{0.1, 0.2}, {0.4, 0.5}};
  const Mesh mesh = make_mesh(unit_grid(1, 1), {solid(notch), solid(hole)});
  const CellId cell(0);
  for (int degree = 1; degree <= max_degree; ++degree) {
    const Space space(mesh, degree, Threads(1));
    const CellRule rule = space.rule(cell);
    BOOST_TEST(rule.weights.minCoeff() > 0);
    for (int i = 0; i <= 2 * degree + 2; ++i) {
      for (int j = 0; i + j <= 2 * degree + 2; ++j) {
        double sum = 0;
        for (Eigen::Index k = 0; k < rule.weights.size(); ++k) {
          const Point point = space.axes(cell).global(rule.points[k]);
          sum += mesh.area(cell) * rule.weights(k) * std::pow(point.x, i) * std::pow(point.y, j);
        }
        const double exact =
            moment({{0, 0}, {1, 1}}, i, j) - moment(notch, i, j) - moment(hole, i, j);
        BOOST_TEST(sum == exact, boost::test_tools::tolerance(1e-13));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(cells_along_a_curve_get_short_rules_that_integrate_a_disc) {
  for (const Role role : {Role::fluid, Role::solid}) {
    for (int degree = 2; degree <= max_degree; ++degree) {
      const Mesh mesh =
          make_mesh(centred_grid(1.05, 13), {{"disc", role, Circle{{0, 0}, 1}, {}, 1e-7}});
      const Space space(mesh, degree, Threads(1));
      double sum = 0;
      std::size_t points = 0;
      for (const CellId cell : mesh.cells()) {
        const CellRule rule = space.rule(cell);
        BOOST_TEST(rule.weights.minCoeff() > 0);
        points += space.piece_position(cell) ? rule.points.size() : 0;
        for (Eigen::Index k = 0; k < rule.weights.size(); ++k) {
          sum += mesh.area(cell) * rule.weights(k) *
                 std::pow(space.axes(cell).global(rule.points[k]).x, 6);
        }
      }
      const double in_disc = 5 * std::numbers::pi / 64;
      const double exact =
          role == Role::fluid ? in_disc : moment({{-1.05, -1.05}, {1.05, 1.05}}, 6, 0) - in_disc;
      BOOST_TEST(sum == exact, boost::test_tools::tolerance(1e-6));
      BOOST_TEST(points <= 150 * mesh.pieces().size());
    }
  }
}

BOOST_AUTO_TEST_CASE(bases_keep_their_digits_on_a_slanted_sliver) {
  // Gauss's theorem ties the basis on the faces to the one inside: ∮ φ n = ∫ ∇φ.
  for (const double origin : {0.0, 1000.0}) {
    const Point start{origin + 0.2, origin};
    const Mesh mesh =
        make_mesh({{origin, origin}, {origin + 1, origin + 1}, {3, 3}},
                  {fluid(HalfPlane{start, 37}), solid(HalfPlane{start + Vector{1e-12, 0}, 37})});
    const Space space(mesh, 3, Threads(1));
    const LineRule line = gauss_rule(4);
    for (const CellId cell : mesh.cells()) {
      const CellRule rule = space.rule(cell);
      const CellAxes axes = space.axes(cell);
      const Basis& basis = space.basis(cell);
      Matrix gram = Matrix::Zero(10, 10);
      Column inside = Column::Zero(10);
      for (Eigen::Index k = 0; k < rule.weights.size(); ++k) {
        const Modes values = basis.values(rule.points[k]);
        gram += rule.weights(k) * values * values.transpose();
        inside += mesh.area(cell) * rule.weights(k) * basis.slopes(rule.points[k], {0, 1});
      }
      Column around = Column::Zero(10);
      for (const Face& face : mesh.faces(cell)) {
        const Vector from = axes.local(face.from);
        const Vector along = axes.local(face.to) - from;
        for (Eigen::Index k = 0; k < line.points.size(); ++k) {
          around -= along.x * line.weights(k) * basis.values(from + line.points(k) * along);
        }
      }
      BOOST_TEST(mesh.fraction(cell) < 1e-11);
      BOOST_TEST(largest_entry(gram - Matrix::Identity(10, 10)) <= 1e-13);
      BOOST_TEST(largest_entry(inside - around) <= 1e-12 * largest_entry(inside));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
