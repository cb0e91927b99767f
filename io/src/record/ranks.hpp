#pragma once

#include <kerf/solver/communicator.hpp>

namespace kerf {

/// Collective: rank 0 does the work, and if that throws, all do.
inline void on_first_rank(const Communicator& ranks, const std::function<void()>& work) {
  ranks.together([&] {
    if (ranks.rank() == 0) {
      work();
    }
  });
}

} // namespace kerf
