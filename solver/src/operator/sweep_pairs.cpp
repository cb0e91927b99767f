// The kernels for sound and solids. They work on the traces of a potential and a velocity, and take
// derivatives as running sums, so they never project a cell on waves.

#include "numerics/modes.hpp"
#include "operator/sweep.hpp"

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/sweep_pairs.cpp"
#include <hwy/foreach_target.h>

#include "operator/sweep_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {

using PerMode = std::array<double, 4>;

/// The modes of pressure and velocity along one line. Each entry sums every second one from there
/// on, at the cell's upper end. The rising wave is p + v, and the falling one p − v.
template <int Count> struct Line {
  Cells p[Count], v[Count];

  /// From the last mode down.
  HWY_INLINE void add(int k, Cells p_scale, Cells p_mode, Cells v_scale, Cells v_mode) {
    if (k == 0) {
      p[0] = Count > 2 ? hn::Add(p_mode, p[2 % Count]) : p_mode;
    } else {
      p[k] = k + 2 < Count ? hn::MulAdd(p_scale, p_mode, p[k + 2]) : hn::Mul(p_scale, p_mode);
    }
    v[k] = k + 2 < Count ? hn::MulAdd(v_scale, v_mode, v[k + 2]) : hn::Mul(v_scale, v_mode);
  }
  [[nodiscard]] HWY_INLINE Cells rising_out() const {
    return Count > 1 ? hn::Add(rising(0), rising(1)) : rising(0);
  }
  [[nodiscard]] HWY_INLINE Cells rising_in() const {
    return Count > 1 ? hn::Sub(rising(0), rising(1)) : rising(0);
  }
  [[nodiscard]] HWY_INLINE Cells falling_out() const {
    return Count > 1 ? hn::Sub(falling(0), falling(1)) : falling(0);
  }
  [[nodiscard]] HWY_INLINE Cells falling_in() const {
    return Count > 1 ? hn::Add(falling(0), falling(1)) : falling(0);
  }

private:
  [[nodiscard]] HWY_INLINE Cells rising(int parity) const {
    return hn::Add(p[parity % Count], v[parity % Count]);
  }
  [[nodiscard]] HWY_INLINE Cells falling(int parity) const {
    return hn::Sub(p[parity % Count], v[parity % Count]);
  }
};

/// Distances to the low neighbour, the cell itself and the high neighbour.
using Offsets = std::array<std::ptrdiff_t, 3>;

template <int Degree, std::size_t Axis> struct Reach {
  /// Interleaved planes can be loaded only in whole vectors, which are then shifted by a lane.
  static constexpr bool shifts = Degree > 0 && Axis == 0;
  static constexpr auto vector = static_cast<std::ptrdiff_t>(lanes);

  static HWY_INLINE Offsets of_cells(const Place& place) {
    return Axis == 0 ? Offsets{-1, 0, 1} : Offsets{place.to_south, 0, place.to_north};
  }
  /// Of the vectors that are loaded, in slots and in a state.
  static HWY_INLINE Offsets of_slots(const Place& place) {
    return shifts ? Offsets{-vector, 0, vector} : of_cells(place);
  }
  static HWY_INLINE Offsets in_state(const Place& place) {
    return shifts      ? Offsets{place.before + 1 - vector, 0, place.after}
           : Axis == 0 ? Offsets{-1, 0, 1}
                       : Offsets{place.south, 0, place.north};
  }
};

/// How one pair of waves moves through a cell and its two faces across an axis.
template <bool Graded> struct Passage {
  Cells rate; ///< Half the speed over the cell's width, times the stage's factor.
  /// For each face; times the share, they are its transmission and reflection.
  Cells through[2], back[2], share[2];

  /// `scale(plane, shift)` gives the potential's scale in plane `potential`, and the velocity's
  /// in 1.
  template <class Scale>
  HWY_INLINE Passage(const Scale& scale, std::size_t potential, const Offsets& cells,
                     double factor) {
    const Cells own_p = scale(potential, 0);
    const Cells own_v = scale(1, 0);
    rate = hn::Mul(hn::Set(tag, factor / 2), hn::Mul(own_p, own_v));
    if constexpr (Graded) {
      Cells sums[2];
      for (std::size_t side = 0; side < 2; ++side) {
        const Cells other_p = scale(potential, cells[2 * side]);
        const Cells other_v = scale(1, cells[2 * side]);
        const Cells harder = hn::Mul(other_p, own_v);
        const Cells softer = hn::Mul(own_p, other_v);
        sums[side] = hn::Add(harder, softer);
        through[side] = hn::Mul(hn::Add(other_p, other_p), other_v);
        back[side] = hn::Sub(harder, softer);
      }
      const Cells per_both = hn::Div(hn::Set(tag, 1), hn::Mul(sums[0], sums[1])); // one division
      share[0] = hn::Mul(per_both, sums[1]);
      share[1] = hn::Mul(per_both, sums[0]);
    }
  }

  /// By how much the wave that enters on a side differs from the cell's own.
  [[nodiscard]] HWY_INLINE Cells jump(std::size_t side, Cells arriving, Cells leaving,
                                      Cells own) const {
    if constexpr (Graded) {
      return hn::MulSub(share[side],
                        hn::MulAdd(through[side], arriving, hn::Mul(back[side], leaving)), own);
    }
    return hn::Sub(arriving, own);
  }
};

