#include "operator/layer_batches.hpp"

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/layer_batches.cpp"
#include <hwy/foreach_target.h>

#include "operator/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::layer {

using namespace lane_wise;

template <int Degree> class Kernel {
public:
  Kernel(const LayerBatches& layers, Lanes* work)
      : layers_(layers), numbers_(layers.numbers.data()), work_(work), size_(layers.cell_size()) {}

  template <std::size_t Axis> void show(std::size_t batch, const double* state) const {
    const Lanes* u = cells_in(state, batch);
    Lanes* low = work_ + layers_.shown(batch, 2 * Axis);
    Lanes* high = work_ + layers_.shown(batch, 2 * Axis + 1);
    for (const std::size_t a : layers_.moving[Axis]) {
      for_each_line([&](int across, std::size_t first) HWY_ATTR {
        Part by_parity[2]{hn::Zero(tag), hn::Zero(tag)};
#pragma GCC unroll 4
        for (int k = 0; k <= Degree - across; ++k) {
          by_parity[k % 2] =
              hn::MulAdd(hn::Set(tag, legendre_ends[k]),
                         load(u[a * modes + mode<Axis>(k, across)], first), by_parity[k % 2]);
        }
        store(hn::Sub(by_parity[0], by_parity[1]), low[a * points + across], first);
        store(hn::Add(by_parity[0], by_parity[1]), high[a * points + across], first);
      });
    }
  }

  void update(std::size_t batch, const Stage& stage) const {
    const LayerBatches::Batch& terms = layers_.batches[batch - layers_.first_batch];
    Scratch<most_components * modes> scratch;
    Lanes* rates = terms.rates ? work_ + *terms.rates : scratch.lanes;
    const Lanes* u = cells_in(stage.in, batch);
    clear(rates, size_);
    for (std::size_t at = 0; terms.damping && at < size_; at += modes) {
      add_scaled<modes, -1>(numbers_[*terms.damping], u + at, rates + at);
    }
    add_axis<0>(terms.axes[0], batch, stage, rates);
    add_axis<1>(terms.axes[1], batch, stage, rates);
    const Lanes* base = cells_in(stage.base, batch);
    Lanes* out = cells_in(stage.out, batch);
    const Part factor = hn::Set(tag, stage.factor);
    for (std::size_t k = 0; !terms.rates && k < size_; ++k) {
      for (std::size_t first = 0; first < block_width; first += width) {
        store(hn::MulAdd(factor, load(rates[k], first), load(base[k], first)), out[k], first);
      }
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t points = Degree + 1;

  template <std::size_t Axis> static constexpr std::size_t mode(int along, int across) {
    return Axis == 0 ? mode_index(along, across) : mode_index(across, along);
  }

  template <class Work> static HWY_INLINE void for_each_line(const Work& work) {
    for (std::size_t first = 0; first < block_width; first += width) {
#pragma GCC unroll 4
      for (int across = 0; across <= Degree; ++across) {
        work(across, first);
      }
    }
  }

  const Lanes* cells_in(const double* state, std::size_t batch) const {
    return reinterpret_cast<const Lanes*>(state + layers_.value(batch * block_width));
  }
  Lanes* cells_in(double* state, std::size_t batch) const {
    return reinterpret_cast<Lanes*>(state + layers_.value(batch * block_width));
  }

  template <std::size_t Axis>
  HWY_INLINE void find_flux(const LayerBatches::End& end, const Lanes* own, Lanes* flux) const {
    Scratch<most_components * points> heard;
    for (const std::size_t a : layers_.moving[Axis]) {
      gather<points>(work_[a * points].values.data(), end.outer, heard.lanes + a * points);
      clear(flux + a * points, points);
    }
    for (const auto [row, column, factor] : layers_.part(layers_.entries, end.own)) {
      add_scaled<points>(numbers_[factor], own + column * points, flux + row * points);
    }
    for (const auto [row, column, factor] : layers_.part(layers_.entries, end.heard)) {
      add_scaled<points>(numbers_[factor], heard.lanes + column * points, flux + row * points);
    }
  }

  template <std::size_t Axis>
  HWY_INLINE void subtract_slope(const Lanes& factor, const Lanes* u, Lanes* rates) const {
    for_each_line([&](int across, std::size_t first) HWY_ATTR {
      Part by_parity[2]{hn::Zero(tag), hn::Zero(tag)};
#pragma GCC unroll 4
      for (int k = Degree - across; k > 0; --k) {
        by_parity[k % 2] = hn::MulAdd(hn::Set(tag, legendre_ends[k]),
                                      load(u[mode<Axis>(k, across)], first), by_parity[k % 2]);
        Lanes& rate = rates[mode<Axis>(k - 1, across)];
        store(hn::MulAdd(hn::Mul(load(factor, first), hn::Set(tag, -2 * legendre_ends[k - 1])),
                         by_parity[k % 2], load(rate, first)),
              rate, first);
      }
    });
  }

  template <std::size_t Axis>
  HWY_FLATTEN void add_axis(const LayerBatches::Axis& terms, std::size_t batch, const Stage& stage,
                            Lanes* sums) const {
    Scratch<most_components * points> fluxes[2];
    for (std::size_t end = 0; end < 2; ++end) {
      find_flux<Axis>(terms.ends[end], work_ + layers_.shown(batch, 2 * Axis + end),
                      fluxes[end].lanes);
    }
    const Lanes* in = cells_in(stage.in, batch);
    for (const std::size_t a : layers_.moving[Axis]) {
      Scratch<modes> rates;
      for_each_line([&](int across, std::size_t first) HWY_ATTR {
        const Part low = load(fluxes[0].lanes[a * points + across], first);
        const Part high = load(fluxes[1].lanes[a * points + across], first);
#pragma GCC unroll 4
        for (int k = 0; k <= Degree - across; ++k) {
          store(hn::Mul(hn::Set(tag, legendre_ends[k]),
                        k % 2 == 0 ? hn::Add(high, low) : hn::Sub(high, low)),
                rates.lanes[mode<Axis>(k, across)], first);
        }
      });
      for (const auto [row, column, factor] : layers_.part(layers_.entries, terms.transport)) {
        if (row == a) {
          subtract_slope<Axis>(numbers_[factor], in + column * modes, rates.lanes);
        }
      }
      if (terms.absorption) {
        const std::size_t at = (1 + Axis) * size_ + a * modes;
        remember(numbers_[*terms.absorption], stage.factor, in + at,
                 cells_in(stage.base, batch) + at, cells_in(stage.out, batch) + at, rates.lanes);
      }
      add_scaled<modes>(ones, rates.lanes, sums + a * modes);
    }
  }

  /// Steps a memory, and takes it off the rates.
  HWY_INLINE void remember(const Lanes& absorption, double factor, const Lanes* in,
                           const Lanes* base, Lanes* out, Lanes* rates) const {
    const Part forgetting = hn::Set(tag, -factor * layers_.forgetting);
    for (std::size_t first = 0; first < block_width; first += width) {
      const Part gain = hn::Mul(hn::Set(tag, factor), load(absorption, first));
#pragma GCC unroll 10
      for (std::size_t k = 0; k < modes; ++k) {
        const Part memory = load(in[k], first);
        const Part left = hn::Sub(load(rates[k], first), memory);
        store(left, rates[k], first);
        store(hn::MulAdd(gain, left, hn::MulAdd(forgetting, memory, load(base[k], first))), out[k],
              first);
      }
    }
  }

  const LayerBatches& layers_;
  const Lanes* numbers_;
  Lanes* work_;
  std::size_t size_;
};

template <int Degree>
HWY_FLATTEN void show(const LayerBatches& layers, std::span<const std::size_t> some,
                      const double* state, Lanes* work) {
  const Kernel<Degree> kernel(layers, work);
  for (const std::size_t batch : some) {
    kernel.template show<0>(batch, state);
    kernel.template show<1>(batch, state);
  }
}

template <int Degree>
void update(const LayerBatches& layers, LayerBatches::Range range, const Stage& stage,
            Lanes* work) {
  const Kernel<Degree> kernel(layers, work);
  for (std::size_t batch = range.begin; batch < range.end; ++batch) {
    kernel.update(layers.first_batch + batch, stage);
  }
}

} // namespace kerf::HWY_NAMESPACE::layer

namespace kerf::HWY_NAMESPACE {

void show_layers(const LayerBatches& layers, std::span<const std::size_t> some, const double* state,
                 Lanes* work) {
  constexpr std::array by_degree{layer::show<0>, layer::show<1>, layer::show<2>, layer::show<3>};
  by_degree[layers.degree](layers, some, state, work);
}

void update_layers(const LayerBatches& layers, LayerBatches::Range range, const Stage& stage,
                   Lanes* work) {
  constexpr std::array by_degree{layer::update<0>, layer::update<1>, layer::update<2>,
                                 layer::update<3>};
  by_degree[layers.degree](layers, range, stage, work);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(show_layers);
HWY_EXPORT(update_layers);

void LayerBatches::show(std::span<const std::size_t> some, const double* state, Lanes* work) const {
  HWY_DYNAMIC_DISPATCH(show_layers)(*this, some, state, work);
}

void LayerBatches::update(Range range, const Stage& stage, Lanes* work) const {
  HWY_DYNAMIC_DISPATCH(update_layers)(*this, range, stage, work);
}

} // namespace kerf
#endif
