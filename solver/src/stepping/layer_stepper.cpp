#include "stepping/layer_stepper.hpp"

#include "stabilize/slowing.hpp"

namespace kerf {

LayerStepper::LayerStepper(const Share& share, const Threads& threads)
    : layers_(*share.layers), batches_(layers_.batches), threads_(threads),
      component_stride_(share.layout.addressing().plane_stride *
                        share.discretization.space.modes()),
      relaxation_(slowed_relaxation / share.discretization.time.dt), work_(batches_.work_size) {
  const LineRule rule = gauss_rule(batches_.degree + 1);
  for (const std::size_t way : {0, 1}) {
    to_points_[way] = legendre_values(rule, way == 1);
    to_modes_[way] = to_points_[way].transpose() * rule.weights.asDiagonal();
  }
}

template <std::size_t Points>
void LayerStepper::exchange(std::span<const Layers::Contact> contacts, const double* state,
                            double* inputs) {
  using Along = Eigen::Matrix<double, Points, 1>;
  using Square = Eigen::Map<const Eigen::Matrix<double, Points, Points>>;
  using Strided = Eigen::Map<Along, 0, Eigen::InnerStride<>>;
  const auto components = static_cast<Eigen::Index>(batches_.components);
  for (const Layers::Contact& contact : contacts) {
    const std::size_t way = contact.backwards ? 1 : 0;
    for (Eigen::Index a = 0; a < components; ++a) {
      const auto in_work = [&](std::size_t place) {
        return Strided(&work(place + a * Points * block_width), Eigen::InnerStride<>(block_width));
      };
      Strided outside(inputs + contact.input * components + a, Eigen::InnerStride<>(components));
      if (contact.heard) {
        Along scattered = -Square(to_modes_[way].data()) * outside;
        for (const auto [from, mode, weight] : LaneTables::part(layers_.terms, contact.terms)) {
          scattered.data()[mode] += weight * state[from + a * component_stride_];
        }
        in_work(*contact.heard) = scattered;
      }
      outside += Square(to_points_[way].data()) * in_work(contact.shown);
    }
  }
}

void LayerStepper::step_lining(const Layers::Lining& lining, const Stage& stage) {
  const std::size_t points = batches_.degree + 1;
  const Eigen::Index count = lining.feed.size();
  const std::size_t to_normal = lining.normal * points * block_width;
  for (std::size_t mode = 0; mode < points; ++mode) {
    const std::size_t at = lining.states + mode * count;
    const std::size_t shown = lining.shown + mode * block_width;
    const Eigen::Map<const Column> states(stage.in + at, count);
    const double leaving =
        (work(shown) + lining.sign * work(shown + to_normal)) / std::numbers::sqrt2;
    const double returning = lining.readout.dot(states) / std::numbers::sqrt2;
    work(lining.heard + mode * block_width) = returning;
    work(lining.heard + mode * block_width + to_normal) = -lining.sign * returning;
    Eigen::Map<Column>(stage.out + at, count) =
        Eigen::Map<const Column>(stage.base + at, count) +
        stage.factor * (lining.feedback.lazyProduct(states) + leaving * lining.feed);
  }
}

// As in the box, what the added mass holds dies away.
void LayerStepper::finish_slowed(const Stage& stage) {
  Column rates;
  Column kept;
  for (const auto& [unknowns, share] : layers_.slowed) {
    const auto rate_of = [&](std::size_t cell, std::size_t plane) -> double& {
      return work_[*batches_.batches[cell / block_width - batches_.first_batch].rates + plane]
          .values[cell % block_width];
    };
    rates.resize(share.cols());
    for (Eigen::Index k = 0; const auto& [cell, plane] : unknowns) {
      rates(k++) = rate_of(cell, plane) + relaxation_ * stage.in[batches_.value(cell, plane)];
    }
    kept.noalias() = share * rates;
    for (Eigen::Index k = 0; const auto& [cell, plane] : unknowns) {
      rate_of(cell, plane) = kept(k++) - relaxation_ * stage.in[batches_.value(cell, plane)];
    }
  }
  for (std::size_t batch = 0; !layers_.slowed.empty() && batch < batches_.batches.size(); ++batch) {
    if (const auto first = batches_.batches[batch].rates) {
      const std::size_t at = batches_.value((batches_.first_batch + batch) * block_width);
      for (std::size_t k = 0; k < batches_.cell_size() * block_width; ++k) {
        stage.out[at + k] = stage.base[at + k] + stage.factor * work(*first * block_width + k);
      }
    }
  }
}

void LayerStepper::apply(const Stage& stage, double* inputs) {
  constexpr std::size_t batches_per_task = 96;
  constexpr std::size_t contacts_per_task = 512;
  constexpr std::array by_degree{&LayerStepper::exchange<1>, &LayerStepper::exchange<2>,
                                 &LayerStepper::exchange<3>, &LayerStepper::exchange<4>};
  const std::span shown(layers_.shown_batches);
  threads_.for_chunks(shown.size(), batches_per_task, [&](std::size_t begin, std::size_t end) {
    batches_.show(shown.subspan(begin, end - begin), stage.in, work_.data());
  });
  const std::span contacts(layers_.contacts);
  threads_.for_chunks(contacts.size(), contacts_per_task, [&](std::size_t begin, std::size_t end) {
    (this->*by_degree[batches_.degree])(contacts.subspan(begin, end - begin), stage.in, inputs);
  });
  for (const Layers::Lining& lining : layers_.linings) {
    step_lining(lining, stage);
  }
  threads_.for_chunks(
      batches_.batches.size(), batches_per_task, [&](std::size_t begin, std::size_t end) {
        batches_.update({static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)}, stage,
                        work_.data());
      });
  finish_slowed(stage);
}

} // namespace kerf
