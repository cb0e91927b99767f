#pragma once

#include <cstdlib>

namespace kerf {

/// How many ranks a launcher started, by the variables it sets; 0 without one. A launcher that does
/// not tell the number counts as one.
inline long launched_rank_count() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    if (const char* value = std::getenv(name)) {
      return std::strtol(value, nullptr, 10);
    }
  }
  return std::getenv("PMIX_RANK") != nullptr ? 1 : 0;
}

} // namespace kerf
