#include "storage/hdf5.hpp"
#include "support/files.hpp"

#include <kerf/case/run.hpp>

#include <boost/test/unit_test.hpp>
#include <nlohmann/json.hpp>

namespace kerf::test {
namespace {

/// The stored blocks but the springs, whose unknowns are others now, must have arrived as they are.
void check_blocks(const storage::Hdf5Reader& file, const Simulation& simulation) {
  const Progress progress = simulation.progress();
  for (const std::string& name : file.read_texts("block_names")) {
    const auto stored = file.read<double>("blocks/" + name, file.extents("blocks/" + name));
    BOOST_TEST((name == "springs" || progress.blocks.at(name) == stored), name);
  }
}

/// Restarts NAME.toml from NAME.h5, checks that all of the state arrived, and runs to the end.
RunResult continued(const std::string& name) {
  const std::filesystem::path checkpoint = released_dir() / (name + ".h5");
  CaseRun run(read_case(released_dir() / (name + ".toml")), {.restart = checkpoint});
  const Simulation& simulation = run.simulation();

  const storage::Hdf5Reader file(checkpoint, {"kerf-checkpoint", "checkpoint", 2});
  std::vector<double> state(simulation.own_cells().size() * simulation.coefficients_per_cell());
  simulation.get_coefficients(simulation.own_cells(), state);
  BOOST_TEST((!simulation.problem().properties.empty() || // working variables may then change
              state == file.read<double>("coefficients", file.extents("coefficients"))));
  BOOST_TEST(simulation.time() == file.number<double>("time"));
  if (file.version() >= 2) {
    check_blocks(file, simulation);
  }

  RunResult result = run.finish();
  BOOST_TEST(result.first_step > 0);
  BOOST_TEST(result.first_step < result.setup.steps);
  BOOST_TEST(result.end_time == simulation.problem().end_time);
  return result;
}

nlohmann::json released_report(const std::string& name) {
  return nlohmann::json::parse(std::ifstream(released_dir() / (name + ".json")));
}

void check_balances(const RunResult& result) {
  BOOST_TEST(result.monitor.value().mass_defect() < 1e-12);
  BOOST_TEST(result.monitor.value().energy_growth() <= 0);
}

} // namespace

BOOST_AUTO_TEST_SUITE(released_checkpoints)

BOOST_AUTO_TEST_CASE(continue_on_a_slanted_floor) {
  const RunResult rest = continued("floor");
  const RunResult whole = run_case(read_case(released_dir() / "floor.toml"));
  // Not to the bit: a later release may tune the scheme.
  BOOST_TEST(rest.errors.value().l2[0] == whole.errors.value().l2[0],
             boost::test_tools::tolerance(0.05));
  BOOST_TEST(rest.monitor.value().mass_defect() < 1e-12);
}

BOOST_AUTO_TEST_CASE(continue_on_a_curve_at_degree_3) {
  const RunResult rest = continued("disc");
  const std::vector<double> recorded = released_report("disc")["error"]["l2"];
  // The errors are 6e-6, so the solution is then the recorded one to about 3e-7.
  BOOST_TEST(rest.errors.value().l2 == recorded, boost::test_tools::tolerance(0.05)
                                                     << boost::test_tools::per_element());
  check_balances(rest);
}

BOOST_AUTO_TEST_CASE(continue_with_cells_that_were_dropped) {
  const nlohmann::json recorded = released_report("channel");
  BOOST_TEST(recorded["dropped_cells"].get<int>() > 0);
  const RunResult rest = continued("channel");
  BOOST_TEST(rest.setup.steps == recorded["steps"].get<std::int64_t>());
  check_balances(rest);
  // The release lost 1% of it.
  BOOST_TEST(rest.monitor.value().last_energy > 0.95 * rest.monitor.value().initial_energy);
}

BOOST_AUTO_TEST_CASE(continue_with_split_corners_and_springs) {
  const nlohmann::json recorded = released_report("corner");
  BOOST_TEST(recorded["collar_cells"].get<int>() > 0);
  const RunResult rest = continued("corner");
  const std::vector<double> highest = recorded["monitor"]["max"];
  BOOST_TEST(rest.monitor.value().max == highest, boost::test_tools::tolerance(0.01)
                                                      << boost::test_tools::per_element());
  check_balances(rest);
}

BOOST_AUTO_TEST_CASE(springs_keep_their_pull) {
  // The springs of a run from the start pull nearly as the stored ones did, though they are
  // stiffer.
  for (const std::string name : {"corner", "garden"}) {
    const Case input = read_case(released_dir() / (name + ".toml"));
    CaseRun restarted(input, {.restart = released_dir() / (name + ".h5")});
    CaseRun whole(input);
    whole.simulation().advance(restarted.simulation().step());
    const auto springs_of = [](CaseRun& run) -> Eigen::ArrayXd {
      const std::vector<double> values = run.simulation().progress().blocks.at("springs");
      return Eigen::Map<const Eigen::ArrayXd>(values.data(), std::ssize(values));
    };
    const Eigen::ArrayXd migrated = springs_of(restarted);
    const Eigen::VectorXd own = (migrated != 0).select(springs_of(whole), 0);
    BOOST_TEST(own.normalized().dot(migrated.matrix().normalized()) > 0.8, name);
  }
}

BOOST_AUTO_TEST_CASE(continue_with_layers_linings_and_answers) {
  const nlohmann::json probe = released_report("garden")["response"]["probes"]["behind"];
  const Eigen::MatrixXcd found = continued("garden").answers.value().probes.front();
  for (Eigen::Index k = 0; k < found.rows(); ++k) {
    const std::complex<double> recorded(probe[k][0][0].get<double>(), probe[k][0][1].get<double>());
    BOOST_TEST(std::abs(found(k, 0) - recorded) < 0.02 * std::abs(recorded));
  }
}

BOOST_AUTO_TEST_CASE(continue_where_hosts_and_the_mesh_would_now_be_others) {
  const Case input = read_case(released_dir() / "rock.toml");
  CaseRun run(input, {.restart = released_dir() / "rock.h5"});
  const Simulation& simulation = run.simulation();
  const nlohmann::json recorded = released_report("rock-means");
  BOOST_REQUIRE(simulation.mesh().cell_count() == recorded.size());
  BOOST_TEST(CaseRun(input).simulation().mesh().cell_count() > recorded.size());
  for (const CellId cell : simulation.mesh().cells()) {
    std::array<double, 5> mean{};
    simulation.mean(cell, mean);
    for (std::size_t k = 0; k < mean.size(); ++k) {
      BOOST_TEST(std::abs(mean[k] - recorded[cell.value()][k].get<double>()) < 1e-11);
    }
  }
  continued("rock");
}

BOOST_AUTO_TEST_CASE(continue_from_a_state_of_zeros) {
  continued("silence");
  continued("gone");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
