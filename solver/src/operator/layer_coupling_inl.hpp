// What passes between the layers and the box. Highway includes it once per instruction set.

#if defined(KERF_LAYER_COUPLING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef KERF_LAYER_COUPLING_INL
#undef KERF_LAYER_COUPLING_INL
#else
#define KERF_LAYER_COUPLING_INL
#endif

#include "operator/layer_stage_inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE::layer {

template <int Degree> class Coupling {
public:
  Coupling(const LayerBatches& layers, const double* state, double* inputs, Lanes* work)
      : layers_(layers), numbers_(layers.numbers.data()), state_(state), inputs_(inputs),
        work_(work) {}

  HWY_INLINE void exchange(const LayerBatches::Contact& contact) const {
    clear(work_ + contact.heard, layers_.trace_size());
    const Lanes* weights = numbers_ + contact.faces.weights;
    for (const LayerBatches::Mix mix : layers_.mixes[contact.port / 2]) {
      Scratch<points> values;
      Scratch<points> scattered;
      clear(scattered.lanes, points);
      for (const auto& voice : layers_.part(layers_.voices, contact.voices)) {
        Scratch<modes> u;
        gather<modes>(state_ + mix.component * layers_.component_stride, voice.cells, u.lanes);
        multiply<Pattern::full, points, modes, Use::plain, Result::added>(numbers_ + voice.trace,
                                                                          u.lanes, scattered.lanes);
      }
      clear(values.lanes, points);
      if (layers_.incident) {
        const Scratch<points> wave = incident(contact.faces, mix.component, values.lanes);
        add_scaled<points, -1>(ones, wave.lanes, scattered.lanes);
      }
      Scratch<points> given;
      multiply<Pattern::full, points, points, Use::plain, Result::set>(
          numbers_ + contact.to_points, work_ + contact.shown + mix.row * points, given.lanes);
      add_scaled<points>(*weights++, scattered.lanes, work_ + contact.heard + mix.row * points);
      add_scaled<points>(*weights++, given.lanes, values.lanes);
      for_each_input(contact.faces, mix.component,
                     [&](double& input, std::size_t k, std::size_t lane)
                         HWY_ATTR { input = values.lanes[k].values[lane]; });
    }
  }

  HWY_INLINE void admit(const LayerBatches::Inlet& inlet) const {
    const Lanes* weights = numbers_ + inlet.faces.weights;
    Lanes* to_shore = work_ + inlet.shore.heard;
    Lanes* to_layer = work_ + inlet.layer.heard;
    std::copy_n(work_ + inlet.layer.shown, layers_.trace_size(), to_shore);
    std::copy_n(work_ + inlet.shore.shown, layers_.trace_size(), to_layer);
    for (const LayerBatches::Mix mix : layers_.mixes[inlet.side / 2]) {
      Scratch<points> values;
      clear(values.lanes, points);
      const Scratch<points> wave = incident(inlet.faces, mix.component, values.lanes);
      add_scaled<points, -1>(*weights++, wave.lanes, to_layer + mix.row * points);
      add_scaled<points>(*weights++, wave.lanes, to_shore + mix.row * points);
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t points = Degree + 1;

  template <class Visit>
  HWY_INLINE void for_each_input(const LayerBatches::FedFaces& faces, std::size_t component,
                                 const Visit& visit) const {
    const std::size_t components = layers_.components;
#pragma GCC unroll 8
    for (std::size_t lane = 0; lane < block_width; ++lane) {
      if (const auto first = faces.inputs[lane]) {
        double* values = inputs_ + *first * components + component;
        for (std::size_t k = 0; k < points; ++k) {
          visit(values[k * components], k, lane);
        }
      }
    }
  }

  /// Returns the modes of one component, and puts its values in the lanes that have a face.
  HWY_INLINE Scratch<points> incident(const LayerBatches::FedFaces& faces, std::size_t component,
                                      Lanes* values) const {
    for_each_input(faces, component, [&](double input, std::size_t k, std::size_t lane) HWY_ATTR {
      values[k].values[lane] = input;
    });
    Scratch<points> wave;
    multiply<Pattern::full, points, points, Use::plain, Result::set>(numbers_ + faces.to_modes,
                                                                     values, wave.lanes);
    return wave;
  }

  const LayerBatches& layers_;
  const Lanes* numbers_;
  const double* state_;
  double* inputs_;
  Lanes* work_;
};

} // namespace kerf::HWY_NAMESPACE::layer
HWY_AFTER_NAMESPACE();

#endif
