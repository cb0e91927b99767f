// The kernel for sound in a graded medium at degree 0. There the faces are all the work, so it does
// without the traces of the higher degrees, in half their operations.

#include "operator/sweep.hpp"

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/sweep_means.cpp"
#include <hwy/foreach_target.h>

#include "operator/sweep_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {

struct GradedMeans {
  const double* p_scales;
  const double* v_scales;
  std::size_t stride;
  std::array<double, 2> per_length;

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    const double* in = stage.in + place.at;
    const Cells p_scale = load(p_scales + place.at);
    const Cells v_scale = load(v_scales + place.at);
    const Cells pressure = hn::Mul(p_scale, load(in));
    const Cells speed = hn::Mul(p_scale, v_scale);
    Cells new_p = load(stage.base + place.at);
#pragma GCC unroll 2
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::size_t v = (1 + axis) * stride;
      const Cells velocity = hn::Mul(v_scale, load(in + v));
      Cells jumps[2]; // over these sums, the strengths of the two waves that enter
      Cells sums[2];
#pragma GCC unroll 2
      for (std::size_t side = 0; side < 2; ++side) {
        const std::ptrdiff_t to = axis == 0   ? (side == 0 ? -1 : 1)
                                  : side == 0 ? place.south
                                              : place.north;
        const Cells other_p = load(p_scales + place.at + to);
        const Cells other_v = load(v_scales + place.at + to);
        const Cells arriving = side == 0 ? hn::Add(load(in + to), load(in + v + to))
                                         : hn::Sub(load(in + to), load(in + v + to));
        const Cells pushed = hn::Mul(other_v, hn::MulSub(other_p, arriving, pressure));
        jumps[side] = side == 0 ? hn::NegMulAdd(other_p, velocity, pushed)
                                : hn::MulAdd(other_p, velocity, pushed);
        sums[side] = hn::MulAdd(other_p, v_scale, hn::Mul(p_scale, other_v));
      }
      const Cells rate = hn::Div(hn::Mul(hn::Set(tag, stage.factor * per_length[axis]), speed),
                                 hn::Mul(sums[0], sums[1]));
      const Cells high = hn::Mul(jumps[1], sums[0]);
      new_p = hn::MulAdd(rate, hn::MulAdd(jumps[0], sums[1], high), new_p);
      place.store(
          hn::MulAdd(rate, hn::MulSub(jumps[0], sums[1], high), load(stage.base + v + place.at)),
          stage.out + v);
    }
    place.store(new_p, stage.out);
  }
};

void means_entry(const Pairs& pairs, const Sweep& sweep) {
  run_kernel<0>(
      GradedMeans{pairs.planes[0], pairs.planes[1], sweep.address.plane_stride, pairs.per_length},
      sweep);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(means_entry);

void sweep_graded_means(const Pairs& pairs, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(means_entry)(pairs, sweep);
}

} // namespace kerf
#endif
