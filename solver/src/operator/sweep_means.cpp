// The kernel for sound in a graded medium at degree 0. There the faces are all the work, so it does
// without the traces of the higher degrees, in a third of their multiplications.

#include "operator/sweep.hpp"

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/sweep_means.cpp"
#include <hwy/foreach_target.h>

#include "operator/sweep_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {

/// The kernel is bound by the rows that it loads, and a uniform scale spares it two or three.
enum class Uniform : std::uint8_t { neither, potential, velocity };

template <Uniform Scale> struct MeansKernel {
  GradedMeans medium;
  std::size_t stride;

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    const double* in = stage.in + place.at;
    const double* impedances = medium.impedances + place.at;
    const auto v_scale = [&](std::ptrdiff_t to) HWY_ATTR {
      return Scale == Uniform::velocity ? hn::Set(tag, *medium.velocity_scale)
                                        : load(medium.velocity_scales + place.at + to);
    };
    const Cells impedance = load(impedances);
    const Cells p_scale = Scale == Uniform::potential ? hn::Set(tag, *medium.potential_scale)
                                                      : hn::Mul(impedance, v_scale(0));
    const Cells pressure = hn::Mul(p_scale, load(in));
    Cells new_p = load(stage.base + place.at);
#pragma GCC unroll 2
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::size_t v = (1 + axis) * stride;
      const std::ptrdiff_t low = axis == 0 ? -1 : place.south;
      const std::ptrdiff_t high = axis == 0 ? 1 : place.north;
      const Cells velocity = hn::Mul(v_scale(0), load(in + v));
      const auto jump = [&](std::ptrdiff_t to, Cells arriving, Cells inwards) HWY_ATTR {
        const Cells other = load(impedances + to);
        return Scale == Uniform::potential
                   ? hn::NegMulAdd(other, inwards, hn::MulSub(p_scale, arriving, pressure))
                   : hn::MulSub(other, hn::MulSub(v_scale(to), arriving, inwards), pressure);
      };
      // A wave that enters is its jump over the sum of two impedances; one division does for both.
      const Cells low_jump = jump(low, hn::Add(load(in + low), load(in + v + low)), velocity);
      const Cells high_jump =
          jump(high, hn::Sub(load(in + high), load(in + v + high)), hn::Neg(velocity));
      const Cells low_sum = hn::Add(load(impedances + low), impedance);
      const Cells high_sum = hn::Add(load(impedances + high), impedance);
      const Cells rate =
          hn::Div(hn::Mul(hn::Set(tag, stage.factor * medium.per_length[axis]), p_scale),
                  hn::Mul(low_sum, high_sum));
      const Cells from_high = hn::Mul(high_jump, low_sum);
      new_p = hn::MulAdd(rate, hn::MulAdd(low_jump, high_sum, from_high), new_p);
      place.store(hn::MulAdd(rate, hn::MulSub(low_jump, high_sum, from_high),
                             load(stage.base + v + place.at)),
                  stage.out + v);
    }
    place.store(new_p, stage.out);
  }
};

void means_entry(const GradedMeans& medium, const Sweep& sweep) {
  const std::size_t stride = sweep.address.plane_stride;
  if (medium.velocity_scale) {
    run_kernel<0>(MeansKernel<Uniform::velocity>{medium, stride}, sweep);
  } else if (medium.potential_scale) {
    run_kernel<0>(MeansKernel<Uniform::potential>{medium, stride}, sweep);
  } else {
    run_kernel<0>(MeansKernel<Uniform::neither>{medium, stride}, sweep);
  }
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(means_entry);

void sweep_graded_means(const GradedMeans& medium, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(means_entry)(medium, sweep);
}

} // namespace kerf
#endif
