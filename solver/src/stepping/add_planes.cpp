#include "stepping/add_planes.hpp"

#include <algorithm>
#include <array>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stepping/add_planes.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, block_width> tag;
constexpr std::size_t lanes = hn::MaxLanes(tag);
using Cells = hn::Vec<decltype(tag)>;

/// The other lanes may be another thread's, so they are not even written back.
HWY_INLINE void store_lanes(Cells values, std::size_t first, std::size_t end, double* target) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
  hn::BlendedStore(values, hn::AndNot(hn::FirstN(tag, first), hn::FirstN(tag, end)), tag, target);
#else
  std::array<double, lanes> all;
  hn::StoreU(values, tag, all.data());
  std::copy(all.begin() + first, all.begin() + end, target + first);
#endif
}

template <std::size_t Count>
HWY_INLINE void add_to_plane(const Addend* addends, SlotRange slots, Addressing address,
                             double* state) {
  const std::size_t skipped = slots.begin % lanes;
  const std::size_t start = slots.begin - skipped;
  const std::size_t length = slots.end - start;
  double* plane = state + address(0, addends[0].plane);
  Cells weights[Count];
  std::array<const double*, Count> values{};
  for (std::size_t k = 0; k < Count; ++k) {
    weights[k] = hn::Set(tag, addends[k].weight);
    values[k] = addends[k].values - skipped;
  }
  const auto sum_at = [&](std::size_t offset, const double* target) HWY_ATTR {
    Cells sum = hn::LoadU(tag, target);
    for (std::size_t k = 0; k < Count; ++k) {
      sum = hn::MulAdd(weights[k], hn::LoadU(tag, values[k] + offset), sum);
    }
    return sum;
  };
  double* target = plane + address(start);
  store_lanes(sum_at(0, target), skipped, std::min(length, lanes), target);
  std::size_t offset = lanes;
  for (; offset + lanes <= length; offset += lanes) {
    target = plane + address(start + offset);
    hn::StoreU(sum_at(offset, target), tag, target);
  }
  if (offset < length) {
    target = plane + address(start + offset);
    store_lanes(sum_at(offset, target), 0, length - offset, target);
  }
}

} // namespace

void add_planes_entry(std::span<const Addend> addends, SlotRange slots, const Addressing& address,
                      double* state) {
  for (std::size_t k = 0; k < addends.size();) {
    if (k + 1 < addends.size() && addends[k + 1].plane == addends[k].plane) {
      add_to_plane<2>(&addends[k], slots, address, state);
      k += 2;
    } else {
      add_to_plane<1>(&addends[k], slots, address, state);
      k += 1;
    }
  }
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(add_planes_entry);

void add_planes(std::span<const Addend> addends, SlotRange slots, const Addressing& address,
                double* state) {
  HWY_DYNAMIC_DISPATCH(add_planes_entry)(addends, slots, address, state);
}

} // namespace kerf
#endif
