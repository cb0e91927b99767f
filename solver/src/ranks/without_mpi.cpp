#include <kerf/geometry/error.hpp>
#include <kerf/solver/communicator.hpp>

#include "ranks/launcher.hpp"

namespace kerf {

std::shared_ptr<const Communicator> launched_ranks() {
  if (launched_rank_count() > 1) {
    throw InputError("this Kerf was built without MPI, so each rank would solve the whole problem "
                     "and write the same files; run it without the launcher");
  }
  return std::make_shared<Communicator>();
}

} // namespace kerf