/// For the modes that differ only along `Axis`, and each degree across it, calls
/// `take(mode, weight of p, change of p, weight of v, change of v)`.
template <int Degree, std::size_t Axis, int Across = 0, class Potential, bool Graded, class Take>
HWY_INLINE void for_each_change(const Potential& potential, const double* velocity,
                                const PerMode& velocity_at_end, const Passage<Graded>& passage,
                                const Offsets& offsets, const Take& take) {
  constexpr int count = Degree + 1 - Across;
  const auto mode = [](int k) -> std::size_t {
    return Axis == 0 ? mode_index(k, Across) : mode_index(Across, k);
  };
  const auto traces = [&](std::size_t which) HWY_ATTR {
    Line<count> line;
#pragma GCC unroll 4
    for (int k = count - 1; k >= 0; --k) {
      const std::ptrdiff_t at = static_cast<std::ptrdiff_t>(mode(k) * block_width) + offsets[which];
      line.add(k, hn::Set(tag, legendre_ends[k]), potential(at, which),
               hn::Set(tag, velocity_at_end[k]), load(velocity + at));
    }
    return line;
  };
  const Line<count> own = traces(1);
  Cells rising = traces(0).rising_out();
  Cells falling = traces(2).falling_out();
  if constexpr (Reach<Degree, Axis>::shifts) { // all neighbours but one are in this same vector
    rising = from_before(own.rising_out(), rising);
    falling = from_after(own.falling_out(), falling);
  }
  const Cells left = passage.jump(0, rising, own.falling_out(), own.rising_in());
  const Cells right = passage.jump(1, falling, own.rising_out(), own.falling_in());
  const Cells sum = hn::Add(left, right);
  const Cells difference = hn::Sub(left, right);
#pragma GCC unroll 4
  for (int k = 0; k < count; ++k) {
    const double sign = k % 2 == 0 ? 1 : -1;
    const auto change = [&](Cells jump, const Cells* sums) HWY_ATTR {
      return k + 1 < count ? add_scaled(jump, -4 * sign, sums[k + 1]) : jump;
    };
    take(mode(k), hn::Mul(passage.rate, hn::Set(tag, sign * legendre_ends[k])),
         change(k % 2 == 0 ? sum : difference, own.v),
         hn::Mul(passage.rate, hn::Set(tag, sign * velocity_at_end[k])),
         change(k % 2 == 0 ? difference : sum, own.p));
  }
  if constexpr (Across < Degree) {
    for_each_change<Degree, Axis, Across + 1>(potential, velocity, velocity_at_end, passage,
                                              offsets, take);
  }
}

template <bool Graded> struct ScaleAt {
  const Pairs& pairs;
  std::size_t slot;

  HWY_INLINE Cells operator()(std::size_t plane, std::ptrdiff_t shift) const {
    return Graded ? load(pairs.planes[plane] + slot + shift) : hn::Set(tag, pairs.scales[plane]);
  }
};

struct OneComponent {
  const double* values;

  HWY_INLINE Cells operator()(std::ptrdiff_t at, std::size_t /*which*/) const {
    return load(values + at);
  }
};

template <int Degree, bool Graded> class SoundKernel {
public:
  SoundKernel(const Pairs& pairs, const Addressing& address) : pairs_(pairs) {
    for (std::size_t a = 0; a < 3; ++a) {
      means_[a] = address(0, pairs.components[a] * modes);
    }
    for (std::size_t k = 0; k < 2 * legendre_ends.size(); ++k) {
      signed_ends_[k % 2][k / 2] = pairs.signs[k % 2] * legendre_ends[k / 2];
    }
  }

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    Cells pressure[modes];
    add_axis<0>(stage, place, pressure);
    add_axis<1>(stage, place, pressure);
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);

  template <std::size_t Axis>
  HWY_INLINE void add_axis(const Stage& stage, const Place& place, Cells (&pressure)[modes]) const {
    const std::size_t p = means_[0];
    const std::size_t v = means_[1 + Axis];
    const Passage<Graded> passage(ScaleAt<Graded>{pairs_, place.slot}, 0,
                                  Reach<Degree, Axis>::of_cells(place),
                                  stage.factor * pairs_.per_length[Axis]);
    const auto take = [&](std::size_t mode, Cells p_weight, Cells p_change, Cells v_weight,
                          Cells v_change) HWY_ATTR {
      const std::size_t at = mode * block_width;
      place.store(hn::MulAdd(v_weight, v_change, load(stage.base + v + at + place.at)),
                  stage.out + v + at);
      pressure[mode] = hn::MulAdd(
          p_weight, p_change, Axis == 0 ? load(stage.base + p + at + place.at) : pressure[mode]);
      if constexpr (Axis == 1) {
        place.store(pressure[mode], stage.out + p + at);
      }
    };
    for_each_change<Degree, Axis>(OneComponent{stage.in + p + place.at}, stage.in + v + place.at,
                                  Graded ? legendre_ends : signed_ends_[Axis], passage,
                                  Reach<Degree, Axis>::in_state(place), take);
  }

  Pairs pairs_;
  std::array<std::size_t, 3> means_{};
  std::array<PerMode, 2> signed_ends_{};
};

