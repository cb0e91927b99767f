#include "operator/sweep.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <type_traits>
#include <utility>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/sweep.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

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

/// One vector of cells in a stroke, with the distances in a plane to its neighbours.
struct Place {
  std::size_t at;
  std::ptrdiff_t south, north;
  std::ptrdiff_t before, after; ///< To the cell left of the first lane, and right of the last.
  std::size_t first, end;       ///< The lanes in the stroke.

  HWY_INLINE void store(Cells values, double* target) const {
    if (HWY_LIKELY(first == 0 && end >= lanes)) {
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

/// Lane i takes what lane i + shift holds.
HWY_INLINE auto rotation(std::size_t shift) {
  const hn::RebindToSigned<decltype(tag)> numbers;
  std::array<std::int64_t, lanes> from{};
  for (std::size_t lane = 0; lane < lanes; ++lane) {
    from[lane] = static_cast<std::int64_t>((lane + shift) % lanes);
  }
  return hn::IndicesFromVec(tag, hn::LoadU(numbers, from.data()));
}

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

/// Sound above degree 0. It works on the traces of the pressure and the normal velocity, and takes
/// derivatives as running sums, so it never projects a cell on waves.
template <int Degree> class SoundKernel {
public:
  SoundKernel(const Family& family, const Addressing& address) {
    for (std::size_t a = 0; a < 3; ++a) {
      means_[a] = address(0, family.components[a] * modes);
    }
    for (std::size_t axis = 0; axis < 2; ++axis) {
      const Wave& forward = family.waves[2 * axis + 1];
      const double sign = forward.shape[0] * forward.shape[1 + axis] > 0 ? 1 : -1;
      for (std::size_t k = 0; k <= Degree; ++k) {
        scales_[k] = std::sqrt(2 * static_cast<double>(k) + 1);
        signed_scales_[axis][k] = sign * scales_[k];
        weights_[axis][0][k] = forward.rate / 2 * scales_[k];
        weights_[axis][1][k] = sign * weights_[axis][0][k];
      }
    }
  }

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    Cells pressure[modes];
    add_lines<0>(stage, place, pressure);
    add_lines<1>(stage, place, pressure);
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);

  /// The modes that differ only along `Axis`, for each degree across it.
  template <std::size_t Axis, int Across = 0>
  HWY_INLINE void add_lines(const Stage& stage, const Place& place,
                            Cells (&pressure)[modes]) const {
    constexpr int count = Degree + 1 - Across;
    const auto mode = [](int k) -> std::size_t {
      return Axis == 0 ? mode_index(k, Across) : mode_index(Across, k);
    };
    const double* p = stage.in + means_[0] + place.at;
    const double* v = stage.in + means_[1 + Axis] + place.at;
    const std::ptrdiff_t low = Axis == 0 ? place.before + 1 - std::ptrdiff_t{lanes} : place.south;
    const std::ptrdiff_t high = Axis == 0 ? place.after : place.north;

    const auto traces = [&](std::ptrdiff_t shift) HWY_ATTR {
      Line<count> line;
#pragma GCC unroll 4
      for (int k = count - 1; k >= 0; --k) {
        const std::ptrdiff_t at = static_cast<std::ptrdiff_t>(mode(k) * block_width) + shift;
        line.add(k, hn::Set(tag, scales_[k]), load(p + at), hn::Set(tag, signed_scales_[Axis][k]),
                 load(v + at));
      }
      return line;
    };
    const Line<count> own = traces(0);
    Cells rising = traces(low).rising_out();
    Cells falling = traces(high).falling_out();
    if constexpr (Axis == 0) { // all neighbours but one are in this same vector
      rising =
          hn::TableLookupLanes(hn::IfThenElse(hn::FirstN(tag, lanes - 1), own.rising_out(), rising),
                               rotation(lanes - 1));
      falling = hn::TableLookupLanes(hn::IfThenElse(hn::FirstN(tag, 1), falling, own.falling_out()),
                                     rotation(1));
    }
    const Cells left = hn::Sub(rising, own.rising_in());
    const Cells right = hn::Sub(falling, own.falling_in());
    const Cells sum = hn::Add(left, right);
    const Cells difference = hn::Sub(left, right);
#pragma GCC unroll 4
    for (int k = 0; k < count; ++k) {
      const std::size_t at = mode(k) * block_width;
      const auto updated = [&](Cells old, double weight, Cells jump,
                               const Cells* sums_from) HWY_ATTR {
        const Cells change =
            k + 1 < count ? add_scaled(jump, k % 2 == 0 ? -4 : 4, sums_from[k + 1]) : jump;
        const Cells factor = hn::Set(tag, stage.factor * weight);
        return k % 2 == 0 ? hn::MulAdd(factor, change, old) : hn::NegMulAdd(factor, change, old);
      };
      place.store(updated(load(stage.base + means_[1 + Axis] + at + place.at), weights_[Axis][1][k],
                          k % 2 == 0 ? difference : sum, own.p),
                  stage.out + means_[1 + Axis] + at);
      pressure[mode(k)] =
          updated(Axis == 0 ? load(stage.base + means_[0] + at + place.at) : pressure[mode(k)],
                  weights_[Axis][0][k], k % 2 == 0 ? sum : difference, own.v);
      if constexpr (Axis == 1) {
        place.store(pressure[mode(k)], stage.out + means_[0] + at);
      }
    }
    if constexpr (Across < Degree) {
      add_lines<Axis, Across + 1>(stage, place, pressure);
    }
  }

  std::array<std::size_t, 3> means_{};
  using PerMode = std::array<double, Degree + 1>;
  PerMode scales_{};
  std::array<PerMode, 2> signed_scales_{};
  std::array<std::array<PerMode, 2>, 2>
      weights_{}; ///< Per axis, for the pressure and the velocity.
};

template <int Degree> class GeneralKernel {
public:
  GeneralKernel(const Family& family, const Addressing& address)
      : family_(family), waves_(family.waves.begin(), family.waves.end()) {
    for (const std::size_t component : family.components) {
      means_.push_back(address(0, component * modes));
    }
  }

  HWY_INLINE void operator()(const Stage& stage, const Place& place) const {
    const std::size_t size = means_.size();
    Cells sums[most_components][modes];
    std::array<const double*, most_components> in;
    for (std::size_t a = 0; a < size; ++a) {
      in[a] = stage.in + means_[a];
      for (std::size_t mode = 0; mode < modes; ++mode) {
        sums[a][mode] = load(stage.base + means_[a] + mode * block_width + place.at);
      }
    }
    for (std::size_t k = 0; k < waves_.size(); ++k) {
      const double* shape = family_.waves[k].shape.data();
      if (family_.waves[k].axis == 0) {
        add_wave<Degree, 0>(waves_[k], size, shape, in.data(), place, stage.factor, &sums[0]);
      } else {
        add_wave<Degree, 1>(waves_[k], size, shape, in.data(), place, stage.factor, &sums[0]);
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

  const Family& family_;
  std::vector<WaveOperator<Degree>> waves_;
  std::vector<std::size_t> means_;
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

// Everything is copied, so the compiler knows that no store changes it.
template <int Degree, class Kernel>
HWY_NOINLINE void run_kernel(Kernel original, const Sweep& sweep) {
  const Kernel kernel = std::move(original);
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
          kernel(euler, {slot, south, north, -1, lanes, 0, lanes});
        }
      }
      if (from_memory && slot % block_width == 0 && slot + 2 * block_width < end) {
        prefetch(stage, at(slot), north, address.block_stride);
      }
      Place place{at(slot), south, north, distance(slot, -1), distance(slot, lanes), 0, lanes};
      if (std::is_same_v<Kernel, SoundKernel<Degree>> && first == 0 &&
          slot + lanes <= end) { // no store then needs a branch
        kernel(stage, place);
        continue;
      }
      place.first = first;
      place.end = std::min(end - slot, lanes);
      kernel(stage, place);
    }
  }
}

template <int Degree> void sweep_at_degree(const Family& family, const Sweep& sweep) {
  switch (family.pattern) {
  case Family::Pattern::scalar:
    return run_kernel<Degree>(FixedKernel<Degree, 1>(family, sweep.address), sweep);
  case Family::Pattern::sound:
    return run_kernel<Degree>(std::conditional_t < Degree == 0, FixedKernel<0, 3>,
                              SoundKernel < Degree >> (family, sweep.address), sweep);
  case Family::Pattern::general:
    return run_kernel<Degree>(GeneralKernel<Degree>(family, sweep.address), sweep);
  }
}

void family_entry(const Family& family, int degree, const Sweep& sweep) {
  constexpr std::array by_degree{sweep_at_degree<0>, sweep_at_degree<1>, sweep_at_degree<2>,
                                 sweep_at_degree<3>};
  by_degree[degree](family, sweep);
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

void sweep_family(const Family& family, int degree, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(family_entry)(family, degree, sweep);
}

void sweep_flow(const double* rates, std::size_t plane_stride, const Sweep& sweep) {
  HWY_DYNAMIC_DISPATCH(flow_entry)(rates, plane_stride, sweep);
}

} // namespace kerf
#endif
