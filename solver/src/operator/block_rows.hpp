#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace kerf {

/// A sparse matrix of square blocks, one row per cell and component. Blocks that are equal
/// up to sign are stored once, so whole cells in the band cost next to no memory.
struct BlockRows {
  static constexpr std::uint32_t no_reference = std::numeric_limits<std::uint32_t>::max();

  /// sign · block · (x[column…] − x[reference] e₀). Subtracting the row's own mean first makes a
  /// constant state give exactly zero, which no sum of large terms divided by a tiny area would.
  struct Term {
    std::uint32_t block = 0;
    std::uint32_t column = 0;
    std::uint32_t reference = no_reference;
    float sign = 1;
  };

  std::size_t modes = 1;
  std::vector<std::size_t> starts{0}; ///< Of each row in `terms`.
  std::vector<Term> terms{};
  std::vector<double> blocks{}; ///< Each column by column.

  [[nodiscard]] std::size_t rows() const { return starts.size() - 1; }
  [[nodiscard]] std::size_t bytes() const {
    return starts.size() * sizeof(std::size_t) + terms.size() * sizeof(Term) +
           blocks.size() * sizeof(double);
  }

  /// Sets the block rows [begin, end) of y to those of this matrix times x.
  void multiply(std::size_t begin, std::size_t end, const double* x, double* y) const;
};

} // namespace kerf
