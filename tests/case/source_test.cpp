#include "solver/thread_ranks.hpp"

#include <kerf/case/case.hpp>
#include <kerf/solver/field_structure.hpp>
#include <kerf/solver/simulation.hpp>

#include <boost/test/unit_test.hpp>
#include <fmt/format.h>

#include <algorithm>
#include <atomic>
#include <cmath>

namespace kerf {
namespace {

/// Each form that the solver has for a source, on grid lines and off them.
const std::vector<std::string> source_examples{
    "'exp(-((x - 0.31)^2 + (y - 0.42)^2)/0.03^2)*cos(40*t)', 0, 0",
    "'sin(3*x + 5*y - 40*t)', 'x*t', 'cos(9*hypot(x, y) - 30*t)'",
    "0, 'x > 0.25 && x < 0.5 && y > 0.125 && y < 0.75 ? 1 + t : 0', 0",
    "'hypot(x - 0.3, y - 0.4) < 0.05 ? cos(90*x*t) : 0', 0, 'hypot(x - 0.8, y - 0.7) < 0.03'",
    "'exp(-((x - 0.3 - t)^2 + (y - 0.4)^2)/0.008^2)', 0, 0",
    "'y < 0.25 + t ? cos(9*x*t) : 0', 0, 0",
    "'sin(x*y + 90*x*t)', 0, 1"};

/// Sound round a wedge and in a hair-thin channel, which has slowed cells above degree 0.
struct SourceRun {
  SourceRun(const std::string& source, int degree, int steps = 12) {
    const int cells = degree == 0 ? 128 : 48;
    const double cfl = degree == 0 ? 0.4 : 0.05;
    input = parse_case(fmt::format(R"toml(
      grid = {{ lower = [0, 0], upper = [1, 1], cells = [{0}, {0}] }}
      shape = [{{ role = "solid", polygon = [[0.3, 0.4], [0.6, 0.3], [0.6, 0.45]] }},
               {{ role = "solid", polygon = [[0.3, 0.4001], [0.6, 0.4501], [0.5, 0.6]] }}]
      equation = {{ type = "acoustics", density = 3 }}
      solution = {{ initial = [0, 0, 0], source = [{1}] }}
      boundary.default = "wall"
      scheme = {{ degree = {2}, cfl = {3} }}
      time.end = {4})toml",
                                   cells, source, degree, cfl, steps * cfl / cells),
                       "case.toml");
    mesh = make_mesh(input, read_shapes(input));
  }

  [[nodiscard]] Simulation start(const Execution& execution = {.threads = 1}) const {
    return {*mesh, input.problem, input.scheme, execution};
  }
  /// The same values, without their structure.
  [[nodiscard]] SourceRun plain() const {
    SourceRun copy = *this;
    copy.input.problem.source = BatchField{
        [batch = *input.problem.source.target<BatchField>()](
            auto points, double time, auto values) { batch.at_points(points, time, values); }};
    return copy;
  }

  Case input;
  std::optional<Mesh> mesh;
};

Eigen::VectorXd own_coefficients(const Simulation& simulation) {
  Eigen::VectorXd values(simulation.own_cells().size() * simulation.coefficients_per_cell());
  simulation.get_coefficients(simulation.own_cells(),
                              {values.data(), values.data() + values.size()});
  return values;
}

void check_supply(const Totals& found, const Totals& expected, double scale) {
  for (std::size_t a = 0; a < 3; ++a) {
    BOOST_TEST(std::abs(found.supplied[a] - expected.supplied[a]) <= 1e-12 * scale);
  }
}

/// The message that ends a run, and the step at which it does.
std::pair<std::string, std::int64_t> failure_of(const SourceRun& run) {
  Simulation simulation = run.start({.threads = 1, .steps_per_pass = 1});
  try {
    simulation.run();
  } catch (const InputError& error) {
    return {error.what(), simulation.step()};
  }
  return {"", simulation.step()};
}

} // namespace

BOOST_AUTO_TEST_SUITE(sources)

BOOST_AUTO_TEST_CASE(structure_changes_a_run_by_rounding_only) {
  for (const std::string& source : source_examples) {
    for (int degree = 0; degree <= max_degree; ++degree) {
      BOOST_TEST_INFO_SCOPE(source << ", degree " << degree);
      const SourceRun run(source, degree, 6);
      Simulation fast = run.start();
      Simulation plain = run.plain().start();
      fast.run();
      plain.run();
      BOOST_TEST((degree == 0 || fast.setup().slowed_cells > 0));
      const double scale = own_coefficients(plain).cwiseAbs().maxCoeff();
      BOOST_TEST(scale > 0);
      // Bounds help to find the edge of a disc in a cell, so its integral differs a little.
      const double rounding = source.starts_with("'hypot") ? 1e-3 : 1e-12;
      BOOST_TEST((own_coefficients(fast) - own_coefficients(plain)).cwiseAbs().maxCoeff() <=
                 rounding * scale);
      check_supply(fast.totals(), plain.totals(), rounding / 1e-12 * scale);
      // The watch for a blow-up must allow at least as much.
      BOOST_TEST(fast.progress().data_scale >= (1 - rounding) * plain.progress().data_scale);
    }
  }
}

