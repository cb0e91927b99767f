// The kernels for layers of sound and of solids, whose waves along an axis are pairs of a potential
// and a velocity. Highway includes it once per instruction set.

#if defined(KERF_LAYER_PAIRS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_LAYER_PAIRS_INL
#undef KERF_LAYER_PAIRS_INL
#else
#define KERF_LAYER_PAIRS_INL
#endif

#include "operator/layer_stage_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::layer {

/// The pair of one row of the traces, among `Rows`. It stays in registers.
template <int Degree, std::size_t Axis, std::size_t Row, std::size_t Rows> struct Pair {
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t points = Degree + 1;

  const Lanes* potential;
  const Lanes* velocity;

  HWY_INLINE void show(Lanes* traces) const {
    Lanes* low = traces + (2 * Axis * Rows + Row) * points;
    for_each_line<Degree>([&](int across, std::size_t first) HWY_ATTR {
      const Sums<Degree, Axis> p(potential, across, first);
      const Sums<Degree, Axis> v(velocity, across, first);
      store(hn::Sub(p.low(), v.low()), low[across], first);
      store(hn::Add(p.high(), v.high()), low[Rows * points + across], first);
    });
  }

  /// Calls `take(mode, first lane, rate of the potential, rate of the velocity)`.
  template <Site Where, class Take>
  HWY_INLINE void for_each_rate(const BatchStage& batch, const Take& take) const {
    Where == Site::layer&& batch.terms.axes[Axis].absorption ? find_rates<true>(batch, take)
                                                             : find_rates<false>(batch, take);
  }

  template <bool Absorbs, class Take>
  HWY_INLINE void find_rates(const BatchStage& batch, const Take& take) const {
    const LayerBatches::Axis& terms = batch.terms.axes[Axis];
    const Lanes* factors = batch.numbers + terms.pairs + Row * LayerBatches::factors_of_pair;
    Scratch<points> arriving[2];
    gather<points>(batch.work[Row * points].values.data(), terms.ends[0].outer, arriving[0].lanes);
    gather<points>(batch.work[Row * points].values.data(), terms.ends[1].outer, arriving[1].lanes);
    for_each_line<Degree>([&](int across, std::size_t first) HWY_ATTR {
      const Sums<Degree, Axis> p(potential, across, first);
      const Sums<Degree, Axis> v(velocity, across, first);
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
          return Absorbs ? batch.memories[Axis].take_from(whole, memory * modes + at, first)
                         : whole;
        };
        const Part of_p = rate(jumps[k % 2], v.from[k + 1], 2 * Row);
        take(at, first, of_p, rate(jumps[1 - k % 2], p.from[k + 1], 2 * Row + 1));
      }
    });
  }
};

template <int Degree, Site Where> class SoundKernel {
public:
  explicit SoundKernel(const LayerBatches& /*layers*/) {}

  template <std::size_t Axis>
  HWY_INLINE void show(const Lanes* u, const Lanes* /*shares*/, Lanes* traces) const {
    pair<Axis>(u).show(traces);
  }

  HWY_INLINE void update(const BatchStage& batch) const {
    Scratch<modes> pressure;
    pair<0>(batch.u).template for_each_rate<Where>(
        batch, [&](std::size_t at, std::size_t first, Part of_p, Part of_v) HWY_ATTR {
          store(of_p, pressure.lanes[at], first);
          batch.finish(of_v, modes + at, first);
        });
    pair<1>(batch.u).template for_each_rate<Where>(
        batch, [&](std::size_t at, std::size_t first, Part of_p, Part of_v) HWY_ATTR {
          batch.finish(hn::Add(load(pressure.lanes[at], first), of_p), at, first);
          batch.finish(of_v, 2 * modes + at, first);
        });
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);

  template <std::size_t Axis> static HWY_INLINE Pair<Degree, Axis, 0, 1> pair(const Lanes* u) {
    return {u, u + (1 + Axis) * modes};
  }
};

/// The components are those of `solid_system`. The P pair comes first, and then the S pair.
template <int Degree, Site Where> class SolidKernel {
public:
  explicit SolidKernel(const LayerBatches& /*layers*/) {}

  template <std::size_t Axis>
  HWY_INLINE void show(const Lanes* u, const Lanes* shares, Lanes* traces) const {
    Scratch<modes> normal;
    p_pair<Axis>(u, shares, normal.lanes).show(traces);
    s_pair<Axis>(u).show(traces);
  }

  HWY_INLINE void update(const BatchStage& batch) const {
    const Lanes* shares = batch.numbers + batch.terms.shares;
    Scratch<modes> normal;
    Scratch<modes> along_x[2][2]; // by pair: the rates of its stress and of its velocity
    const auto keep_in = [](Scratch<modes>* rates) HWY_ATTR {
      return [rates](std::size_t at, std::size_t first, Part stress, Part velocity) HWY_ATTR {
        store(stress, rates[0].lanes[at], first);
        store(velocity, rates[1].lanes[at], first);
      };
    };
    p_pair<0>(batch.u, shares, normal.lanes)
        .template for_each_rate<Where>(batch, keep_in(along_x[0]));
    s_pair<0>(batch.u).template for_each_rate<Where>(batch, keep_in(along_x[1]));
    p_pair<1>(batch.u, shares, normal.lanes)
        .template for_each_rate<Where>(batch, [&](std::size_t at, std::size_t first, Part stress,
                                                  Part velocity) HWY_ATTR {
          const Part other = load(along_x[0][0].lanes[at], first);
          batch.finish(hn::Mul(load(shares[0], first), hn::Add(other, stress)), mean + at, first);
          batch.finish(hn::Mul(load(shares[1], first), hn::Sub(other, stress)), difference + at,
                       first);
          batch.finish(hn::Add(load(along_x[1][1].lanes[at], first), velocity), modes + at, first);
        });
    s_pair<1>(batch.u).template for_each_rate<Where>(
        batch, [&](std::size_t at, std::size_t first, Part stress, Part velocity) HWY_ATTR {
          batch.finish(hn::Add(load(along_x[1][0].lanes[at], first), stress), shear + at, first);
          batch.finish(hn::Add(load(along_x[0][1].lanes[at], first), velocity), at, first);
        });
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t mean = 2 * modes, difference = 3 * modes, shear = 4 * modes;

  /// `normal` gets the normal stress.
  template <std::size_t Axis>
  static HWY_INLINE Pair<Degree, Axis, 0, 2> p_pair(const Lanes* u, const Lanes* shares,
                                                    Lanes* normal) {
    for (std::size_t first = 0; first < block_width; first += width) {
      const Part of_mean = load(shares[0], first);
      const Part of_difference =
          Axis == 0 ? load(shares[1], first) : hn::Neg(load(shares[1], first));
#pragma GCC unroll 10
      for (std::size_t k = 0; k < modes; ++k) {
        store(hn::MulAdd(of_mean, load(u[mean + k], first),
                         hn::Mul(of_difference, load(u[difference + k], first))),
              normal[k], first);
      }
    }
    return {normal, u + Axis * modes};
  }

  template <std::size_t Axis> static HWY_INLINE Pair<Degree, Axis, 1, 2> s_pair(const Lanes* u) {
    return {u + shear, u + (1 - Axis) * modes};
  }
};

} // namespace kerf::HWY_NAMESPACE::layer
HWY_AFTER_NAMESPACE();

#endif
