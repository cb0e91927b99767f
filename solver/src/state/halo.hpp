#pragma once

#include "state/state_block.hpp"

#include <kerf/solver/communicator.hpp>

#include <span>
#include <vector>

namespace kerf {

/// Copies the values of the ghosts in all blocks from the ranks that own them.
class Halo {
public:
  /// Collective.
  Halo(const Communicator& ranks, std::span<const StateBlock> blocks);

  /// The own items of a block that other ranks read.
  [[nodiscard]] std::span<const std::size_t> sent(std::size_t block) const { return sent_[block]; }
  [[nodiscard]] std::size_t received_bytes() const;

  void start(const double* state);
  void finish(double* state);

private:
  struct Direction {
    std::vector<Communicator::Message> messages;
    std::vector<std::vector<std::size_t>> offsets; ///< In the state, of each value of each message.
  };

  const Communicator& ranks_;
  Direction outgoing_, incoming_;
  std::vector<std::vector<std::size_t>> sent_;
};

} // namespace kerf
