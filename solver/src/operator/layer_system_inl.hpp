// The kernel for layers of any system. Highway includes it once per instruction set.

#if defined(KERF_LAYER_SYSTEM_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_LAYER_SYSTEM_INL
#undef KERF_LAYER_SYSTEM_INL
#else
#define KERF_LAYER_SYSTEM_INL
#endif

#include "operator/layer_stage_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::layer {

template <int Degree> class SystemKernel {
public:
  explicit SystemKernel(const LayerBatches& layers)
      : layers_(layers), trace_size_(layers.trace_size()), size_(layers.cell_size()) {}

  template <std::size_t Axis> HWY_INLINE void show(const Lanes* u, Lanes* traces) const {
    for (const std::size_t a : layers_.moving[Axis]) {
      Lanes* low = traces + 2 * Axis * trace_size_ + a * points;
      for_each_line<Degree>([&](int across, std::size_t first) HWY_ATTR {
        const Sums<Degree, Axis> sums(u + a * modes, across, first);
        store(sums.low(), low[across], first);
        store(sums.high(), low[trace_size_ + across], first);
      });
    }
  }

  HWY_INLINE void update(const BatchStage& batch) const {
    Scratch<most_components * modes> rates;
    clear(rates.lanes, size_);
    add_axis<0>(batch, rates.lanes);
    add_axis<1>(batch, rates.lanes);
    for (std::size_t k = 0; k < size_; ++k) {
      for (std::size_t first = 0; first < block_width; first += width) {
        batch.finish(load(rates.lanes[k], first), k, first);
      }
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t points = Degree + 1;

  template <std::size_t Axis>
  HWY_INLINE void find_flux(const BatchStage& batch, std::size_t end, Lanes* flux) const {
    const LayerBatches::End& terms = batch.terms.axes[Axis].ends[end];
    const Lanes* own = batch.traces + (2 * Axis + end) * trace_size_;
    Scratch<most_components * points> heard;
    for (const std::size_t a : layers_.moving[Axis]) {
      gather<points>(batch.work[a * points].values.data(), terms.outer, heard.lanes + a * points);
      clear(flux + a * points, points);
    }
    for (const auto [row, column, factor] : layers_.part(layers_.entries, terms.own)) {
      add_scaled<points>(batch.numbers[factor], own + column * points, flux + row * points);
    }
    for (const auto [row, column, factor] : layers_.part(layers_.entries, terms.heard)) {
      add_scaled<points>(batch.numbers[factor], heard.lanes + column * points, flux + row * points);
    }
  }

  template <std::size_t Axis>
  HWY_INLINE void subtract_slope(const Lanes& factor, const Lanes* u, Lanes* rates) const {
    for_each_line<Degree>([&](int across, std::size_t first) HWY_ATTR {
      const Sums<Degree, Axis> sums(u, across, first);
#pragma GCC unroll 4
      for (int k = 0; k < Degree - across; ++k) {
        Lanes& rate = rates[mode<Axis>(k, across)];
        store(hn::MulAdd(hn::Mul(load(factor, first), hn::Set(tag, -2 * legendre_ends[k])),
                         sums.from[k + 1], load(rate, first)),
              rate, first);
      }
    });
  }

  template <std::size_t Axis> HWY_INLINE void add_axis(const BatchStage& batch, Lanes* sums) const {
    const LayerBatches::Axis& terms = batch.terms.axes[Axis];
    Scratch<most_components * points> fluxes[2];
    for (std::size_t end = 0; end < 2; ++end) {
      find_flux<Axis>(batch, end, fluxes[end].lanes);
    }
    for (std::size_t memory = 0; const std::size_t a : layers_.moving[Axis]) {
      Scratch<modes> rates;
      for_each_line<Degree>([&](int across, std::size_t first) HWY_ATTR {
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
          subtract_slope<Axis>(batch.numbers[factor], batch.u + column * modes, rates.lanes);
        }
      }
      for (std::size_t first = 0; terms.absorption && first < block_width; first += width) {
#pragma GCC unroll 10
        for (std::size_t k = 0; k < modes; ++k) {
          store(batch.memories[Axis].take_from(load(rates.lanes[k], first), memory + k, first),
                rates.lanes[k], first);
        }
      }
      add_scaled<modes>(ones, rates.lanes, sums + a * modes);
      memory += modes;
    }
  }

  const LayerBatches& layers_;
  std::size_t trace_size_, size_;
};

} // namespace kerf::HWY_NAMESPACE::layer
HWY_AFTER_NAMESPACE();

#endif
