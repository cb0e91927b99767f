#include "operator/sweep.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/sweep.cpp"
#include <hwy/foreach_target.h>

#include "operator/sweep_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {

/// Loads the cells next to a vector of them, on the side from which a wave comes.
template <int Degree, std::size_t Axis> class Upwind {
public:
  HWY_INLINE Upwind(const Place& place, bool forward)
      : shift_(Axis == 0 ? (forward ? -1 : 1) : (forward ? place.south : place.north)),
        edge_(forward ? place.before : place.after),
        edge_lane_(forward ? hn::FirstN(tag, 1) : hn::Not(hn::FirstN(tag, lanes - 1))) {}

  HWY_INLINE Cells operator()(const double* own) const {
    if constexpr (Degree > 0 && Axis == 0) { // with interleaved planes, one is in another block
      return hn::IfThenElse(edge_lane_, hn::Set(tag, own[edge_]), load(own + shift_));
    }
    return load(own + shift_);
  }

private:
  std::ptrdiff_t shift_, edge_;
  hn::Mask<decltype(tag)> edge_lane_;
};

/// The upwind DG operator of one wave on Legendre modes along its axis. With s = √(2i + 1) and the
/// direction of travel σ:   u̇ᵢ = |rate| (entryᵢ·jump − 2σ Σ sᵢ sₖ uₖ)   over k > i with k − i odd.
template <int Degree> struct WaveOperator {
  static constexpr int size = Degree + 1;
  std::array<double, size> entry{}; ///< The modes' values where the wave enters,
  std::array<double, size> exit{};  ///< and where it leaves.
  std::array<std::array<double, size>, size> slope{};
  double rate = 0;
  bool forward = false;

  WaveOperator() = default;
  explicit WaveOperator(const Wave& wave) : rate(std::abs(wave.rate)), forward(wave.rate > 0) {
    const double direction = forward ? 1 : -1;
    for (int i = 0; i < size; ++i) {
      exit[i] = std::sqrt(2 * i + 1) * (i % 2 == 0 ? 1 : direction);
      entry[i] = i % 2 == 0 ? exit[i] : -exit[i];
      for (int k = i + 1; k < size; k += 2) {
        slope[i][k] = -2 * direction * std::sqrt((2 * i + 1) * (2 * k + 1));
      }
    }
  }

  /// u̇ / |rate| for the first `count` modes.
  HWY_INLINE void apply(int count, const Cells* own, const Cells* upwind, Cells* change) const {
    Cells jump = hn::Sub(upwind[0], own[0]);
#pragma GCC unroll 4
    for (int k = 1; k < count; ++k) {
      jump = add_scaled(jump, exit[k],
                        k % 2 == 0 ? hn::Sub(upwind[k], own[k]) : hn::Add(upwind[k], own[k]));
    }
#pragma GCC unroll 4
    for (int i = 0; i < count; ++i) {
      change[i] = i == 0 ? jump : hn::Mul(hn::Set(tag, entry[i]), jump);
#pragma GCC unroll 2
      for (int k = i + 1; k < count; k += 2) {
        change[i] = add_scaled(change[i], slope[i][k], own[k]);
      }
    }
  }
};

