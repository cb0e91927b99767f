#include "operator/block_rows.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <bit>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/block_rows.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <std::size_t Modes>
void multiply_blocks(const BlockRows& matrix, std::size_t begin, std::size_t end, const double* x,
                     double* y) {
  // A column of a block is covered by vectors, the last of which overlaps the one before it.
  constexpr hn::CappedTag<double, std::min<std::size_t>(std::bit_floor(Modes), 4)> tag;
  constexpr std::size_t lanes = hn::MaxLanes(tag);
  constexpr std::size_t vectors = (Modes + lanes - 1) / lanes;
  const auto offset = [](std::size_t vector) { return std::min(vector * lanes, Modes - lanes); };
  for (std::size_t row = begin; row < end; ++row) {
    hn::Vec<decltype(tag)> sums[vectors];
    std::fill_n(sums, vectors, hn::Zero(tag));
    for (std::size_t k = matrix.starts[row]; k < matrix.starts[row + 1]; ++k) {
      const auto [block, column, reference, sign] = matrix.terms[k];
      const double* entries = &matrix.blocks[block * Modes * Modes];
      const double mean = reference == BlockRows::no_reference ? 0 : x[reference];
#pragma GCC unroll 10
      for (std::size_t vector = 0; vector < vectors; ++vector) {
        auto product =
            hn::Mul(hn::LoadU(tag, entries + offset(vector)), hn::Set(tag, x[column] - mean));
#pragma GCC unroll 10
        for (std::size_t j = 1; j < Modes; ++j) {
          product = hn::MulAdd(hn::LoadU(tag, entries + j * Modes + offset(vector)),
                               hn::Set(tag, x[column + j]), product);
        }
        sums[vector] = hn::MulAdd(hn::Set(tag, sign), product, sums[vector]);
      }
    }
    for (std::size_t vector = 0; vector < vectors; ++vector) {
      hn::StoreU(sums[vector], tag, y + row * Modes + offset(vector));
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
