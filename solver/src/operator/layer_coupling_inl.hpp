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
    for (const LayerBatches::Mix mix : layers_.mixes[contact.port]) {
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
      add_scaled<points>(in_all_lanes(mix.given), given.lanes, values.lanes);
      add_scaled<points>(in_all_lanes(mix.heard), scattered.lanes,
                         work_ + contact.heard + mix.row * points);
      for_each_input(contact.faces, mix.component,
                     [&](double& input, std::size_t k, std::size_t lane)
                         HWY_ATTR { input = values.lanes[k].values[lane]; });
    }
  }

  HWY_INLINE void admit(const LayerBatches::Inlet& inlet) const {
    const std::vector<LayerBatches::Mix>& inwards = layers_.mixes[inlet.side];
    const std::vector<LayerBatches::Mix>& outwards = layers_.mixes[inlet.side ^ 1];
    Lanes* to_shore = work_ + inlet.shore.heard;
    Lanes* to_layer = work_ + inlet.layer.heard;
    std::copy_n(work_ + inlet.layer.shown, layers_.trace_size(), to_shore);
    std::copy_n(work_ + inlet.shore.shown, layers_.trace_size(), to_layer);
    for (std::size_t k = 0; k < inwards.size(); ++k) {
      Scratch<points> values;
      clear(values.lanes, points);
      const Scratch<points> wave = incident(inlet.faces, inwards[k].component, values.lanes);
      add_scaled<points>(in_all_lanes(inwards[k].heard), wave.lanes,
                         to_shore + inwards[k].row * points);
      add_scaled<points, -1>(in_all_lanes(outwards[k].heard), wave.lanes,
                             to_layer + outwards[k].row * points);
    }
  }

private:
  static constexpr std::size_t modes = mode_count(Degree);
  static constexpr std::size_t points = Degree + 1;

  static HWY_INLINE Lanes in_all_lanes(double value) {
    Lanes all;
    all.values.fill(value);
    return all;
  }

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
