#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace kerf {

/// A sparse matrix of square blocks, one row per cell and component. Blocks that are equal
/// up to sign are stored once, so whole cells in the band cost next to no memory.
struct BlockRows {
  static constexpr std::uint32_t no_reference = std::numeric_limits<std::uint32_t>::max();
  /// In place of a reference: the row's only block is diagonal, and its first column holds that.
  static constexpr std::uint32_t diagonal = no_reference - 1;

  /// sign · block · (x[column…] − x[reference] e₀). Subtracting the row's own mean first makes a
  /// constant state give exactly zero, which no sum of large terms divided by a tiny area would.
  struct Term {
    std::uint32_t block = 0;
    std::uint32_t column = 0;
    std::uint32_t reference = no_reference;
    float sign = 1;
  };

  /// Four terms in one, as a single wave through a face makes them: the block times a sum of two
  /// columns goes to two rows. It is listed with the later of those.
  struct WaveTerm {
    std::uint32_t block = 0;
    std::array<std::uint32_t, 2> columns{}, references{}, rows{};
    double second_column = 0; ///< Its weight; that of the first is 1.
    std::array<double, 2> row_weights{};
  };

  struct alignas(64) CacheLine {
    std::array<double, 8> values{};
  };

  /// A block goes column by column, but its rows beyond the widest vector follow the rest.
  static constexpr std::size_t head(std::size_t modes) {
    return modes == 1 ? 1 : modes <= 4 ? 4 : 8;
  }
  static constexpr std::size_t tail(std::size_t modes) { return modes > 8 ? modes - 8 : 0; }
  static constexpr std::size_t block_size(std::size_t modes) {
    return modes == 1 ? 1 : (modes * (head(modes) + tail(modes)) + 7) / 8 * 8;
  }
  static constexpr std::size_t place(std::size_t modes, std::size_t row, std::size_t column) {
    return row < head(modes) ? column * head(modes) + row
                             : modes * head(modes) + column * tail(modes) + row - head(modes);
  }

  std::size_t modes = 1;
  std::vector<std::uint32_t> starts{0}, wave_starts{0}; ///< Of each row in the two lists.
  std::vector<Term> terms{};
  std::vector<WaveTerm> wave_terms{};
  std::vector<CacheLine> lines{};

  [[nodiscard]] const double* block(std::size_t number) const {
    return reinterpret_cast<const double*>(lines.data()) + number * block_size(modes);
  }
  [[nodiscard]] std::size_t rows() const { return starts.size() - 1; }
  [[nodiscard]] std::size_t bytes() const {
    return 2 * starts.size() * sizeof(std::uint32_t) + terms.size() * sizeof(Term) +
           wave_terms.size() * sizeof(WaveTerm) + lines.size() * sizeof(CacheLine);
  }

  /// Sets the block rows [begin, end) of y to those of this matrix times x. They must be whole
  /// cells.
  void multiply(std::size_t begin, std::size_t end, const double* x, double* y) const;
};

} // namespace kerf
