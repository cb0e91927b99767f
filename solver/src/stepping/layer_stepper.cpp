#include "stepping/layer_stepper.hpp"

#include "stabilize/slowing.hpp"

namespace kerf {

LayerStepper::LayerStepper(const Share& share, const Threads& threads)
    : layers_(*share.layers), batches_(layers_.batches), threads_(threads),
      relaxation_(slowed_relaxation / share.discretization.time.dt), rates_(batches_.rates_size),
      supplies_(Matrix::Zero(share.discretization.components(), std::ssize(batches_.chunks))),
      peaks_(share, layers_.shore_cells) {
  for (const SlowedStrips& strips : layers_.slowed) {
    std::vector<int> columns;
    append_columns(columns, slowed_.size(), strips.unknowns.size());
    kept_.add(slowed_.size(), strips.kept, columns);
    for (const auto& [slot, plane] : strips.unknowns) {
      slowed_.push_back({batches_.value(slot, plane),
                         layers_.slowed_rates.at(slot / block_width) + plane, slot % block_width});
    }
  }
}

void LayerStepper::step_lining(const Layers::Lining& lining, const Stage& stage,
                               double* work) const {
  const Eigen::Index count = lining.feed.size();
  for (Eigen::Index mode = 0; mode <= batches_.degree; ++mode) {
    const std::size_t at = lining.states + mode * count;
    const Eigen::Map<const Column> states(stage.in + at, count);
    const double leaving = work[lining.shown + mode * block_width] / std::numbers::sqrt2;
    work[lining.heard + mode * block_width] = std::numbers::sqrt2 * lining.readout.dot(states);
    Eigen::Map<Column>(stage.out + at, count) =
        Eigen::Map<const Column>(stage.base + at, count) +
        stage.factor * (lining.feedback.lazyProduct(states) + leaving * lining.feed);
  }
}

// As in the box, what the added mass holds dies away.
void LayerStepper::finish_slowed(const Stage& stage) {
  given_.resize(slowed_.size());
  taken_.resize(slowed_.size());
  for (std::size_t k = 0; const auto [value, rate, lane] : slowed_) {
    taken_[k] = -relaxation_ * stage.in[value];
    given_[k] = rates_[rate].values[lane] - taken_[k];
    ++k;
  }
  for (std::size_t panel = 0; panel < kept_.count(); ++panel) {
    kept_.add_product(panel, 1, given_.data(), taken_.data());
  }
  for (std::size_t k = 0; const auto [value, rate, lane] : slowed_) {
    rates_[rate].values[lane] = taken_[k++];
  }
  for (const auto& [batch, first] : layers_.slowed_rates) {
    const auto size = static_cast<Eigen::Index>(batches_.cell_size() * block_width);
    const std::size_t at = batches_.value(batch * block_width);
    Eigen::Map<Column>(stage.out + at, size) =
        Eigen::Map<const Column>(stage.base + at, size) +
        stage.factor * Eigen::Map<const Column>(rates_[first].values.data(), size);
  }
}

void LayerStepper::apply(const Stage& stage, double* inputs) {
  threads_.for_chunks(batches_.chunks.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    thread_local std::vector<Lanes> work;
    work.resize(std::max(work.size(), batches_.work_size));
    const LayerBatches::Chunk& chunk = batches_.chunks[index];
    batches_.show(chunk, stage.in, inputs, work.data());
    for (const Layers::Lining& lining : LaneTables::part(layers_.linings, chunk.linings)) {
      step_lining(lining, stage, work.front().values.data());
    }
    batches_.update(chunk, stage, work.data(), rates_.data());
    for (Eigen::Index a = 0; a < supplies_.rows(); ++a) {
      supplies_(a, static_cast<Eigen::Index>(index)) =
          long_row_times(layers_.supplies[index], a, work.front().values.data());
    }
  });
  finish_slowed(stage);
}

} // namespace kerf
