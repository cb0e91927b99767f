#include "stepping/stepper.hpp"

#include <algorithm>

namespace kerf {
namespace {

constexpr std::size_t private_cache_bytes = std::size_t{1} << 20;
constexpr std::size_t shared_cache_bytes = std::size_t{4} << 20; // that one core can count on
constexpr std::size_t segments_per_chunk = 64;

int default_steps_per_pass(const Discretization& parts, std::size_t state_bytes) {
  if (state_bytes <= private_cache_bytes) {
    return 1;
  }
  return parts.scheme.degree == 0 ? 32 : 1;
}

/// As wide as lets the rows of a wavefront stay in cache. Strips narrow enough for a nearer cache
/// are slower, because each short row restarts the processor's prefetching.
int strip_width(const Discretization& parts, std::size_t levels, std::size_t vectors) {
  constexpr std::size_t fewest_blocks = 16;
  const std::size_t planes =
      parts.physics.system.commuting ? parts.space.modes() : parts.cell_size();
  const std::size_t bytes_per_block =
      (levels + 2) * vectors * planes * block_width * sizeof(double);
  return static_cast<int>(std::max(shared_cache_bytes / bytes_per_block, fewest_blocks) *
                          block_width);
}

} // namespace

std::size_t Stepper::vector_count(const Problem& problem, const Scheme& scheme) {
  const std::size_t stages = RungeKutta::for_degree(scheme.degree).stages();
  return 1 + (problem.source ? stages : std::min<std::size_t>(stages, 2));
}

Stepper::Stepper(const Discretization& parts, const Share& share, Halo& halo,
                 const Threads& threads, int steps_per_pass)
    : parts_(parts), halo_(halo), threads_(threads),
      method_(RungeKutta::for_degree(parts.scheme.degree)),
      vectors_(vector_count(parts.problem, parts.scheme), share.layout.state_size()),
      whole_cells_(parts, share, threads), band_(parts, share, method_, threads) {
  if (parts.problem.source) { // it takes far longer than a sweep, and is loaded step by step
    source_.emplace(parts, share.layout, method_, threads);
  } else {
    // The same on every rank, since all must agree on the passes.
    const std::size_t cells_per_rank = parts.mesh.cell_count() / (share.limits.size() - 1);
    steps_per_pass_ = steps_per_pass > 0
                          ? steps_per_pass
                          : default_steps_per_pass(parts, 2 * cells_per_rank * parts.cell_size() *
                                                              sizeof(double));
  }

  std::vector<CellId> watched = share.band.read_cells;
  watched.insert(watched.end(), parts.probe_cells.begin(), parts.probe_cells.end());
  watched.insert(watched.end(), halo.sent_cells().begin(), halo.sent_cells().end());
  const auto schedule = [&](std::size_t levels) {
    const int width = strip_width(parts, levels, method_.stages() == 1 ? 2 : 3);
    return make_schedule(parts.mesh, share, watched, {levels, width, threads.count()});
  };
  one_step_ = schedule(method_.stages());
  if (steps_per_pass_ > 1) {
    many_steps_ = schedule(steps_per_pass_ * method_.stages());
  }
}

Stepper::Route Stepper::route(std::size_t level) const {
  const std::size_t stages = method_.stages();
  if (stages == 1) {
    const std::size_t in = (current_ + level) % 2;
    return {in, source_ ? 1 - in : in, 1 - in};
  }
  // The stages alternate between vectors 1 and 2, and the last one updates the state in place.
  const std::size_t k = level % stages;
  return {k == 0 ? 0 : 2 - k % 2, source_ ? 1 + k : 0, k + 1 == stages ? 0 : 1 + k % 2};
}

Column Stepper::preload_source(double time, PassReport& report) const {
  if (!source_) {
    return Column::Zero(parts_.components());
  }
  std::vector<double*> bases(method_.stages());
  for (std::size_t level = 0; level < bases.size(); ++level) {
    bases[level] = vectors_[route(level).base];
  }
  const VolumeSource::Effect effect = source_->preload(time, state(), bases);
  report.source_size = parts_.time.dt * effect.largest;
  return effect.supply;
}

void Stepper::sweep_in_parallel(std::span<const Segment> segments,
                                std::span<const Stage> stages) const {
  threads_.for_chunks(segments.size(), segments_per_chunk, [&](std::size_t begin, std::size_t end) {
    whole_cells_.run(segments.subspan(begin, end - begin), stages);
  });
}

PassReport Stepper::pass(std::span<const double> times, const StepEnd& step_end) {
  PassReport report{std::vector<Peak>(times.size())};
  const auto guarded = [&report](const auto& work) {
    try {
      work();
    } catch (...) {
      report.error = report.error ? report.error : std::current_exception();
    }
  };
  std::vector<Stage> stages(times.size() * method_.stages());
  for (std::size_t level = 0; level < stages.size(); ++level) {
    const auto [in, base, out] = route(level);
    const double factor = method_.factors(static_cast<Eigen::Index>(level) % method_.stages());
    stages[level] = {vectors_[in], vectors_[base], vectors_[out], factor * parts_.time.dt};
  }
  Column source_supply = Column::Zero(parts_.components());
  guarded([&] { source_supply = preload_source(times.front(), report); });

  const Schedule& schedule = times.size() == 1 ? one_step_ : many_steps_;
  halo_.start(state());
  threads_.for_chunks(schedule.ahead.size(), 1, [&](std::size_t thread, std::size_t /*end*/) {
    whole_cells_.run(schedule.ahead[thread], stages);
  });
  for (std::size_t step = 0, level = 0; step < times.size(); ++step) {
    for (int stage = 0; stage < method_.stages(); ++stage, ++level) {
      if (level > 0) {
        halo_.start(stages[level].in);
      }
      if (stage == 0) {
        guarded([&] {
          report.boundary_size = std::max(report.boundary_size, band_.sample_inputs(times[step]));
        });
      }
      sweep_in_parallel(schedule.catch_up[level], stages);
      halo_.finish(vectors_[route(level).in]);
      sweep_in_parallel(schedule.at_edge[level], stages);
      report.peaks[step] = band_.apply(stages[level], stage);
    }
    step_end(stages[level - 1].out, parts_.time.dt * (band_.supply() + source_supply));
  }
  current_ = route(stages.size() - 1).out;
  return report;
}

std::size_t Stepper::bytes() const {
  return vectors_.bytes() + whole_cells_.bytes() + band_.bytes() + one_step_.bytes() +
         many_steps_.bytes();
}

} // namespace kerf
