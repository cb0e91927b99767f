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

template <int Degree, Site Where> class SystemKernel {
public:
  explicit SystemKernel(const LayerBatches& layers)
      : layers_(layers), trace_size_(layers.trace_size()), size_(layers.cell_size()) {}

  template <std::size_t Axis>
  HWY_INLINE void show(const Lanes* u, const Lanes* /*shares*/, Lanes* traces) const {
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

  /// A list of entries, taken row by row.
  struct Rows {
    std::span<const LayerBatches::Entry> left;

    template <class Use> HWY_INLINE void take(std::size_t row, const Use& use) {
      for (; !left.empty() && left.front().row == row; left = left.subspan(1)) {
        use(left.front().column, left.front().numbers);
      }
    }
  };

  static HWY_INLINE void add_flux(Rows& entries, std::size_t row, const Lanes* numbers,
                                  const Lanes* trace, std::size_t first, Part (&flux)[points]) {
    entries.take(row, [&](std::size_t column, std::size_t factor) HWY_ATTR {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < points; ++k) {
        flux[k] = hn::MulAdd(load(numbers[factor], first), load(trace[column * points + k], first),
                             flux[k]);
      }
    });
  }

  template <std::size_t Axis>
  static HWY_INLINE void subtract_slope(Part factor, const Lanes* u, std::size_t first,
                                        Part (&rates)[modes]) {
#pragma GCC unroll 4
    for (int across = 0; across < Degree; ++across) {
      const Sums<Degree, Axis> sums(u, across, first);
#pragma GCC unroll 4
      for (int k = 0; k < Degree - across; ++k) {
        Part& rate = rates[mode<Axis>(k, across)];
        rate = hn::NegMulAdd(hn::Add(factor, factor), sums.from[k + 1], rate);
      }
    }
  }

  template <std::size_t Axis> HWY_INLINE void add_axis(const BatchStage& batch, Lanes* sums) const {
    Scratch<most_components * points> heard[2];
    for (std::size_t end = 0; end < 2; ++end) {
      for (const std::size_t a : layers_.moving[Axis]) {
        gather<points>(batch.work[a * points].values.data(), batch.terms.axes[Axis].ends[end].outer,
                       heard[end].lanes + a * points);
      }
    }
    for (std::size_t first = 0; first < block_width; first += width) {
      add_rows<Axis>(batch, {heard[0].lanes, heard[1].lanes}, first, sums);
    }
  }

  /// The rates of one component at a time stay in registers.
  template <std::size_t Axis>
  HWY_INLINE void add_rows(const BatchStage& batch, std::array<const Lanes*, 2> heard,
                           std::size_t first, Lanes* sums) const {
    const LayerBatches::Axis& terms = batch.terms.axes[Axis];
    const auto rows = [&](LayerBatches::Range range)
                          HWY_ATTR { return Rows{layers_.part(layers_.entries, range)}; };
    Rows from_own[2]{rows(terms.ends[0].own), rows(terms.ends[1].own)};
    Rows from_heard[2]{rows(terms.ends[0].heard), rows(terms.ends[1].heard)};
    Rows transport = rows(terms.transport);
    for (std::size_t memory = 0; const std::size_t a : layers_.moving[Axis]) {
      Part fluxes[2][points];
#pragma GCC unroll 2
      for (std::size_t end = 0; end < 2; ++end) {
        for (Part& flux : fluxes[end]) {
          flux = hn::Zero(tag);
        }
        add_flux(from_own[end], a, batch.numbers, batch.traces + (2 * Axis + end) * trace_size_,
                 first, fluxes[end]);
        add_flux(from_heard[end], a, batch.numbers, heard[end], first, fluxes[end]);
      }
      Part rates[modes]; // over the modes' values at the upper end
      for_each_mode<Axis>([&](std::size_t at, int along, int across) HWY_ATTR {
        rates[at] = along % 2 == 0 ? hn::Add(fluxes[1][across], fluxes[0][across])
                                   : hn::Sub(fluxes[1][across], fluxes[0][across]);
      });
      transport.take(a, [&](std::size_t column, std::size_t factor) HWY_ATTR {
        subtract_slope<Axis>(load(batch.numbers[factor], first), batch.u + column * modes, first,
                             rates);
      });
      const bool absorbs = Where == Site::layer && terms.absorption.has_value();
      for_each_mode<Axis>([&](std::size_t at, int along, int /*across*/) HWY_ATTR {
        const Part whole = hn::Mul(hn::Set(tag, legendre_ends[along]), rates[at]);
        const Part left =
            absorbs ? batch.memories[Axis].take_from(whole, memory + at, first) : whole;
        store(hn::Add(load(sums[a * modes + at], first), left), sums[a * modes + at], first);
      });
      memory += modes;
    }
  }

  template <std::size_t Axis, class Work> static HWY_INLINE void for_each_mode(const Work& work) {
#pragma GCC unroll 4
    for (int across = 0; across <= Degree; ++across) {
#pragma GCC unroll 4
      for (int along = 0; along <= Degree - across; ++along) {
        work(mode<Axis>(along, across), along, across);
      }
    }
  }

  const LayerBatches& layers_;
  std::size_t trace_size_, size_;
};

} // namespace kerf::HWY_NAMESPACE::layer
HWY_AFTER_NAMESPACE();

#endif
