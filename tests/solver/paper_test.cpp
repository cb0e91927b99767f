#include "problems.hpp"

#include "numerics/linear_algebra.hpp"

#include <boost/test/unit_test.hpp>

#include <random>

namespace kerf::test {
namespace {

/// C⁺ for sign 1, C⁻ for sign −1, times the face's length.
Matrix signed_part(const System& system, const Face& face, double sign) {
  const Spectrum spectrum =
      symmetric_spectrum(face.scaled_normal.x * system.a + face.scaled_normal.y * system.b);
  return spectrum.with_values(sign * (sign * spectrum.values).cwiseMax(0));
}

Matrix random_rotation(Eigen::Index size, unsigned seed) {
  std::mt19937 random(seed);
  const Matrix any =
      Matrix::NullaryExpr(size, size, [&] { return static_cast<double>(random() % 100) - 50; });
  return symmetric_spectrum(any + any.transpose()).vectors;
}

} // namespace

BOOST_AUTO_TEST_SUITE(paper)

BOOST_AUTO_TEST_CASE(the_weights_meet_both_conditions) {
  for (const double degrees : {30, 40}) {
    const Mesh mesh = line_mesh(20, degrees, Role::interface);
    const Problem problem = two_waves(degrees);
    const auto& system = std::get<System>(problem.equation);
    for (const Stabilization stabilization : {Stabilization::dod_paper, Stabilization::dod}) {
      const auto all = dod_weights(mesh, problem, {0, stabilization});
      BOOST_TEST(all.size() ==
                 Simulation(mesh, problem, {0, stabilization}).setup().stabilized_cells);
      BOOST_TEST(all.size() >= 10U);
      for (const auto& [cell, eta, omega] : all) {
        const std::vector<Face> faces = mesh.faces(cell);
        Matrix outflow = Matrix::Zero(2, 2);
        Matrix sum = Matrix::Zero(2, 2);
        for (std::size_t i = 0; i < faces.size(); ++i) {
          outflow += signed_part(system, faces[i], 1);
          sum += omega[i];
        }
        BOOST_TEST(largest_entry(sum - Matrix::Identity(2, 2)) <= 1e-13);
        for (std::size_t i = 0; i < faces.size(); ++i) {
          BOOST_TEST(largest_entry(omega[i] * outflow + signed_part(system, faces[i], -1)) <=
                     1e-13 * largest_entry(outflow));
        }
        BOOST_TEST(largest_eigenvalue(eta) <= 1);
        BOOST_TEST(largest_eigenvalue(-eta) <= 1e-15);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(eta_of_a_sliver_is_one_minus_its_share_of_a_step) {
  // A strip 0.01 high, crossed at speed 1, with Δt = 0.4 · 0.25.
  const Mesh mesh =
      make_mesh({.cells = {4, 4}}, {{"cut", Role::interface, HalfPlane{{0, 0.51}, 0}}});
  const auto all = dod_weights(mesh, {.equation = Advection{{0, 1}}, .default_boundary = Open{}});
  BOOST_TEST(all.size() == 4U);
  for (const DodWeights& weights : all) {
    BOOST_TEST(weights.eta(0, 0) == 0.9, boost::test_tools::tolerance(1e-14));
  }
}

BOOST_AUTO_TEST_CASE(a_plus_j_is_positive_semi_definite) {
  for (const double degrees : {30, 40}) {
    for (const Stabilization stabilization :
         {Stabilization::dod_paper, Stabilization::dod, Stabilization::none}) {
      const auto assembled = assemble_operator(line_mesh(12, degrees, Role::interface),
                                               two_waves(degrees), {0, stabilization});
      const Matrix minus_form = Matrix(assembled.mass) * Matrix(assembled.rate);
      BOOST_TEST(largest_entry(minus_form) > 0.05);
      BOOST_TEST(largest_eigenvalue(minus_form + minus_form.transpose()) <= 1e-14);
    }
  }
}

BOOST_AUTO_TEST_CASE(without_stabilization_it_blows_up) {
  for (const int cells : {20, 80}) {
    Simulation simulation(line_mesh(cells, 40, Role::interface), two_waves(40),
                          {0, Stabilization::none});
    BOOST_CHECK_EXCEPTION(simulation.run(), RunError, [](const RunError& error) {
      const std::string message = error.what();
      return message.find("in step") != std::string::npos &&
             message.find("small cell at (0.") != std::string::npos;
    });
    BOOST_TEST(simulation.step() < simulation.setup().steps);
  }
}

BOOST_AUTO_TEST_CASE(waves_separate_when_eigenvalues_repeat) {
  // Equal in A, equal in B, equal in both, nearly equal, and at rest.
  const Column along_x{{1, 1, -0.5, -0.5, -0.5 + 1e-9, 0}};
  const Column along_y{{0.3, -0.7, 0.3, 0.3, 0.8, 0}};
  const Mesh mesh = line_mesh(10, 30, Role::interface);
  const auto wave = [&](Eigen::Index k) {
    const Vector velocity{along_x(k), along_y(k)};
    return step_advection(Advection{velocity}, velocity);
  };
  for (unsigned seed = 0; seed < 3; ++seed) {
    const Spectrum basis{{}, random_rotation(along_x.size(), seed)};
    Problem problem = wave(0);
    problem.equation = System{basis.with_values(along_x), basis.with_values(along_y)};
    problem.exact = [&](Point point, double time, std::span<double> u) {
      Column waves(along_x.size());
      for (Eigen::Index k = 0; k < waves.size(); ++k) {
        wave(k).exact(point, time, {&waves(k), 1});
      }
      Eigen::Map<Column>(u.data(), waves.size()) = basis.vectors * waves;
    };
    BOOST_CHECK_NO_THROW(Simulation(mesh, problem, {0, Stabilization::dod_paper}));
    Simulation together(mesh, problem);
    together.run();
    for (Eigen::Index k = 0; k + 1 < along_x.size(); ++k) {
      const double speed = std::hypot(along_x(k), along_y(k));
      Simulation alone(mesh, wave(k), {.cfl = together.setup().dt * speed * 10});
      alone.run();
      double difference = 0;
      for (const CellId cell : mesh.cells()) {
        Column u(along_x.size());
        double expected = 0;
        together.mean(cell, {u.data(), static_cast<std::size_t>(u.size())});
        alone.mean(cell, {&expected, 1});
        difference = std::max(difference, std::abs(basis.vectors.col(k).dot(u) - expected));
      }
      BOOST_TEST(difference <= 1e-12);
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
