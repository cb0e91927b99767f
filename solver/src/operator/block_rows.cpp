#include "operator/block_rows.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <array>
#include <span>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/block_rows.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Some rows of a block's columns, in vectors.
template <std::size_t Rows> struct RowVectors {
  static constexpr hn::CappedTag<double, std::max<std::size_t>(Rows, 1)> tag{};
  static constexpr std::size_t lanes = hn::MaxLanes(tag);
  static constexpr std::size_t count = Rows / lanes;
  hn::Vec<decltype(tag)> vectors[std::max<std::size_t>(count, 1)];

  HWY_INLINE RowVectors() { std::fill_n(vectors, count, hn::Zero(tag)); }

  /// Adds factor · block · x, with `first` in place of x[0].
  template <std::size_t Modes>
  HWY_INLINE void add(double factor, const double* block, double first, const double* x) {
#pragma GCC unroll 8
    for (std::size_t k = 0; k < count; ++k) {
      auto product = hn::Mul(hn::LoadU(tag, block + k * lanes), hn::Set(tag, first));
#pragma GCC unroll 10
      for (std::size_t j = 1; j < Modes; ++j) {
        product =
            hn::MulAdd(hn::LoadU(tag, block + j * Rows + k * lanes), hn::Set(tag, x[j]), product);
      }
      vectors[k] = hn::MulAdd(hn::Set(tag, factor), product, vectors[k]);
    }
  }

  HWY_INLINE void store(double* y) const {
    for (std::size_t k = 0; k < count; ++k) {
      hn::StoreU(vectors[k], tag, y + k * lanes);
    }
  }
};

template <std::size_t Modes> class BlockSum {
public:
  HWY_INLINE BlockSum() {
  } // NOLINT(*-use-equals-default): an implicit one lacks the instruction set
  HWY_INLINE void add(double factor, const double* block, double first, const double* x) {
    head_.template add<Modes>(factor, block, first, x);
    tail_.template add<Modes>(factor, block + Modes * head, first, x);
  }
  [[nodiscard]] HWY_INLINE auto values() const {
    std::array<double, head + BlockRows::tail(Modes)> all;
    head_.store(all.data());
    tail_.store(all.data() + head);
    return all;
  }

private:
  static constexpr std::size_t head = BlockRows::head(Modes);
  RowVectors<head> head_;
  RowVectors<BlockRows::tail(Modes)> tail_;
};

template <std::size_t Modes>
HWY_INLINE void add_wave_term(const BlockRows::WaveTerm& term, const double* block,
                              const double* HWY_RESTRICT x, double* HWY_RESTRICT y) {
  const double* one = x + term.columns[0];
  const double* other = x + term.columns[1];
  std::array<double, Modes> wave;
  for (std::size_t j = 0; j < Modes; ++j) {
    wave[j] = one[j] + term.second_column * other[j];
  }
  BlockSum<Modes> sum;
  sum.add(1, block,
          (*one - x[term.references[0]]) + term.second_column * (*other - x[term.references[1]]),
          wave.data());
  const auto values = sum.values();
  for (std::size_t k = 0; k < 2; ++k) {
    const double weight = term.row_weights[k];
    double* row = y + term.rows[k] * Modes;
    for (std::size_t j = 0; j < Modes; ++j) {
      row[j] += weight * values[j];
    }
  }
}

template <std::size_t Modes>
void multiply_blocks(const BlockRows& matrix, std::size_t begin, std::size_t end,
                     const double* HWY_RESTRICT x, double* HWY_RESTRICT y) {
  const double* blocks = matrix.block(0);
  constexpr std::size_t size = BlockRows::block_size(Modes);
  for (std::size_t row = begin; row < end; ++row) {
    const std::span terms(matrix.terms.data() + matrix.starts[row],
                          matrix.terms.data() + matrix.starts[row + 1]);
    if (Modes > 1 && terms.size() == 1 && terms[0].reference == BlockRows::diagonal) {
      const double* block = blocks + terms[0].block * size;
      for (std::size_t j = 0; j < Modes; ++j) {
        y[row * Modes + j] = block[BlockRows::place(Modes, j, 0)] * x[terms[0].column + j];
      }
      continue;
    }
    BlockSum<Modes> sum;
    for (const auto [block, column, reference, sign] : terms) {
      const double mean = reference == BlockRows::no_reference ? 0 : x[reference];
      sum.add(sign, blocks + block * size, x[column] - mean, x + column);
    }
    std::copy_n(sum.values().begin(), Modes, y + row * Modes);
    for (std::size_t k = matrix.wave_starts[row]; Modes > 1 && k < matrix.wave_starts[row + 1];
         ++k) {
      add_wave_term<Modes>(matrix.wave_terms[k], blocks + matrix.wave_terms[k].block * size, x, y);
    }
  }
}

void multiply_block_rows(const BlockRows& matrix, std::size_t begin, std::size_t end,
                         const double* x, double* y) {
  switch (matrix.modes) {
  case mode_count(0):
    return multiply_blocks<mode_count(0)>(matrix, begin, end, x, y);
  case mode_count(1):
    return multiply_blocks<mode_count(1)>(matrix, begin, end, x, y);
  case mode_count(2):
    return multiply_blocks<mode_count(2)>(matrix, begin, end, x, y);
  default:
    return multiply_blocks<mode_count(3)>(matrix, begin, end, x, y);
  }
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(multiply_block_rows);

void BlockRows::multiply(std::size_t begin, std::size_t end, const double* x, double* y) const {
  HWY_DYNAMIC_DISPATCH(multiply_block_rows)(*this, begin, end, x, y);
}

} // namespace kerf
#endif
