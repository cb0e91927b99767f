#pragma once

#include "support/process.hpp"

#include <utility>

namespace kerf::test {

/// Shared memory between the ranks, and only the loopback device for the launcher's own channel.
inline Command mpirun(int ranks) {
  Command command{
      KERF_MPIEXEC, "-n",  std::to_string(ranks), "--oversubscribe", "--allow-run-as-root",
      "--bind-to",  "none"};
  for (const auto& [name, value] : {std::pair{"btl", "self,vader"},
                                    {"pml", "ob1"},
                                    {"btl_vader_single_copy_mechanism", "none"},
                                    {"oob_tcp_if_include", "lo"},
                                    {"plm", "isolated"},
                                    {"mpi_yield_when_idle", "1"}}) {
    command.insert(command.end(), {"--mca", name, value});
  }
  return command;
}

} // namespace kerf::test