/// Adds one wave's part along `Axis` to the sums of the `terms` components that it is made of.
template <int Degree, std::size_t Axis, class Sums>
HWY_INLINE void add_wave(const WaveOperator<Degree>& wave, std::size_t terms, const double* shape,
                         const double* const* in, const Place& place, double factor,
                         const Sums& sums) {
  const Upwind<Degree, Axis> upwind(place, wave.forward);
#pragma GCC unroll 4
  for (int across = 0; across <= Degree; ++across) {
    const int count = Degree + 1 - across;
    const auto mode = [across](int k) -> std::size_t {
      return Axis == 0 ? mode_index(k, across) : mode_index(across, k);
    };
    Cells own[Degree + 1];
    Cells neighbour[Degree + 1];
    Cells change[Degree + 1];
#pragma GCC unroll 4
    for (int k = 0; k < count; ++k) {
      const std::size_t at = place.at + mode(k) * block_width;
      own[k] = load(in[0] + at);
      neighbour[k] = upwind(in[0] + at);
      if (terms > 1) {
        own[k] = hn::Mul(hn::Set(tag, shape[0]), own[k]);
        neighbour[k] = hn::Mul(hn::Set(tag, shape[0]), neighbour[k]);
      }
      for (std::size_t term = 1; term < terms; ++term) {
        own[k] = add_scaled(own[k], shape[term], load(in[term] + at));
        neighbour[k] = add_scaled(neighbour[k], shape[term], upwind(in[term] + at));
      }
    }
    wave.apply(count, own, neighbour, change);
    for (std::size_t term = 0; term < terms; ++term) {
      const double weight = terms > 1 ? factor * wave.rate * shape[term] : factor * wave.rate;
#pragma GCC unroll 4
      for (int k = 0; k < count; ++k) {
        sums[term][mode(k)] = add_scaled(sums[term][mode(k)], weight, change[k]);
      }
    }
  }
}

/// The scalar pattern, and sound at degree 0, whose loops all unroll.
template <int Degree, std::size_t Components> class FixedKernel {
public:
  FixedKernel(const Family& family, const Addressing& address) {
    for (std::size_t a = 0; a < Components; ++a) {
      means_[a] = address(0, family.components[a] * modes);
    }
    for (std::size_t k = 0; k < 2 * terms; ++k) {
      const Wave& wave = family.waves[k];
      waves_[k] = WaveOperator<Degree>(wave);
      shapes_[k] = {wave.shape[0], wave.shape[second(wave.axis)]};
    }
  }

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    Cells sums[Components][modes];
#pragma GCC unroll 30
    for (std::size_t k = 0; k < Components * modes; ++k) {
      sums[k / modes][k % modes] = load(stage.base + plane(k) + place.at);
    }
    add_axis<0>(stage, place, sums);
    add_axis<1>(stage, place, sums);
#pragma GCC unroll 30
    for (std::size_t k = 0; k < Components * modes; ++k) {
      place.store(sums[k / modes][k % modes], stage.out + plane(k));
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t terms = Components == 1 ? 1 : 2; // and as many waves per axis

  static constexpr std::size_t second(std::size_t axis) { return Components == 1 ? 0 : 1 + axis; }
  [[nodiscard]] HWY_INLINE std::size_t plane(std::size_t k) const {
    return means_[k / modes] + k % modes * block_width;
  }

  template <std::size_t Axis>
  HWY_INLINE void add_axis(const Stage& stage, const Place& place,
                           Cells (&sums)[Components][modes]) const {
    const std::array in{stage.in + means_[0], stage.in + means_[second(Axis)]};
    Cells* const targets[]{sums[0], sums[second(Axis)]};
#pragma GCC unroll 2
    for (std::size_t k = Axis * terms; k < (Axis + 1) * terms; ++k) {
      add_wave<Degree, Axis>(waves_[k], terms, shapes_[k].data(), in.data(), place, stage.factor,
                             targets);
    }
  }

  std::array<std::size_t, Components> means_{}; ///< Where each component's first plane is.
  std::array<WaveOperator<Degree>, 2 * terms> waves_{};
  std::array<std::array<double, 2>, 2 * terms> shapes_{};
};

/// Each wave reads and writes only the components that it is made of.
template <int Degree> class GeneralKernel {
public:
  GeneralKernel(const Family& family, const Addressing& address) {
    for (const std::size_t component : family.components) {
      means_.push_back(address(0, component * modes));
    }
    for (const Wave& wave : family.waves) {
      SparseWave& sparse = waves_.emplace_back(SparseWave{WaveOperator<Degree>(wave), wave.axis});
      for (std::size_t a = 0; a < wave.shape.size(); ++a) {
        if (std::abs(wave.shape[a]) > 1e-15) {
          sparse.components.push_back(a);
          sparse.shape.push_back(wave.shape[a]);
        }
      }
    }
  }

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    const std::size_t size = means_.size();
    Cells sums[most_components][modes];
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t mode = 0; mode < modes; ++mode) {
        sums[a][mode] = load(stage.base + means_[a] + mode * block_width + place.at);
      }
    }
    for (const auto& [wave, axis, components, shape] : waves_) {
      std::array<const double*, most_components> in;
      Cells* targets[most_components];
      in[0] = nullptr; // a wave has a component, but the compiler cannot know
      for (std::size_t term = 0; term < shape.size(); ++term) {
        in[term] = stage.in + means_[components[term]];
        targets[term] = sums[components[term]];
      }
      if (axis == 0) {
        add_wave<Degree, 0>(wave, shape.size(), shape.data(), in.data(), place, stage.factor,
                            targets);
      } else {
        add_wave<Degree, 1>(wave, shape.size(), shape.data(), in.data(), place, stage.factor,
                            targets);
      }
    }
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t mode = 0; mode < modes; ++mode) {
        place.store(sums[a][mode], stage.out + means_[a] + mode * block_width);
      }
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);

  struct SparseWave {
    WaveOperator<Degree> wave;
    std::size_t axis = 0;
    std::vector<std::size_t> components{};
    std::vector<double> shape{};
  };

  std::vector<SparseWave> waves_;
  std::vector<std::size_t> means_;
};

