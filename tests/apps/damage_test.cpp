// Damage that HDF5's own checksums pass: a chunk wiped or replaced together with its checksum.

#include "solve.hpp"
#include "support/shared.hpp"

namespace kerf::test {
namespace {

/// Its state fills two chunks.
Arguments wide_pulse() {
  return test_case("pulse") + set({"grid.cells=[128,128]", "time.end=0.05", "output.frames=1",
                                   "output.vtu=false", "output.checkpoints=2"});
}

Arguments restart_from(const std::string& file) {
  return {"--set", "output.directory=", "--restart", file};
}

} // namespace

BOOST_FIXTURE_TEST_SUITE(damage, Workplace)

BOOST_AUTO_TEST_CASE(to_any_chunk_of_a_checkpoint_is_refused) {
  const Arguments pulse = wide_pulse() + set({"output.monitor=true"});
  report(pulse);
  const auto copies = inspect({"wiped_copies", "out/checkpoint-0001.h5"});
  BOOST_TEST(copies.size() >= 20U);
  for (const std::string copy : copies) {
    check_failure(solve(pulse + restart_from(copy)), 2, {copy, "damaged"});
  }
  BOOST_TEST(inspect({"with_chunk_of", "out/checkpoint-0002.h5", "out/checkpoint-0001.h5"}) == 2);
  check_failure(solve(pulse + restart_from("out/checkpoint-0002.h5")), 2, {"damaged", "digest"});
}

BOOST_AUTO_TEST_CASE(to_part_of_a_state_without_a_digest_shows_in_its_mass) {
  report(wide_pulse());
  BOOST_TEST(inspect({"without_digests", "out/checkpoint-0001.h5"}).get<int>() > 0);
  report(wide_pulse() + restart_from("out/checkpoint-0001.h5"));
  const auto copies = inspect({"wiped_copies", "out/checkpoint-0001.h5", "coefficients"});
  BOOST_TEST(copies.size() == 4U);
  for (const std::string copy : copies) {
    check_failure(solve(wide_pulse() + restart_from(copy)), 2, {copy, "damaged"});
  }
}

BOOST_AUTO_TEST_CASE(to_a_released_state_without_mass_shows_in_its_energy) {
  const auto copies = inspect({"wiped_copies", released_dir() / "disc.h5", "coefficients"});
  BOOST_TEST(copies.size() == 2U);
  for (const std::string copy : copies) {
    check_failure(solve({released_dir() / "disc.toml", "--restart", copy}), 2, {copy, "damaged"});
  }
}

BOOST_AUTO_TEST_CASE(to_a_whole_released_state_is_refused, needs_shared()) {
  const std::filesystem::path faults = shared_dir() / "faults";
  check_failure(solve({faults / "zeroed-chunk.toml", "--restart", faults / "zeroed-chunk.h5"}), 2,
                {"zeroed-chunk.h5", "damaged", "all zeros"});
  BOOST_TEST(list(".") == "");
}

BOOST_AUTO_TEST_CASE(to_any_chunk_of_a_mesh_is_refused) {
  const std::string released = released_dir() / "mesh.h5";
  BOOST_TEST_REQUIRE(run({KERF_MESH, released, "-o", "new.h5"}, launch()).status == 0);
  for (const std::string& file : {released, std::string("new.h5")}) {
    const auto copies = inspect({"wiped_copies", file});
    BOOST_TEST(copies.size() >= 50U);
    for (const std::string copy : copies) {
      check_failure(run({KERF_MESH, copy}, launch()), 2, {copy, "damaged"});
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
