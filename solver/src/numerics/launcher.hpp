#pragma once

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <cstdlib>
#include <optional>
#include <string_view>

namespace kerf {

/// How many copies of this program a launcher says that it started, and the variable that says so.
struct Launch {
  const char* variable;
  long copies;
};

/// Slurm comes last, as it may have started only the daemons of an mpirun. Its SLURM_NTASKS is no
/// guide: a batch script has it too.
inline std::optional<Launch> find_launch() {
  for (const char* name :
       {"OMPI_COMM_WORLD_SIZE", "MV2_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (const char* value = std::getenv(name)) {
      return Launch{name, std::strtol(value, nullptr, 10)};
    }
  }
  return std::nullopt;
}

[[noreturn]] inline void refuse_launch(const Launch& launch, std::string_view cause) {
  throw InputError(
      fmt::format("a launcher started {} copies ({} says so), but {}. If each is meant "
                  "to solve a problem of its own, unset that variable",
                  launch.copies, launch.variable, cause));
}

} // namespace kerf
