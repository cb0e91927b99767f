#include "problems.hpp"

#include "support/hard_cases.hpp"

#include <boost/test/unit_test.hpp>

#include <cmath>

namespace kerf::test {
namespace {

/// Not acoustics, with an H that is not diagonal.
System coupled_system() {
  return {Eigen::MatrixXd{{1, 0.3, 0}, {0.3, -0.5, 0.2}, {0, 0.2, 0.1}},
          Eigen::MatrixXd{{0.2, 0, 0.7}, {0, 0.4, -0.3}, {0.7, -0.3, -1}},
          Eigen::MatrixXd{{2, 0.5, 0}, {0.5, 1, 0.1}, {0, 0.1, 3}}};
}

/// u = shape(direction · (x, y, t)) per component, with the source that makes it a solution.
Problem manufactured(const System& system, const std::function<double(double)>& shape,
                     const std::function<double(double)>& slope) {
  const Eigen::Matrix3d directions{{0.7, -0.4, 0.5}, {0.2, 0.9, -0.3}, {-0.6, 0.5, 0.8}};
  const auto arguments = [=](Point p, double t) -> Eigen::Vector3d {
    return directions * Eigen::Vector3d(p.x, p.y, t);
  };
  const Eigen::Matrix3d to_source = system.a * directions.col(0).asDiagonal() +
                                    system.b * directions.col(1).asDiagonal() +
                                    system.h * directions.col(2).asDiagonal();
  return {.equation = system,
          .exact =
              [=](Point p, double t, std::span<double> u) {
                Eigen::Map<Eigen::Vector3d>(u.data()) = arguments(p, t).unaryExpr(shape);
              },
          .source =
              [=](Point p, double t, std::span<double> f) {
                Eigen::Map<Eigen::Vector3d>(f.data()) =
                    to_source * arguments(p, t).unaryExpr(slope);
              },
          .default_boundary = Exact{},
          .end_time = 0.2};
}

void expect_order(const std::string& name, int degree, const Mesh& coarse, const Mesh& fine,
                  const Problem& problem) {
  const double order =
      std::log2(l2_error(coarse, problem, {degree}) / l2_error(fine, problem, {degree}));
  BOOST_TEST_MESSAGE(name << ", degree " << degree << ": order " << order);
  BOOST_TEST(order >= degree + 0.8, name << ", degree " << degree << ": order " << order);
}

} // namespace

BOOST_AUTO_TEST_SUITE(high_order)

BOOST_AUTO_TEST_CASE(orders_on_known_solutions) {
  for (int p = 0; p <= max_degree; ++p) {
    const int n = p == 0 ? 80 : 16;
    for (const double degrees : {30, 40}) {
      expect_order("two waves", p, line_mesh(n, degrees, Role::interface),
                   line_mesh(2 * n, degrees, Role::interface), two_waves(degrees));
    }
    expect_order("ramp reflection", p, line_mesh(n, 30, Role::solid),
                 line_mesh(2 * n, 30, Role::solid), ramp_reflection());
    expect_order("disc mode", p, disc_mesh(n, p), disc_mesh(2 * n, p), disc_mode());
  }
}

BOOST_AUTO_TEST_CASE(orders_with_a_source_and_data_on_a_curve) {
  const Problem problem = manufactured(
      coupled_system(), [](double s) { return std::sin(5 * s); },
      [](double s) { return 5 * std::cos(5 * s); });
  for (int p = 0; p <= max_degree; ++p) {
    const auto mesh = [p](int n) {
      return make_mesh(unit_grid(n, n + n / 4), {solid(Circle{{0.47, 0.52}, 0.21})}, p);
    };
    expect_order("manufactured", p, mesh(12), mesh(24), problem);
  }
}

BOOST_AUTO_TEST_CASE(polynomials_are_exact) {
  std::vector<NamedMesh> meshes = sliver_meshes();
  std::ranges::move(hard_meshes(), std::back_inserter(meshes));
  int tested = 0;
  for (const auto& [name, mesh] : meshes) {
    for (int p = 1; p <= max_degree && !mesh.grid().periodic[0]; ++p) {
      BOOST_TEST_INFO_SCOPE(name << ", degree " << p);
      Simulation simulation(mesh,
                            manufactured(
                                coupled_system(), [p](double s) { return std::pow(s + 0.3, p); },
                                [p](double s) { return p * std::pow(s + 0.3, p - 1); }),
                            {p});
      Monitor monitor;
      monitor.record(simulation.totals());
      simulation.advance(5);
      monitor.record(simulation.totals());
      BOOST_TEST(monitor.mass_defect() <= 1e-11);
      if (simulation.setup().slowed_cells == 0) {
        ++tested;
        BOOST_TEST(std::ranges::max(simulation.errors().linf) <= 1e-9);
        BOOST_TEST(std::ranges::max(simulation.errors().l2) <= 1e-12);
      }
    }
  }
  BOOST_TEST(tested >= 50);
}

BOOST_AUTO_TEST_CASE(the_form_is_positive_semi_definite) {
  const auto check = [](const Mesh& mesh, const Problem& problem, int degree) {
    const AssembledOperator assembled = assemble_operator(mesh, problem, {degree});
    const Eigen::MatrixXd step = assembled.dt * in_energy_norm(assembled);
    BOOST_TEST(step.cwiseAbs().maxCoeff() > 0.1);
    BOOST_TEST(largest_eigenvalue(step + step.transpose()) <= 1e-10);
  };
  const Problem sound{.equation = Acoustics{}, .default_boundary = Wall{}};
  const Problem wind{.equation = Advection{{0.8, -0.5}}, .default_boundary = Open{}};
  for (const auto& [name, mesh] : sliver_meshes()) {
    BOOST_TEST_INFO_SCOPE(name);
    check(mesh, wind, 2);
  }
  const auto channel = [](double film) {
    return make_mesh(unit_grid(4, 4),
                     {fluid(HalfPlane{{0.5 + film, 0}, -90}),
                      fluid(Polygon{{{0, 0.3}, {1.5, 0.9}, {1.5, 0.901}, {0, 0.301}}})});
  };
  const StreamFunction rotation{[](Point p) { return -(p.x * p.x + p.y * p.y) / 2; }};
  for (int degree = 1; degree <= max_degree; ++degree) {
    BOOST_TEST_INFO_SCOPE("degree " << degree);
    check(jagged_mesh(degree, 4), sound, degree);
    check(channel(0), sound, degree);
    // Slowing a film squares its rates in the mass, beyond what mass·rate can give back. The form
    // does not depend on the step, and at a tiny one no row is slowed.
    const Eigen::MatrixXd form =
        in_energy_norm(assemble_operator(channel(1e-12), sound, {.degree = degree, .cfl = 1e-15}));
    BOOST_TEST(largest_eigenvalue(form + form.transpose()) <= 1e-14 * form.norm());
    check(annulus_mesh(7, degree), annulus_rotation(rotation), degree);
  }
}

BOOST_AUTO_TEST_CASE(hosts_reach_across_a_periodic_seam) {
  const Problem problem{.equation = Advection{{1, 0.5}},
                        .exact =
                            [](Point p, double t, std::span<double> u) {
                              u[0] = std::sin(2 * std::numbers::pi * (p.x + p.y - 1.5 * t));
                            },
                        .end_time = 0.5};
  const auto mesh = [](int n) {
    return make_mesh(unit_grid(n, n, {true, true}),
                     {{"cut", Role::interface, Rectangle{{0.001, 0.3}, {0.004, 1.0001}}}});
  };
  expect_order("seam", 2, mesh(10), mesh(20), problem);
}

BOOST_AUTO_TEST_CASE(evaluation_shows_the_polynomial) {
  const auto cubic = [](Point p) { return p.x * p.x * p.y - 2 * p.y * p.y * p.y + p.x; };
  const Problem problem{.equation = Advection{{1, 0}},
                        .exact = [&](Point p, double, std::span<double> u) { u[0] = cubic(p); },
                        .default_boundary = Exact{}};
  for (const HalfPlane line :
       {HalfPlane{{0.2, 0}, 30}, HalfPlane{{1e-12, 0}, 45}, HalfPlane{{0, 0.5 + 1e-15}, 1e-14}}) {
    const Mesh mesh = make_mesh(unit_grid(6, 6), {{"cut", Role::interface, line}});
    const Simulation simulation(mesh, problem, {3});
    for (const CellId cell : mesh.cells()) {
      for (const Point corner : mesh.polygon(cell).outer) {
        double value = 0;
        simulation.evaluate(cell, corner, {&value, 1});
        BOOST_TEST(std::abs(value - cubic(corner)) <= 1e-12);
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
