#pragma once

#include <cstddef>
#include <functional>

namespace kerf {

/// A fixed number of OpenMP threads.
class Threads {
public:
  explicit Threads(int count) : count_(count) {}

  /// How many OpenMP would use.
  [[nodiscard]] static int available();
  [[nodiscard]] int count() const { return count_; }

  /// Calls `work(begin, end)` for each chunk of [0, size). The chunks do not depend on the number
  /// of threads. If any throw, the first of them in order is rethrown.
  void for_chunks(std::size_t size, std::size_t chunk,
                  const std::function<void(std::size_t, std::size_t)>& work) const;

private:
  int count_;
};

constexpr std::size_t chunk_count(std::size_t size, std::size_t chunk) {
  return (size + chunk - 1) / chunk;
}

} // namespace kerf
