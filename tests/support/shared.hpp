#pragma once

#include "support/files.hpp"

#include <boost/test/unit_test.hpp>

namespace kerf::test {

/// Marks a test or suite that reads ../shared: `BOOST_AUTO_TEST_CASE(name, needs_shared())`.
/// Give its program NEEDS_SHARED in `kerf_test`, and ctest shows it as skipped without that folder.
inline boost::unit_test::decorator::collector_t& needs_shared() {
  const auto is_there = [](boost::unit_test::test_unit_id /*test*/) {
    return boost::test_tools::assertion_result(std::filesystem::is_directory(shared_dir()));
  };
  return *boost::unit_test::label("shared") * boost::unit_test::precondition(+is_there);
}

} // namespace kerf::test
