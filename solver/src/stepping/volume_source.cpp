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
  constexpr std::size_t most_cells = 512; // whose output is then still in a near cache
  const auto slots_in = [](const Stroke& stroke) {
    return SlotRange{stroke.slot, stroke.slot + stroke.length};
  };
  const auto has_source = [&](const Stroke& stroke) {
    return stroke.level < sweep.stages.size() &&
           form_->at(stroke.level).patches.touch(slots_in(stroke));
  };
  Sweep part = sweep;
  for (auto begin = sweep.strokes.begin(), end = begin; begin != sweep.strokes.end(); begin = end) {
    const auto first = std::find_if(begin, sweep.strokes.end(), has_source);
    // Strokes of one level do not read each other, so short ones share a call of the kernel.
    end = first;
    for (std::size_t cells = 0;
         end != sweep.strokes.end() && end->level == first->level && cells < most_cells; ++end) {
      cells += end->length;
    }
    part.strokes = {begin, end};
    share_.zones.run(part);
    for (const Stroke& stroke : std::span(first, end)) {
      const auto [patches, weights] = form_->at(stroke.level);
      const Stage& stage = sweep.stages[stroke.level];
      patches.add(slots_in(stroke), weights, stage.factor, stage.out);
    }
  }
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
