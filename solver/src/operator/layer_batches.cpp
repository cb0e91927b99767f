#include "operator/layer_batches.hpp"

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "operator/layer_batches.cpp"
#include <hwy/foreach_target.h>

#include "operator/layer_coupling_inl.hpp"
#include "operator/layer_pairs_inl.hpp"
#include "operator/layer_system_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::layer {

using Chunk = LayerBatches::Chunk;

/// A kernel jumps about in a batch, which hides from the processor that the batches come in order.
HWY_INLINE void prefetch(const Lanes* begin, const Lanes* end) {
#pragma GCC unroll 4
  for (; begin < end; ++begin) {
    __builtin_prefetch(begin, 0, 2);
  }
}

template <int Degree, template <int, Site> class Kernel>
HWY_FLATTEN void show(const LayerBatches& layers, const Chunk& chunk, const double* state,
                      double* inputs, Lanes* work) {
  constexpr std::size_t ahead = 2;
  const Kernel<Degree, Site::layer> kernel(layers);
  const auto shown = layers.part(layers.shown, chunk.shown);
  const Lanes* numbers = layers.numbers.data();
  const auto* cells = reinterpret_cast<const Lanes*>(state + layers.value(0));
  const std::size_t stride = layers.width();
  const std::size_t size = layers.cell_size();
  const std::size_t traces_size = 4 * layers.trace_size();
  clear(work, size);
  for (std::size_t k = 0; k < shown.size(); ++k) {
    if (Degree > 0 && k + ahead < shown.size()) {
      prefetch(cells + shown[k + ahead].batch * stride,
               cells + shown[k + ahead].batch * stride + size);
    }
    kernel.template show<0>(cells + shown[k].batch * stride, numbers + shown[k].shares,
                            work + size + k * traces_size);
    kernel.template show<1>(cells + shown[k].batch * stride, numbers + shown[k].shares,
                            work + size + k * traces_size);
  }
  constexpr std::size_t modes = mode_count(Degree);
  for (const LayerBatches::Visit& visit : layers.part(layers.visits, chunk.visits)) {
    Lanes* u = work + visit.values;
    for (std::size_t a = 0; a < layers.components; ++a) {
      gather<modes>(state + a * layers.component_stride, visit.cells, u + a * modes);
    }
    kernel.template show<0>(u, numbers + visit.shares, u + size);
    kernel.template show<1>(u, numbers + visit.shares, u + size);
  }
  const Coupling<Degree> coupling(layers, state, inputs, work);
  for (const LayerBatches::Contact& contact : layers.part(layers.contacts, chunk.contacts)) {
    coupling.exchange(contact);
  }
  for (const LayerBatches::Inlet& inlet : layers.part(layers.inlets, chunk.inlets)) {
    coupling.admit(inlet);
  }
}

template <int Degree, template <int, Site> class Kernel>
HWY_FLATTEN void update(const LayerBatches& layers, const Chunk& chunk, const Stage& stage,
                        const Lanes* work, Lanes* rates) {
  const Kernel<Degree, Site::layer> kernel(layers);
  const auto batches = layers.part(layers.batches, chunk.batches);
  const auto shown = layers.part(layers.shown, chunk.shown);
  const auto* in = reinterpret_cast<const Lanes*>(stage.in + layers.first_value);
  const auto* base = reinterpret_cast<const Lanes*>(stage.base + layers.first_value);
  auto* out = reinterpret_cast<Lanes*>(stage.out + layers.first_value);
  const Lanes* numbers = layers.numbers.data();
  const double factor = stage.factor;
  const std::size_t to_u = layers.memory_size(0);
  const std::size_t size = layers.cell_size();
  const std::size_t stride = layers.width();
  const std::size_t traces_size = 4 * layers.trace_size();
  for (std::size_t k = 0; k < batches.size(); ++k) {
    if (Degree > 0 && k + 1 < batches.size()) {
      const auto& [along_x, along_y] = batches[k + 1].axes;
      for (const Lanes* vector : std::array<const Lanes*, 3>{in, base, out}) {
        const Lanes* next = vector + shown[k + 1].batch * stride;
        prefetch(next + (along_x.absorption ? 0 : to_u),
                 next + (along_y.absorption ? stride : to_u + size));
      }
    }
    const LayerBatches::Batch& terms = batches[k];
    const std::size_t u = shown[k].batch * stride + to_u;
    const auto memories = [&](std::size_t axis, std::size_t at) HWY_ATTR {
      return Memories{in + at, base + at, out + at,
                      numbers + terms.axes[axis].absorption.value_or(0), factor};
    };
    kernel.update({.terms = terms,
                   .numbers = numbers,
                   .work = work,
                   .traces = work + size + k * traces_size,
                   .u = in + u,
                   .base = terms.rates ? work : base + u,
                   .out = terms.rates ? rates + *terms.rates : out + u,
                   .factor = terms.rates ? 1 : factor,
                   .memories = {memories(0, u - to_u), memories(1, u + size)}});
  }
}