struct Damper {
  Damping damping;
  std::size_t stride;

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    const Cells rate =
        damping.rates != nullptr ? load(damping.rates + place.slot) : hn::Set(tag, damping.rate);
    const Cells share = hn::Mul(hn::Set(tag, stage.factor), rate);
    for (std::size_t at = 0; at < damping.planes * stride; at += stride) {
      place.store(
          hn::NegMulAdd(share, load(stage.in + place.at + at), load(stage.out + place.at + at)),
          stage.out + at);
    }
  }
};

struct FlowRates {
  const double* rates;
  std::size_t stride;

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    const std::array<std::ptrdiff_t, 4> neighbours{place.south, 1, place.north, -1};
    const Cells own = load(stage.in + place.at);
    Cells change = hn::Mul(hn::Neg(own), load(rates + 4 * stride + place.at));
#pragma GCC unroll 4
    for (std::size_t side = 0; side < 4; ++side) {
      change = hn::MulAdd(load(rates + side * stride + place.at),
                          hn::Sub(load(stage.in + place.at + neighbours[side]), own), change);
    }
    place.store(add_scaled(load(stage.base + place.at), stage.factor, change), stage.out);
  }
};

template <int Degree> void sweep_at_degree(const Family& family, const Sweep& sweep) {
  switch (family.pattern) {
  case Family::Pattern::scalar:
    return run_kernel<Degree>(FixedKernel<Degree, 1>(family, sweep.address), sweep);
  case Family::Pattern::sound:
    if constexpr (Degree == 0) {
      return run_kernel<0>(FixedKernel<0, 3>(family, sweep.address), sweep);
    }
    [[fallthrough]];
  case Family::Pattern::general:
    return run_kernel<Degree>(GeneralKernel<Degree>(family, sweep.address), sweep);
  }
}

void family_entry(const Family& family, int degree, const Sweep& sweep) {
  constexpr std::array by_degree{sweep_at_degree<0>, sweep_at_degree<1>, sweep_at_degree<2>,
                                 sweep_at_degree<3>};
  by_degree[degree](family, sweep);
}

void damping_entry(const Damping& damping, int degree, const Sweep& sweep) {
  const Damper damper{damping, sweep.address.plane_stride};
  degree == 0 ? run_kernel<0>(damper, sweep) : run_kernel<1>(damper, sweep);
}

void flow_entry(const double* rates, std::size_t plane_stride, const Sweep& sweep) {
  run_kernel<0>(FlowRates{rates, plane_stride}, sweep);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(family_entry);
HWY_EXPORT(flow_entry);
HWY_EXPORT(damping_entry);

void sweep_family(const Family& family, int degree, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(family_entry)(family, degree, sweep);
}

void sweep_damping(const Damping& damping, int degree, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(damping_entry)(damping, degree, sweep);
}

void sweep_flow(const double* rates, std::size_t plane_stride, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(flow_entry)(rates, plane_stride, sweep);
}

} // namespace kerf
#endif
