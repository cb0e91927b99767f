#include "operator/rim_batches.hpp"

#include <algorithm>
#include <span>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/rim_batches.cpp"
#include <hwy/foreach_target.h>

#include "operator/lanes_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::rim {

using namespace lane_wise;
enum class Use : std::uint8_t { plain, transposed };
enum class Result : std::uint8_t { set, added };

/// y = matrix · x, lane by lane.
template <Pattern Kept, std::size_t Rows, std::size_t Columns, Use How, Result What>
HWY_INLINE void multiply(const Lanes* HWY_RESTRICT matrix, const Lanes* HWY_RESTRICT x,
                         Lanes* HWY_RESTRICT y) {
  constexpr std::size_t count = How == Use::plain ? Rows : Columns;
  for (std::size_t first = 0; first < block_width; first += width) {
    Part sums[count];
#pragma GCC unroll 10
    for (std::size_t k = 0; k < count; ++k) {
      sums[k] = What == Result::added ? load(y[k], first) : hn::Zero(tag);
    }
    static constexpr auto heights = [] {
      std::array<std::size_t, Columns> rows{};
      for (std::size_t column = 0; column < Columns; ++column) {
        rows[column] = stored_rows(Kept, Rows, column);
      }
      return rows;
    }();
    const Lanes* next = matrix;
#pragma GCC unroll 10
    for (std::size_t column = 0; column < Columns; ++column) {
#pragma GCC unroll 10
      for (std::size_t row = 0; row < Rows; ++row) {
        if (row < heights[column]) {
          const Part entry = load(*next++, first);
          if constexpr (How == Use::plain) {
            sums[row] = hn::MulAdd(entry, load(x[column], first), sums[row]);
          }
          if (How == Use::transposed || (Kept == Pattern::symmetric && row != column)) {
            sums[column % count] = hn::MulAdd(entry, load(x[row], first), sums[column % count]);
          }
        }
      }
    }
#pragma GCC unroll 10
    for (std::size_t k = 0; k < count; ++k) {
      store(sums[k], y[k], first);
    }
  }
}

template <int Degree> class Kernel {
public:
  Kernel(const RimBatches& rim, Lanes* work)
      : rim_(rim), numbers_(rim.numbers.data()), work_(work), components_(rim.components),
        size_(components_ * modes) {}

  void show(const RimBatches::Batch& batch, const RimBatches::Cells& cells,
            const double* state) const {
    Lanes* w = work_ + batch.values;
    gather_cells(state, cells.own, w);
    if (batch.guests) {
      Coefficients host;
      gather_cells(state, cells.hosts, host.lanes);
      for (std::size_t at = 0; at < size_; at += modes) {
        Lanes* delta = w + size_ + at;
        multiply<Pattern::graded, modes, modes, Use::plain, Result::set>(
            numbers_ + batch.continuation, host.lanes + at, delta);
        add_scaled<modes, -1>(ones, w + at, delta);
        add_scaled<modes>(numbers_[batch.weights], delta, w + at);
      }
    }
    for (const RimBatches::Port& port : rim_.part(rim_.ports, batch.ports)) {
      for (std::size_t voice = 0; voice < (batch.guests ? 2 : 1); ++voice) {
        for (std::size_t a = 0; a < components_; ++a) {
          if ((port.components >> a & 1) != 0) {
            const std::size_t at = voice * components_ + a;
            multiply<Pattern::full, points, modes, Use::plain, Result::set>(
                numbers_ + port.trace, w + at * modes, work_ + port.shown + at * points);
          }
        }
      }
    }
  }

  void update(RimBatches::Range range, const Stage& stage) const {
    const auto batches = rim_.part(rim_.batches, range);
    for (const RimBatches::Batch& batch : batches) {
      clear(work_ + batch.rates, size_);
      add_faces(batch, 0, work_ + batch.rates);
    }
    for (const RimBatches::Batch& batch : batches) {
      if (batch.guests) {
        share_with_hosts(batch);
      } else {
        finish_leaders(batch);
      }
    }
    for (std::size_t k = range.begin; k < range.end; ++k) {
      write(rim_.batches[k], rim_.cells[k], stage);
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t lower_modes = mode_count(Degree - 1);
  static constexpr std::size_t points = Degree + 1;

  using Coefficients = Scratch<RimBatches::most_components * modes>;

  template <class Places>
  HWY_INLINE void gather_cells(const double* from, const Places& places, Lanes* to) const {
    for (std::size_t at = 0; at < size_; at += modes) {
      gather<modes>(from + at * block_width, places, to + at);
    }
  }

  /// The face terms of w, or for voice 1 those of δ with all neighbours silent.
  void add_faces(const RimBatches::Batch& batch, std::size_t voice, Lanes* sums) const {
    for (const RimBatches::Port& port : rim_.part(rim_.ports, batch.ports)) {
      add_port(port, voice, sums);
    }
    const Lanes* own = work_ + batch.values + voice * size_;
    for (const auto [row, column, block] : rim_.part(rim_.entries, batch.own_curves)) {
      multiply<Pattern::symmetric, modes, modes, Use::plain, Result::added>(
          numbers_ + block, own + column * modes, sums + row * modes);
    }
    for (const auto& curve :
         rim_.part(rim_.curves, voice == 0 ? batch.curves : RimBatches::Range{})) {
      Coefficients outer;
      gather_cells(work_->values.data(), curve.outer, outer.lanes);
      for (const auto [row, column, block] : rim_.part(rim_.entries, curve.blocks)) {
        multiply<Pattern::full, modes, modes, Use::plain, Result::added>(
            numbers_ + block, outer.lanes + column * modes, sums + row * modes);
      }
    }
  }

  HWY_INLINE void add_port(const RimBatches::Port& port, std::size_t voice, Lanes* sums) const {
    const Lanes* own = work_ + port.shown + voice * components_ * points;
    Scratch<RimBatches::most_components * points> heard;
    Scratch<RimBatches::most_components * points> flux;
    const auto for_shown = [&](const auto& work) HWY_ATTR {
      for (std::size_t a = 0; a < components_; ++a) {
        if ((port.components >> a & 1) != 0) {
          work(a, a * points);
        }
      }
    };
    for_shown([&](std::size_t /*a*/, std::size_t at) HWY_ATTR {
      clear(flux.lanes + at, points);
      if (voice == 0) {
        gather<points, -1>(work_[at].values.data(), port.outer, heard.lanes + at);
      } else {
        clear(heard.lanes + at, points);
      }
    });
    for_shown([&](std::size_t /*a*/, std::size_t at) HWY_ATTR {
      add_scaled<points, -1>(numbers_[port.takes_jump], own + at, heard.lanes + at);
    });
    for (const auto [row, column, factor] : rim_.part(rim_.entries, port.heard)) {
      add_scaled<points>(numbers_[factor], heard.lanes + column * points,
                         flux.lanes + row * points);
    }
    for (const auto [row, column, factor] : rim_.part(rim_.entries, port.own)) {
      add_scaled<points>(numbers_[factor], own + column * points, flux.lanes + row * points);
    }
    for_shown([&](std::size_t a, std::size_t at) HWY_ATTR {
      multiply<Pattern::full, points, modes, Use::transposed, Result::added>(
          numbers_ + port.trace, flux.lanes + at, sums + a * modes);
    });
  }

  /// sums −= D x, or its transpose.
  template <Use How>
  void subtract_transport(const RimBatches::Batch& batch, const Lanes* x, Lanes* sums) const {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      for (const auto [row, column, factor] : rim_.part(rim_.entries, batch.transport[axis])) {
        Scratch<modes> slope;
        multiply<Pattern::lowering, lower_modes, modes, How, Result::set>(
            numbers_ + batch.slopes[axis], x + column * modes, slope.lanes);
        add_scaled<How == Use::plain ? lower_modes : modes, -1>(numbers_[factor], slope.lanes,
                                                                sums + row * modes);
      }
    }
  }

  // With F the face terms and κ = 1 − η, a guest's own residual is κ F(w) − κη F(δ) − D w, and that
  // of its host's voice is η F(w) + κη F(δ) − η Dᵀδ.
  void share_with_hosts(const RimBatches::Batch& batch) const {
    const Lanes* w = work_ + batch.values;
    const Lanes& eta = numbers_[batch.weights];
    Lanes* own = work_ + batch.rates;
    Lanes kappa = ones;
    add_scaled<1, -1>(eta, &ones, &kappa);
    Coefficients of_delta;
    Coefficients voice;
    clear(of_delta.lanes, size_);
    add_faces(batch, 1, of_delta.lanes);
    for (std::size_t k = 0; k < size_; ++k) {
      for (std::size_t first = 0; first < block_width; first += width) {
        const Part faces = load(own[k], first);
        const Part delta = load(of_delta.lanes[k], first);
        store(hn::MulAdd(load(kappa, first), delta, faces), voice.lanes[k], first);
        store(hn::Mul(load(kappa, first), hn::NegMulAdd(load(eta, first), delta, faces)), own[k],
              first);
      }
    }
    subtract_transport<Use::plain>(batch, w, own);
    subtract_transport<Use::transposed>(batch, w + size_, voice.lanes);
    for (std::size_t at = 0; at < size_; at += modes) {
      Scratch<modes> both;
      clear(both.lanes, modes);
      add_scaled<modes>(eta, voice.lanes + at, both.lanes);
      add_scaled<modes>(numbers_[batch.weights + 1], own + at, both.lanes);
      multiply<Pattern::graded, modes, modes, Use::transposed, Result::set>(
          numbers_ + batch.continuation, both.lanes, voice.lanes + at);
    }
    for (std::size_t lane = 0; lane < block_width && batch.host_rates[lane] != 0; ++lane) {
      double* host = work_->values.data() + batch.host_rates[lane];
      for (std::size_t k = 0; k < size_; ++k) {
        host[k * block_width] += voice.lanes[k].values[lane];
      }
    }
  }

  void finish_leaders(const RimBatches::Batch& batch) const {
    Lanes* rates = work_ + batch.rates;
    subtract_transport<Use::plain>(batch, work_ + batch.values, rates);
    for (std::size_t at = 0; at < size_; at += modes) {
      Scratch<modes> residual;
      std::copy_n(rates + at, modes, residual.lanes);
      if (batch.hosts) {
        multiply<Pattern::symmetric, modes, modes, Use::plain, Result::set>(
            numbers_ + batch.gain, residual.lanes, rates + at);
        continue;
      }
      clear(rates + at, modes);
#pragma GCC unroll 10
      for (std::size_t k = 0; k < modes; ++k) {
        add_scaled<1>(numbers_[batch.gain + k], residual.lanes + k, rates + at + k);
      }
    }
  }

  /// The rates of guests, from their residuals and their hosts' rates.
  void follow_hosts(const RimBatches::Batch& batch, Lanes* rates) const {
    Coefficients host;
    gather_cells(work_->values.data(), batch.host_rates, host.lanes);
    clear(rates, size_);
    for (std::size_t at = 0; at < size_; at += modes) {
      Scratch<modes> continued;
      multiply<Pattern::graded, modes, modes, Use::plain, Result::set>(
          numbers_ + batch.continuation, host.lanes + at, continued.lanes);
      add_scaled<modes>(numbers_[batch.weights + 1], continued.lanes, rates + at);
      add_scaled<modes>(numbers_[batch.weights + 2], work_ + batch.rates + at, rates + at);
    }
  }

  void write(const RimBatches::Batch& batch, const RimBatches::Cells& cells, Stage stage) const {
    Coefficients changed; // guests may still need their hosts' rates as they are
    const Lanes* rates = batch.guests || batch.damping ? changed.lanes : work_ + batch.rates;
    if (batch.guests) {
      follow_hosts(batch, changed.lanes);
    } else if (batch.damping) {
      std::copy_n(work_ + batch.rates, size_, changed.lanes);
    }
    for (std::size_t at = 0; batch.damping && at < size_; at += modes) {
      Scratch<modes> own;
      std::copy_n(work_ + batch.values + at, modes, own.lanes);
      if (batch.guests) {
        add_scaled<modes, -1>(numbers_[batch.weights], work_ + batch.values + size_ + at,
                              own.lanes);
      }
      add_scaled<modes, -1>(numbers_[*batch.damping], own.lanes, changed.lanes + at);
    }
    for (std::size_t lane = 0; lane < block_width; ++lane) {
      if ((cells.written >> lane & 1) == 0) {
        continue;
      }
      for (std::size_t at = 0; at < size_; at += modes) {
        const double* base = stage.base + cells.own[lane] + at * block_width;
        double* out = stage.out + cells.own[lane] + at * block_width;
#pragma GCC unroll 10
        for (std::size_t k = 0; k < modes; ++k) {
          out[k * block_width] = base[k * block_width] + stage.factor * rates[at + k].values[lane];
        }
      }
    }
  }

  const RimBatches& rim_;
  const Lanes* numbers_;
  Lanes* work_;
  std::size_t components_, size_;
};

template <int Degree>
void show(const RimBatches& rim, RimBatches::Range range, const double* state, Lanes* work) {
  for (std::size_t k = range.begin; k < range.end; ++k) {
    Kernel<Degree>(rim, work).show(rim.batches[k], rim.cells[k], state);
  }
}

template <int Degree>
void update(const RimBatches& rim, RimBatches::Range range, const Stage& stage, Lanes* work) {
  Kernel<Degree>(rim, work).update(range, stage);
}

} // namespace kerf::HWY_NAMESPACE::rim

namespace kerf::HWY_NAMESPACE {

void show_rim(const RimBatches& batches, RimBatches::Range range, const double* state,
              Lanes* work) {
  constexpr std::array by_degree{rim::show<1>, rim::show<2>, rim::show<3>};
  by_degree[batches.degree - 1](batches, range, state, work);
}

void update_rim(const RimBatches& batches, RimBatches::Range range, const Stage& stage,
                Lanes* work) {
  constexpr std::array by_degree{rim::update<1>, rim::update<2>, rim::update<3>};
  by_degree[batches.degree - 1](batches, range, stage, work);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(show_rim);
HWY_EXPORT(update_rim);

void RimBatches::show(Range range, const double* state, Lanes* work) const {
  HWY_DYNAMIC_DISPATCH(show_rim)(*this, range, state, work);
}

void RimBatches::update(Range range, const Stage& stage, Lanes* work) const {
  HWY_DYNAMIC_DISPATCH(update_rim)(*this, range, stage, work);
}

} // namespace kerf
#endif
