// What the kernels of the layers share. Highway includes it once per instruction set.

#if defined(KERF_LAYER_STAGE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_LAYER_STAGE_INL
#undef KERF_LAYER_STAGE_INL
#else
#define KERF_LAYER_STAGE_INL
#endif

#include "operator/lanes_inl.hpp"
#include "operator/layer_batches.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::layer {

using namespace lane_wise;

/// The shore has no memories.
enum class Site : std::uint8_t { layer, shore };

template <std::size_t Axis> constexpr std::size_t mode(int along, int across) {
  return Axis == 0 ? mode_index(along, across) : mode_index(across, along);
}

/// For each degree across an axis, and each vector of a batch.
template <int Degree, class Work> HWY_INLINE void for_each_line(const Work& work) {
  for (std::size_t first = 0; first < block_width; first += width) {
#pragma GCC unroll 4
    for (int across = 0; across <= Degree; ++across) {
      work(across, first);
    }
  }
}

/// The modes along one line. Each entry sums every second one from there on, at the upper end.
template <int Degree, std::size_t Axis> struct Sums {
  Part from[Degree + 3];

  HWY_INLINE Sums(const Lanes* u, int across, std::size_t first) {
    const int last = Degree - across;
    from[last + 1] = from[last + 2] = hn::Zero(tag);
#pragma GCC unroll 4
    for (int k = last; k >= 0; --k) {
      const Part scale = hn::Set(tag, legendre_ends[k]);
      const Part value = load(u[mode<Axis>(k, across)], first);
      from[k] = k + 2 <= last ? hn::MulAdd(scale, value, from[k + 2]) : hn::Mul(scale, value);
    }
  }
  [[nodiscard]] HWY_INLINE Part low() const { return hn::Sub(from[0], from[1]); }
  [[nodiscard]] HWY_INLINE Part high() const {
    return Degree > 0 ? hn::Add(from[0], from[1]) : from[0];
  }
};

/// The memories of one batch for one axis.
struct Memories {
  const Lanes* in;
  const Lanes* base;
  Lanes* out;
  const Lanes* absorption; ///< σ, then α.
  double factor;

  /// Steps one, and returns what it leaves of the rate.
  [[nodiscard]] HWY_INLINE Part take_from(Part rate, std::size_t k, std::size_t first) const {
    const Part memory = load(in[k], first);
    const Part left = hn::Sub(rate, memory);
    const Part change =
        hn::MulSub(load(absorption[0], first), left, hn::Mul(load(absorption[1], first), memory));
    store(hn::MulAdd(hn::Set(tag, factor), change, load(base[k], first)), out[k], first);
    return left;
  }
};

/// One batch in a stage.
struct BatchStage {
  const LayerBatches::Batch& terms;
  const Lanes* numbers;
  const Lanes* work;
  const Lanes* traces; ///< Its own, port by port.
  const Lanes* u;
  const Lanes* base;
  Lanes* out;
  double factor;
  std::array<Memories, 2> memories;

  HWY_INLINE void finish(Part rate, std::size_t k, std::size_t first) const {
    const Part damped = hn::NegMulAdd(load(numbers[terms.damping], first), load(u[k], first), rate);
    store(hn::MulAdd(hn::Set(tag, factor), damped, load(base[k], first)), out[k], first);
  }
};

} // namespace kerf::HWY_NAMESPACE::layer
HWY_AFTER_NAMESPACE();

#endif