/// The components are those of `solid_system`. Along each axis a P pair and an S pair move apart.
template <int Degree, bool Graded> class SolidKernel {
public:
  SolidKernel(const Pairs& pairs, const Addressing& address)
      : pairs_(pairs), stride_(address(0, modes)) {}

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    Cells sums[components][modes];
#pragma GCC unroll 50
    for (std::size_t k = 0; k < components * modes; ++k) {
      sums[k / modes][k % modes] = load(stage.base + plane(k) + place.at);
    }
    add_axis<0>(stage, place, sums);
    add_axis<1>(stage, place, sums);
#pragma GCC unroll 50
    for (std::size_t k = 0; k < components * modes; ++k) {
      place.store(sums[k / modes][k % modes], stage.out + plane(k));
    }
  }

private:
  static constexpr std::size_t components = 5;
  static constexpr std::size_t modes = mode_count(Degree);

  [[nodiscard]] HWY_INLINE std::size_t plane(std::size_t k) const {
    return k / modes * stride_ + k % modes * block_width;
  }

  template <std::size_t Axis>
  HWY_INLINE void add_axis(const Stage& stage, const Place& place,
                           Cells (&sums)[components][modes]) const {
    using Near = Reach<Degree, Axis>;
    const ScaleAt<Graded> scale{pairs_, place.slot};
    const double factor = stage.factor * pairs_.per_length[Axis];
    const double* in = stage.in + place.at;
    Cells of_mean[3]; // the shares of two stresses in the normal one
    Cells of_difference[3];
    for (std::size_t which = 0; which < 3; ++which) {
      const std::ptrdiff_t shift = Near::of_slots(place)[which];
      const Cells per_normal = hn::Div(hn::Set(tag, 1), scale(0, shift));
      of_mean[which] = hn::Mul(scale(2, shift), per_normal);
      of_difference[which] = hn::Mul(scale(3, shift), Axis == 0 ? per_normal : hn::Neg(per_normal));
    }
    const auto normal_stress = [&](std::ptrdiff_t at, std::size_t which) HWY_ATTR {
      return hn::MulAdd(of_mean[which], load(in + 2 * stride_ + at),
                        hn::Mul(of_difference[which], load(in + 3 * stride_ + at)));
    };
    for_each_change<Degree, Axis>(
        normal_stress, in + Axis * stride_, legendre_ends,
        Passage<Graded>(scale, 0, Near::of_cells(place), factor), Near::in_state(place),
        [&](std::size_t mode, Cells weight, Cells stress, Cells /*same*/, Cells velocity) HWY_ATTR {
          const Cells change = hn::Mul(weight, stress);
          sums[2][mode] = hn::MulAdd(of_mean[1], change, sums[2][mode]);
          sums[3][mode] = hn::MulAdd(of_difference[1], change, sums[3][mode]);
          sums[Axis][mode] = hn::MulAdd(weight, velocity, sums[Axis][mode]);
        });
    for_each_change<Degree, Axis>(
        OneComponent{in + 4 * stride_}, in + (1 - Axis) * stride_, legendre_ends,
        Passage<Graded>(scale, 3, Near::of_cells(place), factor), Near::in_state(place),
        [&](std::size_t mode, Cells weight, Cells stress, Cells /*same*/, Cells velocity) HWY_ATTR {
          sums[4][mode] = hn::MulAdd(weight, stress, sums[4][mode]);
          sums[1 - Axis][mode] = hn::MulAdd(weight, velocity, sums[1 - Axis][mode]);
        });
  }

  Pairs pairs_;
  std::size_t stride_;
};

template <int Degree, bool Graded> void sweep_medium(const Pairs& pairs, const Sweep& sweep) {
  if (pairs.solid) {
    run_kernel<Degree, Branches::avoided>(SolidKernel<Degree, Graded>(pairs, sweep.address), sweep);
  } else if constexpr (Degree > 0) {
    run_kernel<Degree, Branches::avoided>(SoundKernel<Degree, Graded>(pairs, sweep.address), sweep);
  }
}

void pairs_entry(const Pairs& pairs, int degree, const Sweep& sweep) {
  constexpr std::array uniform{sweep_medium<0, false>, sweep_medium<1, false>,
                               sweep_medium<2, false>, sweep_medium<3, false>};
  constexpr std::array graded{sweep_medium<0, true>, sweep_medium<1, true>, sweep_medium<2, true>,
                              sweep_medium<3, true>};
  (pairs.planes[0] != nullptr ? graded : uniform)[degree](pairs, sweep);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(pairs_entry);

void sweep_pairs(const Pairs& pairs, int degree, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(pairs_entry)(pairs, degree, sweep);
}

} // namespace kerf
#endif
