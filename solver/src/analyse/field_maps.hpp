#pragma once

#include "analyse/cell_block.hpp"
#include "observe/solution.hpp"
#include "operator/share.hpp"

namespace kerf {

/// The Fourier transform of the whole state at some frequencies, as it accumulates.
class FieldMaps {
public:
  FieldMaps(const Share& share, const Threads& threads);

  void add(const double* state, std::int64_t step, std::int64_t stride);
  [[nodiscard]] std::vector<CellBlock> blocks();
  [[nodiscard]] ComplexField field(const Solution& solution, std::size_t number,
                                   std::complex<double> reference) const;
  void get_polynomials(const Solution& solution, std::size_t number, std::complex<double> reference,
                       std::span<std::complex<double>> coefficients) const;

private:
  const Share& share_;
  Threads threads_;
  Matrix parts_; ///< Columns like a state: the real and the imaginary part of each map.
};

} // namespace kerf
