// What all kernels on whole cells share. Highway includes it once per instruction set.

#if defined(KERF_SWEEP_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_SWEEP_INL
#undef KERF_SWEEP_INL
#else
#define KERF_SWEEP_INL
#endif

#include "operator/sweep.hpp"

#include <hwy/highway.h>

#include <algorithm>
#include <array>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Each lane is one cell. Every cell gets the same operations wherever a stroke starts or ends, so
// the result does not depend on how the work is cut up.
constexpr hn::CappedTag<double, block_width> tag;
constexpr std::size_t lanes = hn::MaxLanes(tag);
using Cells = hn::Vec<decltype(tag)>;

HWY_INLINE Cells load(const double* values) { return hn::LoadU(tag, values); }
HWY_INLINE Cells add_scaled(Cells sum, double factor, Cells values) {
  return hn::MulAdd(hn::Set(tag, factor), values, sum);
}

/// Lane i takes what lane i + shift holds.
HWY_INLINE auto rotation(std::size_t shift) {
  const hn::RebindToSigned<decltype(tag)> numbers;
  std::array<std::int64_t, lanes> from{};
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    from[lane] = static_cast<std::int64_t>((lane + shift) % lanes);
  }
  return hn::IndicesFromVec(tag, hn::LoadU(numbers, from.data()));
}

/// What lies one lane earlier, or later, given the vector on that side.
HWY_INLINE Cells from_before(Cells own, Cells before) {
  return hn::TableLookupLanes(hn::IfThenElse(hn::FirstN(tag, lanes - 1), own, before),
                              rotation(lanes - 1));
}
HWY_INLINE Cells from_after(Cells own, Cells after) {
  return hn::TableLookupLanes(hn::IfThenElse(hn::FirstN(tag, 1), after, own), rotation(1));
}

/// One vector of cells in a stroke, with the distances in a plane to its neighbours.
struct Place {
  std::size_t at;
  std::ptrdiff_t south, north;
  std::ptrdiff_t before, after;      ///< To the cell left of the first lane, and right of the last.
  std::size_t first, end;            ///< The lanes in the stroke.
  std::size_t slot;                  ///< Of the first lane,
  std::ptrdiff_t to_south, to_north; ///< and the same distances in slots.
  bool whole = true;                 ///< All lanes are in the stroke.

  HWY_INLINE void store(Cells values, double* target) const {
    if (HWY_LIKELY(whole)) {
      hn::StoreU(values, tag, target + at);
      return;
    }
    // The other lanes may be another thread's. Without a masked store in the hardware, Highway
    // would write them back.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    const auto wanted = hn::AndNot(hn::FirstN(tag, first), hn::FirstN(tag, end));
    hn::BlendedStore(values, wanted, tag, target + at);
#else
    std::array<double, lanes> all;
    hn::StoreU(values, tag, all.data());
    std::copy(all.begin() + first, all.begin() + end, target + at + first);
#endif
  }
};

/// Asks for the block after next. A kernel jumps about in a block, which hides from the processor
/// that the blocks themselves come in order.
HWY_INLINE void prefetch(const Stage& stage, std::size_t at, std::ptrdiff_t north,
                         std::size_t block_size) {
  for (const double* values :
       std::array<const double*, 3>{stage.in + north, stage.base, stage.out}) {
    for (std::size_t k = 2 * block_size; k < 3 * block_size; k += block_width) {
      __builtin_prefetch(values + at + k, 0, 2);
    }
  }
}

/// Whether a kernel is compiled a second time for vectors that lie wholly in their stroke.
enum class Branches : std::uint8_t { kept, avoided };

// Were it inlined, the compiler would find all addresses ahead for both copies, and spill them.
template <class Kernel>
HWY_NOINLINE HWY_FLATTEN void run_on_some_lanes(const Kernel& HWY_RESTRICT kernel, Stage stage,
                                                Place place) {
  place.whole = false;
  kernel(stage, place);
}

// Everything is copied, so the compiler knows that no store changes it.
template <int Degree, Branches Stores = Branches::kept, class Kernel>
HWY_NOINLINE HWY_FLATTEN void run_kernel(const Kernel& original, const Sweep& sweep) {
  const Kernel kernel = original; // NOLINT(performance-unnecessary-copy-initialization)
  const Addressing address = sweep.address;
  const auto at = [address](std::size_t slot) { return Degree == 0 ? slot : address(slot); };
  for (const Stroke stroke : sweep.strokes) {
    if (stroke.level >= sweep.stages.size()) {
      continue;
    }
    const Stage stage = sweep.stages[stroke.level];
    const auto distance = [at](std::size_t slot, std::ptrdiff_t slots) {
      return static_cast<std::ptrdiff_t>(at(slot + slots) - at(slot));
    };
    const std::ptrdiff_t south = distance(stroke.slot, stroke.to_south);
    const std::ptrdiff_t north = distance(stroke.slot, stroke.to_north);
    const std::size_t end = stroke.slot + stroke.length;
    // The first two levels of a pass are the first to touch the three vectors.
    const bool from_memory = Degree > 0 && stroke.level < 2 && stroke.length > 16 * block_width;
    std::size_t first = stroke.slot % lanes;
    for (std::size_t slot = stroke.slot - first; slot < end; slot += lanes, first = 0) {
      if (Degree == 0 && first == 0 && stage.base == stage.in) {
        // Degree 0 is bound by its loads. Here the compiler sees that one serves `in` and `base`.
        const Stage euler{stage.in, stage.in, stage.out, stage.factor};
#pragma GCC unroll 2
        for (; slot + lanes < end; slot += lanes) {
          kernel(euler, {slot, south, north, -1, lanes, 0, lanes, slot, south, north});
        }
      }
      if (from_memory && slot % block_width == 0 && slot + 2 * block_width < end) {
        prefetch(stage, at(slot), north, address.block_stride);
      }
      Place place{at(slot), south, north, distance(slot, -1), distance(slot, lanes),
                  0,        lanes, slot,  stroke.to_south,    stroke.to_north};
      if (first > 0 || slot + lanes > end) {
        place.first = first;
        place.end = std::min(end - slot, lanes);
        place.whole = false;
        if constexpr (Stores == Branches::avoided) {
          run_on_some_lanes(original, stage, place);
          continue;
        }
      }
      kernel(stage, place);
    }
  }
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
