#pragma once

#include "analyse/channels.hpp"
#include "observe/solution.hpp"

namespace kerf {

/// The Fourier transform of the whole state at some frequencies, as it accumulates.
class FieldMaps {
public:
  FieldMaps(const Share& share, const Threads& threads);

  void add(const double* state, std::int64_t step, std::int64_t stride);
  /// Collective.
  void save(const Communicator& ranks, Blocks& blocks) const;
  void restore(const Blocks& blocks);
  [[nodiscard]] ComplexField field(const Solution& solution, std::size_t number,
                                   std::complex<double> reference) const;

private:
  const Share& share_;
  Threads threads_;
  Matrix parts_; ///< Columns like a state: the real and the imaginary part of each map.
};

} // namespace kerf
