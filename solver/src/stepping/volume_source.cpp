#include "stepping/volume_source.hpp"

#include "stepping/sampled_source.hpp"
#include "stepping/separated_source.hpp"

#include <algorithm>

namespace kerf {
namespace {

std::vector<SlotRange> slots_beside_stencil(const Share& share) {
  const CellRange own = share.layout.own();
  const CellSet runs(share.discretization.mesh, own);
  const CellSet stencil =
      runs.without(runs.without(share.inner_stencil).without(share.edge_stencil));
  std::vector<SlotRange> ranges;
  for (const CellId cell : stencil.rest_of(own)) {
    const std::size_t slot = share.layout.slot(cell);
    if (ranges.empty() || ranges.back().end != slot) {
      ranges.push_back({slot, slot});
    }
    ++ranges.back().end;
  }
  return ranges;
}

} // namespace

VolumeSource::VolumeSource(const Share& share, const RungeKutta& method, const Threads& threads)
    : share_(share), threads_(threads), stages_(method.stages()),
      form_(separated_source(share, method, threads)),
      beside_stencil_(slots_beside_stencil(share)) {
  if (!form_) {
    form_ = sampled_source(share, method, threads);
  }
}

void VolumeSource::load(std::span<const double> times, const StepVectors& vectors,
                        DataSizes& sizes) {
  supplies_.resize(times.size() - 1);
  for (std::size_t step = 0; step < supplies_.size(); ++step) {
    SourceEffect effect = form_->load(step, times[step], vectors);
    sizes.source += share_.discretization.time.dt * effect.largest;
    sizes.push += share_.discretization.time.dt * effect.norm;
    supplies_[step] = std::move(effect.supply);
  }
}

void VolumeSource::run_with_kernels(const Sweep& sweep) const {
  Sweep part = sweep;
  auto waiting = sweep.strokes.begin();
  const auto run_up_to = [&](auto end) {
    part.strokes = {waiting, end};
    share_.zones.run(part);
    waiting = end;
  };
  for (auto stroke = waiting; stroke != sweep.strokes.end(); ++stroke) {
    if (stroke->level >= sweep.stages.size()) {
      continue;
    }
    const auto [patches, weights] = form_->at(stroke->level);
    if (const SlotRange slots{stroke->slot, stroke->slot + stroke->length}; patches.touch(slots)) {
      run_up_to(stroke + 1);
      const Stage& stage = sweep.stages[stroke->level];
      patches.add(slots, weights, stage.factor, stage.out);
    }
  }
  run_up_to(sweep.strokes.end());
}

void VolumeSource::add_beside_stencil(const Stage& stage, std::size_t level) const {
  constexpr std::size_t ranges_per_chunk = 256;
  const SourceForm::Sum sum = form_->at(level);
  const SlotRange hull = sum.patches.hull();
  const auto first = std::ranges::upper_bound(beside_stencil_, hull.begin, {}, &SlotRange::end);
  const std::span near(first, std::ranges::lower_bound(first, beside_stencil_.end(), hull.end, {},
                                                       &SlotRange::begin));
  threads_.for_chunks(near.size(), ranges_per_chunk, [&](std::size_t begin, std::size_t end) {
    for (const SlotRange slots : near.subspan(begin, end - begin)) {
      sum.patches.add(slots, sum.weights, stage.factor, stage.out);
    }
  });
}

} // namespace kerf
