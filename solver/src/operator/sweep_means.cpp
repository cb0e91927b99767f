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

/// The kernel is bound by its loads, and a uniform scale spares it some.
enum class Uniform : std::uint8_t { neither, potential, velocity };

/// Along x it shifts in registers, as a load across two cache lines costs more.
HWY_INLINE Cells beside(const double* own, const Place& place, std::size_t axis, std::size_t end) {
  if (axis == 1) {
    return load(own + (end == 0 ? place.south : place.north));
  }
  return end == 0 ? from_before(load(own), hn::Set(tag, own[-1]))
                  : from_after(load(own), hn::Set(tag, own[lanes]));
}

template <Uniform Scale> struct MeansKernel {
  GradedMeans medium;
  std::size_t stride;

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    const double* in = stage.in + place.at;
    const double* impedances = medium.impedances + place.at;
    const double* v_scales = medium.velocity_scales + place.at;
    const Cells impedance = load(impedances);
    const Cells v_scale =
        Scale == Uniform::velocity ? hn::Set(tag, *medium.velocity_scale) : load(v_scales);
    const Cells p_scale = Scale == Uniform::potential ? hn::Set(tag, *medium.potential_scale)
                                                      : hn::Mul(impedance, v_scale);
    const Cells pressure = hn::Mul(p_scale, load(in));
    Cells new_p = load(stage.base + place.at);
#pragma GCC unroll 2
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const std::size_t v = (1 + axis) * stride;
      const Cells velocity = hn::Mul(v_scale, load(in + v));
      Cells jumps[2]; // over these sums of impedances, the two waves that enter
      Cells sums[2];
#pragma GCC unroll 2
      for (std::size_t end = 0; end < 2; ++end) {
        const auto outer = [&](const double* own)
                               HWY_ATTR { return beside(own, place, axis, end); };
        const Cells other = outer(impedances);
        const Cells arriving =
            end == 0 ? hn::Add(outer(in), outer(in + v)) : hn::Sub(outer(in), outer(in + v));
        const Cells inwards = end == 0 ? velocity : hn::Neg(velocity);
        if constexpr (Scale == Uniform::potential) {
          jumps[end] = hn::NegMulAdd(other, inwards, hn::MulSub(p_scale, arriving, pressure));
        } else {
          const Cells scale = Scale == Uniform::velocity ? v_scale : outer(v_scales);
          jumps[end] = hn::MulSub(other, hn::MulSub(scale, arriving, inwards), pressure);
        }
        sums[end] = hn::Add(other, impedance);
      }
      const Cells rate =
          hn::Div(hn::Mul(hn::Set(tag, stage.factor * medium.per_length[axis]), p_scale),
                  hn::Mul(sums[0], sums[1])); // one division for both
      const Cells high = hn::Mul(jumps[1], sums[0]);
      new_p = hn::MulAdd(rate, hn::MulAdd(jumps[0], sums[1], high), new_p);
      place.store(
          hn::MulAdd(rate, hn::MulSub(jumps[0], sums[1], high), load(stage.base + v + place.at)),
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
