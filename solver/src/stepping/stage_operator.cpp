#include "stepping/stage_operator.hpp"

#include "numerics/together.hpp"

#include <algorithm>

namespace kerf {
namespace {

constexpr std::size_t private_cache_bytes = std::size_t{1} << 20;
constexpr std::size_t shared_cache_bytes = std::size_t{4} << 20; // that one core can count on
constexpr std::size_t strokes_per_chunk = 64;

int default_steps_per_pass(const Discretization& discretization, std::size_t state_bytes) {
  if (discretization.scheme.degree == 0) {
    return state_bytes <= private_cache_bytes ? 1 : 32;
  }
  return state_bytes <= 2 * shared_cache_bytes ? 1 : 4;
}

/// As wide as lets the rows of a wavefront stay in cache. Strips narrow enough for a nearer cache
/// are slower, because each short row restarts the processor's prefetching.
int strip_width(const Discretization& discretization, std::size_t levels, std::size_t vectors) {
  constexpr std::size_t fewest_blocks = 16;
  const std::size_t planes =
      discretization.media.commuting() ? discretization.space.modes() : discretization.cell_size();
  // Above degree 0 the outermost cache keeps up with the arithmetic.
  const std::size_t cache_bytes =
      (discretization.scheme.degree == 0 ? 4 : 7) * shared_cache_bytes / 4;
  const std::size_t bytes_per_block =
      (levels + 2) * vectors * planes * block_width * sizeof(double);
  return static_cast<int>(std::max(cache_bytes / bytes_per_block, fewest_blocks) * block_width);
}

} // namespace

StageOperator::StageOperator(const Share& share, Halo& halo, const RungeKutta& method,
                             const Threads& threads, int steps_per_pass)
    : share_(share), halo_(halo), threads_(threads), stages_(method.stages()),
      inputs_(share, method, threads), band_(share, threads), rim_(share, threads),
      layers_(share, threads) {
  const Discretization& discretization = share.discretization;
  // The same on every rank, since all must agree on the passes.
  const std::size_t cells_per_rank = discretization.mesh.cell_count() / (share.limits.size() - 1);
  const std::size_t state_bytes = 2 * cells_per_rank * discretization.cell_size() * sizeof(double);
  steps_per_pass_ =
      steps_per_pass > 0 ? steps_per_pass : default_steps_per_pass(discretization, state_bytes);
  if (discretization.problem.source) {
    source_.emplace(share, method, threads);
    steps_per_pass_ = std::min(steps_per_pass_, source_->form().most_steps());
  }

  std::vector<CellId> watched = share.cells_read_beside_stencil();
  watched.insert(watched.end(), discretization.probe_cells.begin(),
                 discretization.probe_cells.end());
  for (const std::size_t cell : halo.sent(0)) {
    watched.emplace_back(cell);
  }
  const auto schedule = [&](std::size_t levels) {
    const int width = strip_width(discretization, levels, stages_ == 1 ? 2 : 3);
    return make_schedule(share, watched,
                         {levels, width, threads.count(),
                          steps_per_pass_ > 1 || state_bytes > private_cache_bytes,
                          discretization.scheme.degree < 2 ? 4 : 2});
  };
  one_step_ = schedule(stages_);
  if (steps_per_pass_ > 1) {
    many_steps_ = schedule(steps_per_pass_ * stages_);
  }
}

DataSizes StageOperator::load(std::span<const double> times, const double* state,
                              std::span<double* const> bases) {
  DataSizes sizes = inputs_.sample(times);
  if (source_) {
    source_->load(times, {state, bases}, sizes);
  }
  return sizes;
}

void StageOperator::sweep(std::span<const Stroke> strokes, std::span<const Stage> stages) const {
  const Sweep work{strokes, stages, share_.layout.addressing()};
  if (source_) {
    source_->run_with_kernels(work);
  } else {
    share_.zones.run(work);
  }
}

void StageOperator::sweep_with_threads(std::span<const Stroke> strokes,
                                       std::span<const Stage> stages) const {
  threads_.for_chunks(strokes.size(), strokes_per_chunk, [&](std::size_t begin, std::size_t end) {
    sweep(strokes.subspan(begin, end - begin), stages);
  });
}

Peak StageOperator::apply(std::span<const Stage> stages, std::size_t level, double* in) {
  const Schedule& schedule = stages.size() == stages_ ? one_step_ : many_steps_;
  halo_.start(in);
  if (level == 0) {
    threads_.for_chunks(schedule.ahead.size(), 1, [&](std::size_t thread, std::size_t /*end*/) {
      sweep(schedule.ahead[thread], stages);
    });
  }
  sweep_with_threads(schedule.catch_up[level], stages);
  halo_.finish(in);
  sweep_with_threads(schedule.at_edge[level], stages);
  layers_.apply(stages[level], inputs_.at(level));
  rim_.apply(stages[level], inputs_.at(level));
  const Peak peak = band_.apply(stages[level], inputs_.at(level));
  if (source_) {
    source_->add_beside_stencil(stages[level], level);
  }
  return (level + 1) % stages_ == 0 ? std::ranges::max({peak, rim_.peak(stages[level].out),
                                                        layers_.peak(stages[level].out)},
                                                       {}, &Peak::size)
                                    : peak;
}

Column StageOperator::supply(std::size_t level) const {
  Column supply = band_.supply(inputs_.at(level)) + rim_.supply() + layers_.supply();
  if (source_) {
    supply += source_->supply(level);
  }
  return supply;
}

Column StageOperator::inputs_at(double time, const Communicator& ranks) const {
  return make_together(ranks, [&] { return inputs_.now(time); });
}

Column StageOperator::settle(double* state, double time, const Communicator& ranks) {
  return band_.settle(state, inputs_at(time, ranks).data());
}

double StageOperator::slowed_energy(double* state, double time, const Communicator& ranks) {
  double energy = band_.slowed_energy(state, inputs_at(time, ranks).data());
  ranks.sum({&energy, 1});
  return energy;
}

std::size_t StageOperator::bytes() const {
  std::size_t total = share_.zones.properties().bytes() + inputs_.bytes() + band_.bytes() +
                      rim_.bytes() + layers_.bytes() + one_step_.bytes() + many_steps_.bytes();
  for (const auto& kernel : share_.zones.kernels()) {
    total += kernel->bytes();
  }
  return total + (source_ ? source_->form().bytes() : 0);
}

} // namespace kerf
