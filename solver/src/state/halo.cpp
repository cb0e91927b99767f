#include "state/halo.hpp"

#include <algorithm>

namespace kerf {

Halo::Halo(const Communicator& ranks, std::span<const StateBlock> blocks)
    : ranks_(ranks), sent_(blocks.size()) {
  // Pairs of block and item travel as doubles, which hold them exactly.
  std::vector<std::vector<double>> wanted(ranks.size());
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    const std::vector<std::size_t>& limits = blocks[block].limits;
    for (const std::size_t item : blocks[block].ghosts) {
      std::vector<double>& list =
          wanted[std::ranges::upper_bound(limits, item) - limits.begin() - 1];
      list.insert(list.end(), {static_cast<double>(block), static_cast<double>(item)});
    }
  }
  const std::vector<std::vector<double>> requested = ranks.all_to_all(wanted);

  const auto plan = [&](Direction& direction, int rank, const std::vector<double>& pairs) {
    std::vector<std::size_t> offsets;
    for (std::size_t k = 0; k < pairs.size(); k += 2) {
      const auto block = static_cast<std::size_t>(pairs[k]);
      const auto item = static_cast<std::size_t>(pairs[k + 1]);
      blocks[block].for_each_value(
          item, item + 1, [&](std::size_t at, std::size_t /*k*/) { offsets.push_back(at); });
      if (&direction == &outgoing_) {
        sent_[block].push_back(item);
      }
    }
    if (!offsets.empty()) {
      direction.messages.push_back({rank, std::vector<double>(offsets.size())});
      direction.offsets.push_back(std::move(offsets));
    }
  };
  ranks.together([&] {
    for (int rank = 0; rank < ranks.size(); ++rank) {
      plan(incoming_, rank, wanted[rank]);
      plan(outgoing_, rank, requested[rank]);
    }
  });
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
