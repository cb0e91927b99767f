#include "stepping/sweep.hpp"

#include "space/modes.hpp"

#include <algorithm>
#include <cmath>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "stepping/sweep.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

// Each lane is one cell. Every cell gets the same operations wherever a segment starts or ends, so
// the result does not depend on how the work is cut up.
constexpr hn::CappedTag<double, widest_vector> tag;
constexpr std::size_t lanes = hn::MaxLanes(tag);
using Cells = hn::Vec<decltype(tag)>;

HWY_INLINE Cells load(const double* values) { return hn::LoadU(tag, values); }
HWY_INLINE Cells add_scaled(Cells sum, double factor, Cells values) {
  return hn::MulAdd(hn::Set(tag, factor), values, sum);
}
HWY_INLINE void store(Cells values, std::size_t count, double* target) {
  if (HWY_LIKELY(count >= lanes)) {
    hn::StoreU(values, tag, target);
  } else {
    hn::BlendedStore(values, hn::FirstN(tag, count), tag, target);
  }
}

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

  [[nodiscard]] HWY_INLINE std::ptrdiff_t upwind(std::size_t axis, const Segment& segment) const {
    if (axis == 0) {
      return forward ? -1 : 1;
    }
    return forward ? segment.to_south : segment.to_north;
  }
};

