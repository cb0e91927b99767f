// The kernel for layers of sound, which stays in registers. Highway includes it once per
// instruction set.

#if defined(KERF_LAYER_SOUND_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_LAYER_SOUND_INL
#undef KERF_LAYER_SOUND_INL
#else
#define KERF_LAYER_SOUND_INL
#endif

#include "operator/layer_stage_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::layer {

template <int Degree, Site Where> class SoundKernel {
public:
  explicit SoundKernel(const LayerBatches& /*layers*/) {}

  template <std::size_t Axis> HWY_INLINE void show(const Lanes* u, Lanes* traces) const {
    for_each_line<Degree>([&](int across, std::size_t first) HWY_ATTR {
      const Sums<Degree, Axis> p(u, across, first);
      const Sums<Degree, Axis> v(u + (1 + Axis) * modes, across, first);
      store(hn::Sub(p.low(), v.low()), traces[2 * Axis * points + across], first);
      store(hn::Add(p.high(), v.high()), traces[(2 * Axis + 1) * points + across], first);
    });
  }

  HWY_INLINE void update(const BatchStage& batch) const {
    Scratch<modes> pressure;
    Where == Site::layer&& batch.terms.axes[0].absorption
        ? add_axis<0, true>(batch, pressure.lanes)
        : add_axis<0, false>(batch, pressure.lanes);
    Where == Site::layer&& batch.terms.axes[1].absorption
        ? add_axis<1, true>(batch, pressure.lanes)
        : add_axis<1, false>(batch, pressure.lanes);
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t points = Degree + 1;

  template <std::size_t Axis, bool Absorbs>
  HWY_INLINE void add_axis(const BatchStage& batch, Lanes* pressure) const {
    const LayerBatches::Axis& terms = batch.terms.axes[Axis];
    const Lanes* factors = batch.numbers + terms.sound;
    Scratch<points> arriving[2];
    gather<points>(batch.work->values.data(), terms.ends[0].outer, arriving[0].lanes);
    gather<points>(batch.work->values.data(), terms.ends[1].outer, arriving[1].lanes);
    for_each_line<Degree>([&](int across, std::size_t first) HWY_ATTR {
      const Sums<Degree, Axis> p(batch.u, across, first);
      const Sums<Degree, Axis> v(batch.u + (1 + Axis) * modes, across, first);
      const auto flux = [&](std::size_t end, Part own_p, Part own_v) HWY_ATTR {
        const Lanes* of = factors + 1 + 3 * end;
        return hn::MulAdd(
            load(of[0], first), own_p,
            hn::MulAdd(load(of[1], first), own_v,
                       hn::Mul(load(of[2], first), load(arriving[end].lanes[across], first))));
      };
      const Part low = flux(0, p.low(), v.low());
      const Part high = flux(1, p.high(), v.high());
      const Part jumps[2]{hn::Add(low, high), hn::Sub(low, high)};
#pragma GCC unroll 4
      for (int k = 0; k <= Degree - across; ++k) {
        const std::size_t at = mode<Axis>(k, across);
        const double sign = k % 2 == 0 ? 1 : -1;
        const auto rate = [&](Part jump, Part others, std::size_t memory) HWY_ATTR {
          const Part speed = hn::Mul(hn::Set(tag, 2 * sign), load(factors[0], first));
          const Part whole =
              hn::Mul(hn::Set(tag, sign * legendre_ends[k]),
                      k < Degree - across ? hn::NegMulAdd(speed, others, jump) : jump);
          return Absorbs ? batch.memories[Axis].take_from(whole, memory, first) : whole;
        };
        const Part of_p = rate(jumps[k % 2], v.from[k + 1], at);
        batch.finish(rate(jumps[1 - k % 2], p.from[k + 1], modes + at), (1 + Axis) * modes + at,
                     first);
        if constexpr (Axis == 0) {
          store(of_p, pressure[at], first);
        } else {
          batch.finish(hn::Add(load(pressure[at], first), of_p), at, first);
        }
      }
    });
  }
};

} // namespace kerf::HWY_NAMESPACE::layer
HWY_AFTER_NAMESPACE();

#endif
