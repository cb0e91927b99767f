#pragma once

#include "support/process.hpp"

#include <boost/test/unit_test.hpp>

namespace kerf::test {

/// Runs a script in the folder, with `np`, `struct` and `wave` at hand. It must succeed.
inline void run_python(const ScratchDir& folder, const std::string& script) {
  const Outcome outcome = run({KERF_PYTHON, "-c", "import struct, wave, numpy as np\n" + script},
                              {.directory = folder.path()});
  BOOST_TEST_REQUIRE(outcome.status == 0, outcome.err);
  BOOST_TEST_MESSAGE(outcome.out);
}

} // namespace kerf::test
