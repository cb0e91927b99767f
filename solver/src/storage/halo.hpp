#pragma once

#include "storage/layout.hpp"

#include <kerf/solver/communicator.hpp>

#include <span>
#include <vector>

namespace kerf {

/// Copies the values of ghost cells from the ranks that own them.
class Halo {
public:
  /// Collective. `limits` are those of the ranks' cell ranges; the layout must hold the ghosts.
  Halo(const Communicator& ranks, std::span<const CellId> limits, const Layout& layout,
       std::span<const CellId> ghosts, std::size_t planes);

  /// The own cells that other ranks read.
  [[nodiscard]] std::span<const CellId> sent_cells() const { return sent_cells_; }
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
  std::vector<CellId> sent_cells_;
};

} // namespace kerf
