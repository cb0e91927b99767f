#include "storage/halo.hpp"

#include <algorithm>

namespace kerf {

Halo::Halo(const Communicator& ranks, std::span<const CellId> limits, const Layout& layout,
           std::span<const CellId> ghosts, std::size_t planes)
    : ranks_(ranks) {
  // Cell numbers travel as doubles, which hold them exactly.
  std::vector<std::vector<double>> wanted(ranks.size());
  for (const CellId cell : ghosts) {
    const auto owner = std::ranges::upper_bound(limits, cell) - limits.begin() - 1;
    wanted[owner].push_back(static_cast<double>(cell.value()));
  }
  const std::vector<std::vector<double>> requested = ranks.all_to_all(wanted);

  const auto plan = [&](Direction& direction, int rank, const std::vector<double>& numbers) {
    if (numbers.empty()) {
      return;
    }
    direction.messages.push_back({rank, std::vector<double>(numbers.size() * planes)});
    std::vector<std::size_t>& offsets = direction.offsets.emplace_back();
    for (const double number : numbers) {
      const std::size_t slot = layout.slot(CellId(static_cast<std::size_t>(number)));
      for (std::size_t plane = 0; plane < planes; ++plane) {
        offsets.push_back(layout.addressing()(slot, plane));
      }
    }
  };
  for (int rank = 0; rank < ranks.size(); ++rank) {
    plan(incoming_, rank, wanted[rank]);
    plan(outgoing_, rank, requested[rank]);
    for (const double number : requested[rank]) {
      sent_cells_.emplace_back(static_cast<std::size_t>(number));
    }
  }
}

std::size_t Halo::received_bytes() const {
  std::size_t bytes = 0;
  for (const Communicator::Message& message : incoming_.messages) {
    bytes += message.values.size() * sizeof(double);
  }
  return bytes;
}

void Halo::start(const double* state) {
  for (std::size_t k = 0; k < outgoing_.messages.size(); ++k) {
    std::ranges::transform(outgoing_.offsets[k], outgoing_.messages[k].values.begin(),
                           [state](std::size_t offset) { return state[offset]; });
  }
  ranks_.start_exchange(outgoing_.messages, incoming_.messages);
}

void Halo::finish(double* state) {
  ranks_.finish_exchange();
  for (std::size_t k = 0; k < incoming_.messages.size(); ++k) {
    for (std::size_t value = 0; value < incoming_.offsets[k].size(); ++value) {
      state[incoming_.offsets[k][value]] = incoming_.messages[k].values[value];
    }
  }
}

} // namespace kerf
