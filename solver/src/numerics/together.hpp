#pragma once

#include <kerf/solver/communicator.hpp>

#include <optional>

namespace kerf {

/// Collective. Makes something on every rank, with no collective call, or throws on all.
template <class Make> auto make_together(const Communicator& ranks, const Make& make) {
  std::optional<decltype(make())> made;
  ranks.together([&] { made.emplace(make()); });
  return *std::move(made);
}

} // namespace kerf
