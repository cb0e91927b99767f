#include <kerf/solver/communicator.hpp>

#include "numerics/launcher.hpp"

namespace kerf {

std::shared_ptr<const Communicator> launched_ranks() {
  if (const auto launch = find_launch(); launch && launch->copies > 1) {
    refuse_launch(*launch, "this Kerf was built without MPI, so each rank would solve the whole "
                           "problem and write the same files; run it without the launcher");
  }
  return std::make_shared<Communicator>();
}

} // namespace kerf