/// Adds one wave's part along `Axis` to the sums of the `terms` components that it is made of.
template <int Degree, std::size_t Axis, class Sums>
HWY_INLINE void add_wave(const WaveOperator<Degree>& wave, std::size_t terms, const double* shape,
                         const double* const* in, std::ptrdiff_t upwind, std::size_t stride,
                         double factor, const Sums& sums) {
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
      own[k] = load(in[0] + mode(k) * stride);
      neighbour[k] = load(in[0] + mode(k) * stride + upwind);
      if (terms > 1) {
        own[k] = hn::Mul(hn::Set(tag, shape[0]), own[k]);
        neighbour[k] = hn::Mul(hn::Set(tag, shape[0]), neighbour[k]);
      }
      for (std::size_t term = 1; term < terms; ++term) {
        own[k] = add_scaled(own[k], shape[term], load(in[term] + mode(k) * stride));
        neighbour[k] =
            add_scaled(neighbour[k], shape[term], load(in[term] + mode(k) * stride + upwind));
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

/// The scalar and sound patterns, whose loops all unroll.
template <int Degree, std::size_t Components> class FixedKernel {
public:
  FixedKernel(const Family& family, std::size_t stride) : stride_(stride) {
    for (std::size_t a = 0; a < Components; ++a) {
      planes_[a] = family.components[a] * modes * stride;
    }
    for (std::size_t k = 0; k < 2 * terms; ++k) {
      const Wave& wave = family.waves[k];
      waves_[k] = WaveOperator<Degree>(wave);
      shapes_[k] = {wave.shape[0], wave.shape[second(wave.axis)]};
    }
  }

  HWY_INLINE void operator()(const Stage& stage, const Segment& segment, std::size_t slot,
                             std::size_t count) const {
    Cells sums[Components][modes];
#pragma GCC unroll 30
    for (std::size_t k = 0; k < Components * modes; ++k) {
      sums[k / modes][k % modes] = load(stage.base + plane(k) + slot);
    }
    add_axis<0>(stage, segment, slot, sums);
    add_axis<1>(stage, segment, slot, sums);
#pragma GCC unroll 30
    for (std::size_t k = 0; k < Components * modes; ++k) {
      store(sums[k / modes][k % modes], count, stage.out + plane(k) + slot);
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t terms = Components == 1 ? 1 : 2; // and as many waves per axis

  static constexpr std::size_t second(std::size_t axis) { return Components == 1 ? 0 : 1 + axis; }
  [[nodiscard]] HWY_INLINE std::size_t plane(std::size_t k) const {
    return planes_[k / modes] + k % modes * stride_;
  }

  template <std::size_t Axis>
  HWY_INLINE void add_axis(const Stage& stage, const Segment& segment, std::size_t slot,
                           Cells (&sums)[Components][modes]) const {
    const std::array in{stage.in + planes_[0] + slot, stage.in + planes_[second(Axis)] + slot};
    Cells* const targets[]{sums[0], sums[second(Axis)]};
#pragma GCC unroll 2
    for (std::size_t k = Axis * terms; k < (Axis + 1) * terms; ++k) {
      add_wave<Degree, Axis>(waves_[k], terms, shapes_[k].data(), in.data(),
                             waves_[k].upwind(Axis, segment), stride_, stage.factor, targets);
    }
  }

  std::size_t stride_;
  std::array<std::size_t, Components> planes_{};
  std::array<WaveOperator<Degree>, 2 * terms> waves_{};
  std::array<std::array<double, 2>, 2 * terms> shapes_{};
};

template <int Degree> class GeneralKernel {
public:
  GeneralKernel(const Family& family, std::size_t stride)
      : family_(family), stride_(stride), waves_(family.waves.begin(), family.waves.end()) {}

  HWY_INLINE void operator()(const Stage& stage, const Segment& segment, std::size_t slot,
                             std::size_t count) const {
    const std::size_t size = family_.components.size();
    Cells sums[most_components][modes];
    std::array<const double*, most_components> in;
    for (std::size_t a = 0; a < size; ++a) {
      in[a] = stage.in + first(a) + slot;
      for (std::size_t mode = 0; mode < modes; ++mode) {
        sums[a][mode] = load(stage.base + first(a) + mode * stride_ + slot);
      }
    }
    for (std::size_t k = 0; k < waves_.size(); ++k) {
      const Wave& wave = family_.waves[k];
      const std::ptrdiff_t upwind = waves_[k].upwind(wave.axis, segment);
      if (wave.axis == 0) {
        add_wave<Degree, 0>(waves_[k], size, wave.shape.data(), in.data(), upwind, stride_,
                            stage.factor, &sums[0]);
      } else {
        add_wave<Degree, 1>(waves_[k], size, wave.shape.data(), in.data(), upwind, stride_,
                            stage.factor, &sums[0]);
      }
    }
    for (std::size_t a = 0; a < size; ++a) {
      for (std::size_t mode = 0; mode < modes; ++mode) {
        store(sums[a][mode], count, stage.out + first(a) + mode * stride_ + slot);
      }
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);

  [[nodiscard]] HWY_INLINE std::size_t first(std::size_t a) const {
    return family_.components[a] * modes * stride_;
  }

  const Family& family_;
  std::size_t stride_;
  std::vector<WaveOperator<Degree>> waves_;
};

struct FlowKernel {
  const double* rates;
  std::size_t stride;

  HWY_INLINE void operator()(const Stage& stage, const Segment& segment, std::size_t slot,
                             std::size_t count) const {
    const std::array<std::ptrdiff_t, 4> neighbours{segment.to_south, 1, segment.to_north, -1};
    const Cells own = load(stage.in + slot);
    Cells change = hn::Mul(hn::Neg(own), load(rates + 4 * stride + slot));
#pragma GCC unroll 4
    for (std::size_t side = 0; side < 4; ++side) {
      change = hn::MulAdd(load(rates + side * stride + slot),
                          hn::Sub(load(stage.in + slot + neighbours[side]), own), change);
    }
    store(add_scaled(load(stage.base + slot), stage.factor, change), count, stage.out + slot);
  }
};

// The kernel, segment and stage are copies, so the compiler knows that no store changes them.
template <class Kernel> HWY_NOINLINE void run_kernel(const Kernel& original, const Sweep& sweep) {
  const Kernel kernel = original;
  for (const Segment segment : sweep.segments) {
    if (segment.level >= sweep.stages.size()) {
      continue;
    }
    const Stage stage = sweep.stages[segment.level];
    const std::size_t end = segment.slot + segment.length;
    for (std::size_t slot = segment.slot; slot < end; slot += lanes) {
      kernel(stage, segment, slot, end - slot);
    }
  }
}

template <int Degree> void sweep_at_degree(const Family& family, const Sweep& sweep) {
  switch (family.pattern) {
  case Family::Pattern::scalar:
    return run_kernel(FixedKernel<Degree, 1>(family, sweep.plane_stride), sweep);
  case Family::Pattern::sound:
    return run_kernel(FixedKernel<Degree, 3>(family, sweep.plane_stride), sweep);
  case Family::Pattern::general:
    return run_kernel(GeneralKernel<Degree>(family, sweep.plane_stride), sweep);
  }
}

void family_entry(const Family& family, int degree, const Sweep& sweep) {
  constexpr std::array by_degree{sweep_at_degree<0>, sweep_at_degree<1>, sweep_at_degree<2>,
                                 sweep_at_degree<3>};
  by_degree[degree](family, sweep);
}

void flow_entry(const double* rates, const Sweep& sweep) {
  run_kernel(FlowKernel{rates, sweep.plane_stride}, sweep);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(family_entry);
HWY_EXPORT(flow_entry);

void sweep_family(const Family& family, int degree, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(family_entry)(family, degree, sweep);
}

void sweep_flow(const double* rates, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(flow_entry)(rates, sweep);
}

} // namespace kerf
#endif
