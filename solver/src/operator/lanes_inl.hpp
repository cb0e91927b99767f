// Arithmetic on Lanes. Highway includes it once per instruction set.

#if defined(KERF_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_LANES_INL
#undef KERF_LANES_INL
#else
#define KERF_LANES_INL
#endif

#include "operator/lanes.hpp"

#include <hwy/highway.h>

#include <algorithm>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::lane_wise {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, block_width> tag;
constexpr std::size_t width = hn::MaxLanes(tag);
using Part = hn::Vec<decltype(tag)>;

constexpr Lanes ones{{1, 1, 1, 1, 1, 1, 1, 1}};

HWY_INLINE Part load(const Lanes& lanes, std::size_t first) {
  return hn::Load(tag, lanes.values.data() + first);
}

HWY_INLINE void store(Part part, Lanes& lanes, std::size_t first) {
  hn::Store(part, tag, lanes.values.data() + first);
}

/// Left as it is found: clearing it would cost as much as the sums.
template <std::size_t Count> union Scratch {
  HWY_INLINE Scratch() {} // NOLINT(*-use-equals-default): an implicit one would be deleted
  Lanes lanes[Count];
};

/// y += sign · factor · x.
template <std::size_t Count, int Sign = 1>
HWY_INLINE void add_scaled(const Lanes& factor, const Lanes* x, Lanes* y) {
  for (std::size_t first = 0; first < block_width; first += width) {
    const Part scale = Sign > 0 ? load(factor, first) : hn::Neg(load(factor, first));
#pragma GCC unroll 10
    for (std::size_t k = 0; k < Count; ++k) {
      store(hn::MulAdd(scale, load(x[k], first), load(y[k], first)), y[k], first);
    }
  }
}

HWY_INLINE void clear(Lanes* values, std::size_t count) {
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t first = 0; first < block_width; first += width) {
      store(hn::Zero(tag), values[k], first);
    }
  }
}

enum class Use : std::uint8_t { plain, transposed };
enum class Result : std::uint8_t { set, added };

/// y = matrix · x, lane by lane.
template <Pattern Kept, std::size_t Rows, std::size_t Columns, Use How, Result What>
HWY_INLINE void multiply(const Lanes* HWY_RESTRICT matrix, const Lanes* HWY_RESTRICT x,
                         Lanes* HWY_RESTRICT y) {
  constexpr std::size_t count = How == Use::plain ? Rows : Columns;
  for (std::size_t first = 0; first < block_width; first += width) {
    Part sums[count];
#pragma GCC unroll 10
    for (std::size_t k = 0; k < count; ++k) {
      sums[k] = What == Result::added ? load(y[k], first) : hn::Zero(tag);
    }
    static constexpr auto heights = [] {
      std::array<std::size_t, Columns> rows{};
      for (std::size_t column = 0; column < Columns; ++column) {
        rows[column] = stored_rows(Kept, Rows, column);
      }
      return rows;
    }();
    const Lanes* next = matrix;
#pragma GCC unroll 10
    for (std::size_t column = 0; column < Columns; ++column) {
#pragma GCC unroll 10
      for (std::size_t row = 0; row < Rows; ++row) {
        if (row < heights[column]) {
          const Part entry = load(*next++, first);
          if constexpr (How == Use::plain) {
            sums[row] = hn::MulAdd(entry, load(x[column], first), sums[row]);
          }
          if (How == Use::transposed || (Kept == Pattern::symmetric && row != column)) {
            sums[column % count] = hn::MulAdd(entry, load(x[row], first), sums[column % count]);
          }
        }
      }
    }
#pragma GCC unroll 10
    for (std::size_t k = 0; k < count; ++k) {
      store(sums[k], y[k], first);
    }
  }
}

/// A state's planes and the work space both have a cell's numbers one block apart. The lanes are
/// blended in registers: a vector that is stored in pieces cannot be loaded until they have landed.
template <std::size_t Count, int Step = 1, class Place>
HWY_INLINE void gather(const double* from, const std::array<Place, block_width>& places,
                       Lanes* HWY_RESTRICT to) {
  for (std::size_t first = 0; first < block_width; first += width) {
    Part parts[Count];
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < width; ++lane) {
      const double* values = from + places[first + lane];
      const auto later = hn::Ge(hn::Iota(tag, 0), hn::Set(tag, static_cast<double>(lane)));
#pragma GCC unroll 10
      for (std::size_t k = 0; k < Count; ++k) {
        const Part value = hn::Set(tag, values[(Step > 0 ? k : Count - 1 - k) * block_width]);
        parts[k] = lane == 0 ? value : hn::IfThenElse(later, value, parts[k]);
      }
    }
#pragma GCC unroll 10
    for (std::size_t k = 0; k < Count; ++k) {
      store(parts[k], to[k], first);
    }
  }
}

template <std::size_t Count, class Place>
HWY_INLINE void gather(const double* from, const Link<Place>& link, Lanes* HWY_RESTRICT to) {
  const double* early = from + link.places.front();
  if (link.split == block_width) {
    for (std::size_t at = 0; at < Count * block_width; at += width) {
      store(hn::LoadU(tag, early + at), to[at / block_width], at % block_width);
    }
    return;
  }
  if (link.split == 0) {
    gather<Count>(from, link.places, to);
    return;
  }
  const double* late = from + link.places.back() - (block_width - 1);
  for (std::size_t first = 0; first < block_width; first += width) {
    const auto is_early = hn::FirstN(tag, std::max<std::size_t>(link.split, first) - first);
#pragma GCC unroll 10
    for (std::size_t k = 0; k < Count; ++k) {
      const std::size_t at = k * block_width + first;
      store(hn::IfThenElse(is_early, hn::LoadU(tag, early + at), hn::LoadU(tag, late + at)), to[k],
            first);
    }
  }
}

} // namespace kerf::HWY_NAMESPACE::lane_wise
HWY_AFTER_NAMESPACE();

#endif
