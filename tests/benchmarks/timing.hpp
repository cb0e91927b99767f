#pragma once

#include <chrono>

namespace kerf::bench {

template <class Work> double seconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Keeps the compiler from dropping the work that led to a value.
inline void keep(double value) { [[maybe_unused]] const volatile double sink = value; }

} // namespace kerf::bench
