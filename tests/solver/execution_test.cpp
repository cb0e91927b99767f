#include "problems.hpp"

#include "operator/stencil.hpp"
#include "state/partition.hpp"
#include "support/hard_cases.hpp"

#include <boost/test/unit_test.hpp>
#include <hwy/highway.h>

#include <cmath>

namespace kerf::test {
namespace {

struct Example {
  std::string name;
  Problem problem;
};

/// One problem per kernel.
std::vector<Example> kernel_examples() {
  Problem sound = ramp_reflection();
  sound.boundaries.clear();
  Problem general = two_waves(40);
  std::get<System>(general.equation).b(0, 0) += 0.3;
  const StreamFunction swirl{
      [](Point p) { return std::sin(2 * std::numbers::pi * p.x) * std::cos(3 * p.y) / 6 + p.y; }};
  return {{"waves", two_waves(40)},
          {"sound", sound},
          {"general", general},
          {"flow", step_advection(swirl, {})}};
}

Mesh obstacle_mesh(int columns, int rows) {
  return make_mesh(unit_grid(columns, rows, {true, false}),
                   {solid(Polygon{{{0.3, 0.3}, {0.45, 0.35}, {0.35, 0.6}}}),
                    {"cut", Role::interface, Rectangle{{0.7, 0.5 + 1e-9}, {1.1, 0.9}}}});
}

} // namespace

BOOST_AUTO_TEST_SUITE(execution)

BOOST_AUTO_TEST_CASE(threads_and_blocking_change_no_bit) {
  for (auto [name, problem] : kernel_examples()) {
    for (const int degree : {0, 1, 3}) {
      if (name == "flow" && degree > 0) {
        continue;
      }
      BOOST_TEST_INFO_SCOPE(name << ", degree " << degree);
      const Mesh mesh = degree == 0 ? obstacle_mesh(2700, 50) : obstacle_mesh(400, 16);
      problem.probes = {{0.15, 0.52}, {0.7, 0.7}};
      problem = with_steps(problem, mesh, {degree}, degree == 0 ? 37 : 7);
      Simulation plain(mesh, problem, {degree}, {.threads = 1, .steps_per_pass = 1});
      plain.run();
      const auto samples = plain.take_probe_samples();
      for (const Execution& execution : {Execution{1, 100}, Execution{3, 3}}) {
        Simulation other(mesh, problem, {degree}, execution);
        other.advance(2);
        other.run();
        BOOST_CHECK(all_coefficients(other) == all_coefficients(plain));
        BOOST_CHECK(other.errors().l2 == plain.errors().l2);
        BOOST_CHECK(other.totals().energy == plain.totals().energy);
        BOOST_CHECK(other.totals().supplied == plain.totals().supplied);
        BOOST_CHECK(std::ranges::equal(other.take_probe_samples(), samples, {},
                                       &ProbeSample::values, &ProbeSample::values));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(every_instruction_set_applies_the_assembled_operator) {
  const Mesh mesh = obstacle_mesh(21, 10);
  for (auto [name, problem] : kernel_examples()) {
    problem.default_boundary = Open{};
    for (int degree = 0; degree <= max_degree; ++degree) {
      problem = with_steps(problem, mesh, {degree}, 1);
      const AssembledOperator assembled = assemble_operator(mesh, problem, {degree});
      const auto means = [&](const Simulation& simulation) {
        Eigen::MatrixXd values(simulation.components(), mesh.cell_count());
        for (const CellId cell : mesh.cells()) {
          simulation.mean(
              cell, {&values(0, static_cast<Eigen::Index>(cell.value())), simulation.components()});
        }
        return Eigen::VectorXd(values.reshaped());
      };
      for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        BOOST_TEST_INFO_SCOPE(name << ", degree " << degree << ", " << hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
        Simulation simulation(mesh, problem, {degree});
        std::vector<double> only_means = all_coefficients(simulation);
        for (std::size_t k = 0; k < only_means.size(); ++k) {
          only_means[k] = k % assembled.modes == 0 ? std::sin(static_cast<double>(k * k)) : 0;
        }
        simulation.set_coefficients(simulation.own_cells(), only_means);
        const auto each_mean = Eigen::seq(0, Eigen::last, assembled.modes);
        Eigen::VectorXd term = Eigen::VectorXd::Zero(assembled.rate.cols());
        term(each_mean) = means(simulation);
        Eigen::VectorXd expected = term;
        for (int order = 1; order <= std::array{1, 3, 3, 4}[degree]; ++order) {
          term = assembled.dt / order * (assembled.rate * term).eval();
          expected += term;
        }
        simulation.run();
        hwy::SetSupportedTargetsForTest(0);
        BOOST_TEST((means(simulation) - expected(each_mean)).cwiseAbs().maxCoeff() <= 1e-11);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(every_instruction_set_steps_layers_and_graded_media_alike) {
  const Mesh mesh = line_mesh(19, 12, Role::solid);
  for (const Equation& equation : {Equation(Acoustics{}), Equation(Elastic{1, 0.5})}) {
    for (int degree = 0; degree <= max_degree; ++degree) {
      const Field wave = [](Point p, double t, std::span<double> u) {
        u[0] = std::sin(7 * p.x * p.y - t);
      };
      Problem problem{
          .equation = equation,
          .initial = wave,
          .default_boundary = Open{},
          .properties = {{Property::density, [](Point p) { return 1 + 0.2 * p.x * p.y; }}},
          .incident = wave};
      problem.boundaries = {{"left", Absorbing{}}, {"right", Absorbing{}}, {"top", Absorbing{}}};
      problem = with_steps(problem, mesh, {degree}, 12);
      Eigen::VectorXd widest;
      for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        BOOST_TEST_INFO_SCOPE("degree " << degree << ", " << hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
        Simulation simulation(mesh, problem, {degree});
        simulation.run();
        hwy::SetSupportedTargetsForTest(0);
        const std::vector<double> values = all_coefficients(simulation);
        const Eigen::Map<const Eigen::VectorXd> found(values.data(), std::ssize(values));
        if (widest.size() == 0) {
          widest = found;
        }
        BOOST_TEST((found - widest).norm() <= 1e-12 * widest.norm());
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(no_instruction_set_writes_beside_its_cells) {
  // The lanes beside a stroke may be another thread's, so even writing them back would be a race.
  const Stencil stencil(constant_system(Advection{{1, 0.5}}), {1, 1}, 0);
  constexpr Stroke stroke{.slot = 17, .to_south = -8, .to_north = 8, .length = 2};
  const std::vector<double> in(48, 1.0);
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target | HWY_STATIC_TARGET);
    std::vector<double> out(48);
    const Stage stage{in.data(), in.data(), out.data(), 1};
    stencil.run({{&stroke, 1}, {&stage, 1}, {.plane_stride = 48}});
    hwy::SetSupportedTargetsForTest(0);
    BOOST_TEST((std::ranges::count(out, 0) == 46 && out[17] == 1 && out[18] == 1));
  }
}

BOOST_AUTO_TEST_CASE(a_batch_field_is_asked_for_many_points_and_gives_the_same_bits) {
  const Mesh mesh = line_mesh(30, 30, Role::solid);
  Problem single = ramp_reflection();
  single.source = single.exact;
  single.end_time = 0.02;
  std::size_t calls = 0;
  std::size_t points_seen = 0;
  Problem batched = single;
  batched.exact = batched.source = BatchField{[&](auto points, double time, auto values) {
    ++calls;
    points_seen += points.size();
    for (std::size_t k = 0; k < points.size(); ++k) {
      single.exact(points[k], time, values.subspan(3 * k, 3));
    }
  }};
  Simulation one(mesh, single, {1}, {.threads = 1});
  Simulation many(mesh, batched, {1}, {.threads = 1});
  one.run();
  many.run();
  BOOST_CHECK(all_coefficients(one) == all_coefficients(many));
  BOOST_CHECK(one.errors().l2 == many.errors().l2);
  BOOST_TEST(points_seen > 20 * calls);
}

BOOST_AUTO_TEST_CASE(a_resumed_run_is_identical) {
  const Mesh mesh = line_mesh(16, 30, Role::solid);
  for (const int degree : {0, 2}) {
    Simulation whole(mesh, ramp_reflection(), {degree});
    whole.advance(7);
    Simulation resumed(mesh, ramp_reflection(), {degree});
    resumed.set_coefficients(resumed.own_cells(), all_coefficients(whole));
    resumed.resume(whole.progress());
    whole.run();
    resumed.run();
    BOOST_CHECK(all_coefficients(resumed) == all_coefficients(whole));
    BOOST_CHECK(resumed.totals().supplied == whole.totals().supplied);
  }
}

BOOST_AUTO_TEST_CASE(a_mostly_solid_box_is_split_evenly) {
  const Mesh mesh = make_mesh(unit_grid(400, 400), {fluid(Rectangle{{0.1, 0.81}, {0.9, 0.83}})});
  const auto limits = split_by_work(mesh, {CellId(0), CellId(mesh.cell_count())}, 7, 1);
  for (std::size_t rank = 0; rank < 7; ++rank) {
    const auto cells = static_cast<double>(CellRange{limits[rank], limits[rank + 1]}.size());
    BOOST_TEST(std::abs(cells - 320.0 * 8 / 7) <= 1);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
