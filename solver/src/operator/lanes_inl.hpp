// Arithmetic on Lanes. Highway includes it once per instruction set.

#if defined(KERF_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_LANES_INL
#undef KERF_LANES_INL
#else
#define KERF_LANES_INL
#endif

#include "operator/lanes.hpp"

#include <hwy/highway.h>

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

/// A state's planes and the work space both have a cell's numbers one block apart.
template <std::size_t Count, int Step = 1, class Places>
HWY_INLINE void gather(const double* from, const Places& places, Lanes* HWY_RESTRICT to) {
  for (std::size_t lane = 0; lane < block_width; ++lane) {
    const double* values = from + places[lane];
#pragma GCC unroll 10
    for (std::size_t k = 0; k < Count; ++k) {
      to[k].values[lane] = values[(Step > 0 ? k : Count - 1 - k) * block_width];
    }
  }
}

} // namespace kerf::HWY_NAMESPACE::lane_wise
HWY_AFTER_NAMESPACE();

#endif