template <int Degree, template <int, Site> class Kernel>
HWY_FLATTEN void update_shore(const LayerBatches& layers, const Chunk& chunk, const Stage stage,
                              const Lanes* work) {
  constexpr std::size_t modes = mode_count(Degree);
  const Kernel<Degree, Site::shore> kernel(layers);
  for (const auto& [terms, visit, written] : layers.part(layers.shores, chunk.shores)) {
    const auto& [cells, values, shares] = layers.visits[visit];
    Scratch<most_components * modes> rates;
    kernel.update({.terms = terms,
                   .numbers = layers.numbers.data(),
                   .work = work,
                   .traces = work + values + layers.cell_size(),
                   .u = work + values,
                   .base = work,
                   .out = rates.lanes,
                   .factor = 1,
                   .memories = {}});
    for (std::size_t a = 0; a < layers.components; ++a) {
      for (std::size_t lane = 0; lane < block_width; ++lane) {
        const std::size_t first = cells.places[lane] + a * layers.component_stride;
        if (written[lane]) {
#pragma GCC unroll 10
          for (std::size_t k = 0; k < modes; ++k) {
            const std::size_t at = first + k * block_width;
            stage.out[at] = stage.base[at] + stage.factor * rates.lanes[a * modes + k].values[lane];
          }
        }
      }
    }
  }
}

/// All that one kernel does at one degree.
struct Routines {
  decltype(&layer::show<0, SoundKernel>) show;
  decltype(&layer::update<0, SoundKernel>) update;
  decltype(&layer::update_shore<0, SoundKernel>) update_shore;
};

template <template <int, Site> class Kernel, int... Degree>
constexpr std::array by_degree{
    Routines{show<Degree, Kernel>, update<Degree, Kernel>, update_shore<Degree, Kernel>}...};

const Routines& routines_for(const LayerBatches& layers) {
  static constexpr std::array by_kind{by_degree<SystemKernel, 0, 1, 2, 3>,
                                      by_degree<SoundKernel, 0, 1, 2, 3>,
                                      by_degree<SolidKernel, 0, 1, 2, 3>};
  return by_kind[static_cast<std::size_t>(layers.kind)][layers.degree];
}

} // namespace kerf::HWY_NAMESPACE::layer

namespace kerf::HWY_NAMESPACE {

void show_layers(const LayerBatches& layers, const LayerBatches::Chunk& chunk, const double* state,
                 double* inputs, Lanes* work) {
  layer::routines_for(layers).show(layers, chunk, state, inputs, work);
}

void update_layers(const LayerBatches& layers, const LayerBatches::Chunk& chunk, const Stage& stage,
                   const Lanes* work, Lanes* rates) {
  layer::routines_for(layers).update_shore(layers, chunk, stage, work);
  layer::routines_for(layers).update(layers, chunk, stage, work, rates);
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(show_layers);
HWY_EXPORT(update_layers);

void LayerBatches::show(const Chunk& chunk, const double* state, double* inputs,
                        Lanes* work) const {
  HWY_DYNAMIC_DISPATCH(show_layers)(*this, chunk, state, inputs, work);
}

void LayerBatches::update(const Chunk& chunk, const Stage& stage, const Lanes* work,
                          Lanes* rates) const {
  HWY_DYNAMIC_DISPATCH(update_layers)(*this, chunk, stage, work, rates);
}

} // namespace kerf
#endif