BOOST_AUTO_TEST_CASE(threads_blocking_and_restarts_change_no_bit_and_ranks_little) {
  for (const std::string& source : source_examples) {
    for (const int degree : {0, 1}) {
      BOOST_TEST_INFO_SCOPE(source << ", degree " << degree);
      const SourceRun run(source, degree);
      Simulation serial = run.start({.threads = 1, .steps_per_pass = 1});
      serial.run();
      const Eigen::VectorXd expected = own_coefficients(serial);

      Simulation first = run.start({.threads = 3, .steps_per_pass = 4});
      first.advance(5);
      Simulation resumed = run.start({.threads = 2, .steps_per_pass = 3});
      const Eigen::VectorXd saved = own_coefficients(first);
      resumed.set_coefficients(resumed.own_cells(), {saved.data(), saved.data() + saved.size()});
      resumed.resume(first.progress());
      resumed.run();
      BOOST_CHECK(own_coefficients(resumed) == expected);
      BOOST_CHECK(resumed.totals().supplied == serial.totals().supplied);

      Eigen::VectorXd gathered = Eigen::VectorXd::Zero(expected.size());
      std::array<Totals, 3> totals;
      const auto errors = test::on_ranks(3, [&](const test::Ranks& ranks) {
        Simulation part = run.start({.threads = 1, .steps_per_pass = 4, .ranks = ranks});
        part.run();
        const Eigen::VectorXd own = own_coefficients(part);
        std::ranges::copy(own, gathered.data() +
                                   part.own_cells().begin.value() * part.coefficients_per_cell());
        totals.at(ranks->rank()) = part.totals();
      });
      BOOST_TEST(errors == std::vector<std::string>(3));
      const double scale = expected.cwiseAbs().maxCoeff();
      BOOST_TEST((gathered - expected).cwiseAbs().maxCoeff() <= 1e-12 * scale);
      check_supply(totals[0], serial.totals(), scale);
    }
  }
}

BOOST_AUTO_TEST_CASE(only_what_does_not_separate_is_sampled_and_only_where_it_matters) {
  const auto share_sampled = [](const std::string& source) {
    SourceRun run(source, 0);
    std::atomic<std::size_t> count = 0;
    const Field field = run.input.problem.source;
    run.input.problem.source = with_structure(
        [&](Point point, double time, std::span<double> values) {
          ++count;
          field(point, time, values);
        },
        *structure_of(field));
    Simulation simulation = run.start();
    count = 0;
    simulation.run();
    return static_cast<double>(count) / static_cast<double>(run.mesh->cell_count()) /
           static_cast<double>(simulation.step());
  };
  const std::array most{0.0, 0.0, 0.0, 0.05, 0.04, 0.35, 1.0};
  for (std::size_t k = 0; k < most.size(); ++k) {
    BOOST_TEST(share_sampled(source_examples[k]) <= most[k], source_examples[k]);
  }
}

BOOST_AUTO_TEST_CASE(a_source_with_structure_takes_less_memory_and_allows_long_passes) {
  for (const std::size_t k : {0, 1, 2, 3}) {
    BOOST_TEST_INFO_SCOPE(source_examples[k]);
    const SourceRun run(source_examples[k], 3);
    BOOST_TEST(run.start().setup().bytes_per_rank < run.plain().start().setup().bytes_per_rank);
  }
  const SourceRun run(source_examples[1], 0);
  BOOST_TEST(run.start({.steps_per_pass = 8}).setup().steps_per_pass == 8);
  BOOST_TEST(run.plain().start({.steps_per_pass = 8}).setup().steps_per_pass == 1);
}

BOOST_AUTO_TEST_CASE(what_is_negligible_is_judged_in_the_fluid_and_by_component) {
  // The first two peak deep in the solid, and reach the fluid with 1e-20 of that or less.
  for (const char* source : {"'exp(-((x - 0.55)^2 + (y - 0.38)^2)/0.005^2)', 0, 0",
                             "'exp(-((x - 0.55)^2 + (y - 0.38)^2)/0.005^2 + x*t)', 0, 0",
                             "'hypot(x - t, y) < 0.1', '1e-30*(hypot(x - 0.9, y - t) < 0.1)', 0"}) {
    BOOST_TEST_INFO_SCOPE(source);
    const SourceRun run(source, 0, 1);
    Simulation fast = run.start();
    Simulation plain = run.plain().start();
    fast.run();
    plain.run();
    BOOST_TEST(plain.totals().supplied[0] > 0);
    for (std::size_t a = 0; a < 2; ++a) {
      BOOST_TEST(std::abs(fast.totals().supplied[a] - plain.totals().supplied[a]) <=
                 1e-12 * plain.totals().supplied[a]);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_value_that_is_not_finite_is_named_with_its_place_at_its_step) {
  for (const char* text : {"sqrt(0.9 - x)*sin(t)", "y > 0.9 ? sqrt(0.01 - t) : 0",
                           "t > 0.01 ? sqrt(0.9 - y)*t : 0", "max(0, 0.1 - x)*sqrt(0.01 - t)",
                           "max(0, 0.1 - x)*sqrt(0.91 - y - t)", "exp(600*x)*exp(2e4*t)"}) {
    BOOST_TEST_INFO_SCOPE(text);
    const SourceRun run(fmt::format("0, '{}', 0", text), 0);
    const auto [message, step] = failure_of(run);
    BOOST_TEST(message.find("solution.source[1]") != std::string::npos);
    BOOST_TEST(message == failure_of(run.plain()).first);
    BOOST_TEST(step == failure_of(run.plain()).second);
  }
  for (const char* hidden : {"t > 1 ? sqrt(0.9 - y) : 0", "y > 2 ? sqrt(0.01 - t) : 0"}) {
    BOOST_TEST(failure_of(SourceRun(fmt::format("0, '{}', 0", hidden), 0)).first == "", hidden);
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf
