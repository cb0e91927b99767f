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
template <int Degree> class Kernel {
public:
  Kernel(const RimBatches& rim, Lanes* work)
      : rim_(rim), numbers_(rim.numbers.data()), work_(work), components_(rim.components),
        size_(components_ * modes) {}

  void read(RimBatches::Range cells, const double* state) const {
    for (const auto [in_state, in_work] : rim_.part(rim_.moves, cells)) {
      for_each_value([from = state + in_state, to = work_->values.data() + in_work](std::size_t at)
                         HWY_ATTR { to[at] = from[at]; });
    }
  }

  void show(const RimBatches::Batch& batch) const {
    Lanes* w = work_ + batch.values;
    for (std::size_t at = 0; batch.guests && at < size_; at += modes) {
      Lanes* delta = w + size_ + at;
      Scratch<modes> host;
      std::copy_n(delta, modes, host.lanes);
      multiply<Pattern::graded, modes, modes, Use::plain, Result::set>(
          numbers_ + batch.continuation, host.lanes, delta);
      add_scaled<modes, -1>(ones, w + at, delta);
      add_scaled<modes>(numbers_[batch.weights], delta, w + at);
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

  void update(const RimBatches::Chunk& chunk, const Stage stage) const {
    const auto batches = rim_.part(rim_.batches, chunk.batches);
    const auto first_leader = std::ranges::find(batches, false, &RimBatches::Batch::guests);
    const std::span guests(batches.begin(), first_leader);
    const std::span leaders(first_leader, batches.end());
    for (const RimBatches::Batch& batch : leaders) {
      clear(work_ + batch.rates, size_);
    }
    for (const RimBatches::Batch& batch : guests) {
      share_with_hosts(batch);
    }
    for (const RimBatches::Batch& batch : leaders) {
      add_faces(batch, std::array{work_ + batch.rates});
      finish_leaders(batch);
    }
    for (const RimBatches::Batch& batch : guests) {
      follow_hosts(batch);
    }
    for (const RimBatches::Batch& batch : batches) {
      damp(batch);
    }
    for (const auto [in_state, in_work] : rim_.part(rim_.moves, chunk.written)) {
      for_each_value([base = stage.base + in_state, out = stage.out + in_state,
                      rates = work_->values.data() + in_work, factor = stage.factor](std::size_t at)
                         HWY_ATTR { out[at] = base[at] + factor * rates[at]; });
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t lower_modes = mode_count(Degree - 1);
  static constexpr std::size_t points = Degree + 1;

  using Coefficients = Scratch<RimBatches::most_components * modes>;

  template <class Work> HWY_INLINE void for_each_value(const Work& work) const {
    for (std::size_t at = 0; at < size_; at += modes) {
#pragma GCC unroll 10
      for (std::size_t k = 0; k < modes; ++k) {
        work((at + k) * block_width);
      }
    }
  }

  HWY_INLINE void gather_cells(const RimBatches::Places& places, Lanes* to) const {
    for (std::size_t at = 0; at < size_; at += modes) {
      gather<modes>(work_[at].values.data(), places, to + at);
    }
  }

  /// The face terms of w, and for a second voice those of δ with all neighbours silent.
  template <std::size_t Voices>
  void add_faces(const RimBatches::Batch& batch, std::array<Lanes*, Voices> sums) const {
    for (const RimBatches::Port& port : rim_.part(rim_.ports, batch.ports)) {
      for (std::size_t voice = 0; voice < Voices; ++voice) {
        add_port(port, voice, sums[voice]);
      }
    }
    for (const auto [row, column, block] : rim_.part(rim_.entries, batch.own_curves)) {
      for (std::size_t voice = 0; voice < Voices; ++voice) {
        multiply<Pattern::symmetric, modes, modes, Use::plain, Result::added>(
            numbers_ + block, work_ + batch.values + voice * size_ + column * modes,
            sums[voice] + row * modes);
      }
    }
    for (const auto& curve : rim_.part(rim_.curves, batch.curves)) {
      Coefficients outer;
      gather_cells(curve.outer, outer.lanes);
      for (const auto [row, column, block] : rim_.part(rim_.entries, curve.blocks)) {
        multiply<Pattern::full, modes, modes, Use::plain, Result::added>(
            numbers_ + block, outer.lanes + column * modes, sums[0] + row * modes);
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
    clear(own, size_);
    add_faces(batch, std::array<Lanes*, 2>{own, of_delta.lanes});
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
      for_each_value([host = work_->values.data() + batch.host_rates[lane],
                      share = voice.lanes->values.data() + lane](std::size_t at)
                         HWY_ATTR { host[at] += share[at]; });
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
  void follow_hosts(const RimBatches::Batch& batch) const {
    Coefficients host;
    gather_cells(batch.host_rates, host.lanes);
    for (std::size_t at = 0; at < size_; at += modes) {
      Scratch<modes> continued;
      Scratch<modes> rates;
      multiply<Pattern::graded, modes, modes, Use::plain, Result::set>(
          numbers_ + batch.continuation, host.lanes + at, continued.lanes);
      clear(rates.lanes, modes);
      add_scaled<modes>(numbers_[batch.weights + 1], continued.lanes, rates.lanes);
      add_scaled<modes>(numbers_[batch.weights + 2], work_ + batch.rates + at, rates.lanes);
      std::copy_n(rates.lanes, modes, work_ + batch.rates + at);
    }
  }

  void damp(const RimBatches::Batch& batch) const {
    for (std::size_t at = 0; batch.damping && at < size_; at += modes) {
      Scratch<modes> own;
      std::copy_n(work_ + batch.values + at, modes, own.lanes);
      if (batch.guests) {
        add_scaled<modes, -1>(numbers_[batch.weights], work_ + batch.values + size_ + at,
                              own.lanes);
      }
      add_scaled<modes, -1>(numbers_[*batch.damping], own.lanes, work_ + batch.rates + at);
    }
  }

  const RimBatches& rim_;
  const Lanes* numbers_;
  Lanes* work_;
  std::size_t components_, size_;
};

template <int Degree>
void show(const RimBatches& rim, const RimBatches::Chunk& chunk, const double* state, Lanes* work) {
  const Kernel<Degree> kernel(rim, work);
  kernel.read(chunk.read, state);
  for (const RimBatches::Batch& batch : rim.part(rim.batches, chunk.batches)) {
    kernel.show(batch);
  }
}

template <int Degree>
void update(const RimBatches& rim, const RimBatches::Chunk& chunk, const Stage& stage,
            Lanes* work) {
  Kernel<Degree>(rim, work).update(chunk, stage);
}

} // namespace kerf::HWY_NAMESPACE::rim

namespace kerf::HWY_NAMESPACE {

void show_rim(const RimBatches& batches, const RimBatches::Chunk& chunk, const double* state,
              Lanes* work) {
  constexpr std::array by_degree{rim::show<1>, rim::show<2>, rim::show<3>};
  by_degree[batches.degree - 1](batches, chunk, state, work);
}

void update_rim(const RimBatches& batches, const RimBatches::Chunk& chunk, const Stage& stage,
                Lanes* work) {
  constexpr std::array by_degree{rim::update<1>, rim::update<2>, rim::update<3>};
  by_degree[batches.degree - 1](batches, chunk, stage, work);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(show_rim);
HWY_EXPORT(update_rim);

void RimBatches::show(const Chunk& chunk, const double* state, Lanes* work) const {
  HWY_DYNAMIC_DISPATCH(show_rim)(*this, chunk, state, work);
}

void RimBatches::update(const Chunk& chunk, const Stage& stage, Lanes* work) const {
  HWY_DYNAMIC_DISPATCH(update_rim)(*this, chunk, stage, work);
}

} // namespace kerf
#endif
