#include <kerf/solver/simulation.hpp>

#include "blow_up.hpp"
#include "resources.hpp"
#include "solution.hpp"
#include "stepping/stepper.hpp"

#include <kerf/solver/memory.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace kerf {
namespace {

Threads admit(const Mesh& mesh, const Problem& problem, const Scheme& scheme,
              const Execution& execution) {
  execution.ranks->together([&] {
    check_memory({static_cast<double>(mesh.cell_count()), static_cast<double>(mesh.band().size())},
                 problem, scheme, *execution.ranks);
    if (!problem.initial && !problem.exact) {
      throw ProblemError(ProblemError::Part::initial,
                         "there is no initial state: give one, or an exact solution");
    }
  });
  return choose_threads(mesh, problem, scheme, execution);
}

/// Builds something on every rank, or throws on all.
template <class T, class... Arguments>
std::unique_ptr<T> build_together(const Communicator& ranks, Arguments&&... arguments) {
  std::unique_ptr<T> built;
  ranks.together([&] { built = std::make_unique<T>(std::forward<Arguments>(arguments)...); });
  return built;
}

} // namespace

struct Simulation::State {
  State(const Mesh& mesh, const Problem& problem, const Scheme& scheme, const Execution& execution)
      : ranks(execution.ranks), threads(admit(mesh, problem, scheme, execution)),
        parts(mesh, problem, scheme, threads, *ranks),
        share(build_together<Share>(*ranks, parts, *ranks)),
        halo(*ranks, share->limits, share->layout, share->ghosts, parts.cell_size()),
        stepper(build_together<Stepper>(*ranks, parts, *share, halo, threads,
                                        execution.steps_per_pass)),
        solution(parts, share->layout, threads), supplied(Column::Zero(parts.components())) {
    using enum ProblemError::Part;
    ranks->together([&] {
      const NamedField start = problem.initial
                                   ? NamedField{problem.initial, initial, "the initial state"}
                                   : NamedField{problem.exact, exact, "the exact solution"};
      data_scale = solution.project(start, stepper->state());
    });
    ranks->max({&data_scale, 1});
    for (std::size_t probe = 0; probe < problem.probes.size(); ++probe) {
      probe_modes.push_back(parts.space.values(parts.probe_cells[probe], problem.probes[probe]));
    }
    sample_probes(stepper->state());
    describe();
  }

  void describe() {
    const BandOperator& band = share->band;
    const std::size_t band_cells =
        share->layout.own().size() - share->inner_stencil.size() - share->edge_stencil.size();
    std::array sums{static_cast<double>(band.own_stabilized), static_cast<double>(band.own_dropped),
                    static_cast<double>(band_cells)};
    std::array most{static_cast<double>(stepper->bytes()),
                    static_cast<double>(halo.received_bytes())};
    ranks->sum(sums);
    ranks->max(most);
    const auto count = [](double value) { return static_cast<std::size_t>(value); };
    setup = {.steps = parts.time.steps,
             .dt = parts.time.dt,
             .cfl = parts.time.cfl,
             .wave_speed = parts.time.wave_speed,
             .threads = threads.count(),
             .stabilized_cells = count(sums[0]),
             .dropped_cells = count(sums[1]),
             .band_cells = count(sums[2]),
             .bytes_per_rank = count(most[0]),
             .halo_bytes = count(most[1])};
  }

  void sample_probes(const double* state) {
    if (probe_modes.empty()) {
      return;
    }
    const std::size_t components = parts.components();
    std::vector<double> values(probe_modes.size() * components);
    for (std::size_t probe = 0; probe < probe_modes.size(); ++probe) {
      if (const CellId cell = parts.probe_cells[probe]; share->layout.own().contains(cell)) {
        solution.evaluate(state, cell, probe_modes[probe],
                          std::span(values).subspan(probe * components));
      }
    }
    samples.push_back({step, std::move(values)});
  }

  /// Collective. Throws if anything went wrong on any rank in the pass that ended at `time`.
  void review(const PassReport& report, double time) {
    std::vector<double> worst{report.error ? 1.0 : 0.0, std::max(data_scale, report.boundary_size),
                              report.source_size};
    std::ranges::transform(report.peaks, std::back_inserter(worst), &Peak::size);
    ranks->max(worst);
    if (worst[0] > 0) {
      ranks->throw_together(report.error);
    }
    data_scale = worst[1] + worst[2];
    const double limit = blow_up_limit(parts, data_scale, time);
    const auto sizes = std::span(worst).subspan(3);
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      if (sizes[k] > limit) {
        const auto when = step - static_cast<std::int64_t>(sizes.size() - k - 1);
        ranks->together([&] {
          if (report.peaks[k].size == sizes[k]) {
            throw blow_up_error(parts, when, report.peaks[k].cell, sizes[k]);
          }
        });
      }
    }
  }

  void require_own(CellRange cells, std::size_t values_given, std::size_t values_per_cell) const {
    const CellRange own = share->layout.own();
    if (cells.size() > 0 && (cells.begin < own.begin || cells.end > own.end)) {
      throw std::out_of_range(fmt::format("cell {} is not on this rank", cells.begin.value()));
    }
    if (values_given < cells.size() * values_per_cell) {
      throw std::out_of_range(fmt::format("there is room for {} values, but {} are needed",
                                          values_given, cells.size() * values_per_cell));
    }
  }

  /// Calls `copy(value in the state, position in a cell-by-cell list)`.
  template <class Copy> void each_coefficient(CellRange cells, std::size_t given, Copy copy) const {
    const std::size_t size = parts.cell_size();
    const Addressing address = share->layout.addressing();
    require_own(cells, given, size);
    for (std::size_t offset = 0; offset < cells.size(); ++offset) {
      const std::size_t slot = share->layout.slot(cells.begin + offset);
      for (std::size_t plane = 0; plane < size; ++plane) {
        copy(stepper->state()[address(slot, plane)], offset * size + plane);
      }
    }
  }

  std::shared_ptr<const Communicator> ranks;
  Threads threads;
  Discretization parts;
  std::unique_ptr<Share> share;
  Halo halo;
  std::unique_ptr<Stepper> stepper;
  Solution solution;
  Setup setup;
  std::int64_t step = 0;
  double data_scale = 0;
  Column supplied; ///< To this rank's cells.
  std::vector<Modes> probe_modes;
  std::vector<ProbeSample> samples;
};

Simulation::Simulation(const Mesh& mesh, const Problem& problem, const Scheme& scheme,
                       const Execution& execution)
    : state_(std::make_unique<State>(mesh, problem, scheme, execution)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

const Mesh& Simulation::mesh() const { return state_->parts.mesh; }
const Problem& Simulation::problem() const { return state_->parts.problem; }
const Scheme& Simulation::scheme() const { return state_->parts.scheme; }
const Setup& Simulation::setup() const { return state_->setup; }
const Communicator& Simulation::ranks() const { return *state_->ranks; }
std::size_t Simulation::components() const { return state_->parts.components(); }
std::size_t Simulation::coefficients_per_cell() const { return state_->parts.cell_size(); }
std::int64_t Simulation::step() const { return state_->step; }
CellRange Simulation::own_cells() const { return state_->share->layout.own(); }

double Simulation::time_at(std::int64_t step) const {
  return step == setup().steps ? problem().end_time : static_cast<double>(step) * setup().dt;
}

void Simulation::advance(std::int64_t steps) {
  State& state = *state_;
  const std::int64_t target = step() + std::min(steps, setup().steps - step());
  while (step() < target) {
    std::vector<double> times(std::min(target - step(), state.stepper->steps_per_pass()));
    std::ranges::generate(times, [&, next = step()]() mutable { return time_at(next++); });
    const PassReport report =
        state.stepper->pass(times, [&state](const double* values, const Column& supplied) {
          ++state.step;
          state.supplied += supplied;
          state.sample_probes(values);
        });
    state.review(report, time());
  }
}

void Simulation::run(const Observer& observer, std::int64_t every) {
  if (every < 1) {
    throw InputError(fmt::format("an observer can look every 1 or more steps, not {}", every));
  }
  if (!observer) {
    advance(setup().steps);
    return;
  }
  for (observer(*this); !finished(); observer(*this)) {
    advance(every);
  }
}

void Simulation::mean(CellId cell, std::span<double> values) const {
  state_->require_own({cell, cell + 1}, values.size(), components());
  state_->solution.evaluate(state_->stepper->state(), cell,
                            Modes::Unit(state_->parts.space.modes(), 0), values);
}

void Simulation::evaluate(CellId cell, Point point, std::span<double> values) const {
  state_->require_own({cell, cell + 1}, values.size(), components());
  state_->solution.evaluate(state_->stepper->state(), cell, state_->parts.space.values(cell, point),
                            values);
}

Errors Simulation::errors() const {
  if (!problem().exact) {
    throw ProblemError(ProblemError::Part::exact, "errors need an exact solution");
  }
  Errors errors;
  ranks().together([&] { errors = state_->solution.errors(state_->stepper->state(), time()); });
  ranks().sum(errors.l1);
  ranks().sum(errors.l2);
  ranks().max(errors.linf);
  std::ranges::transform(errors.l2, errors.l2.begin(), [](double sum) { return std::sqrt(sum); });
  return errors;
}

Totals Simulation::totals() const {
  double* values = state_->stepper->state();
  if (scheme().degree > 0) {
    state_->halo.start(values);
    state_->halo.finish(values);
  }
  Totals totals = state_->solution.totals(values);
  const auto column = [](std::vector<double>& list) {
    return Eigen::Map<Column>(list.data(), std::ssize(list));
  };
  column(totals.supplied) = state_->parts.physics.system.from_working * state_->supplied;
  column(totals.min) *= -1;
  ranks().max(totals.min);
  column(totals.min) *= -1;
  ranks().max(totals.max);
  ranks().sum(totals.mass);
  ranks().sum(totals.absolute_mass);
  ranks().sum(totals.supplied);
  ranks().sum({&totals.energy, 1});
  return totals;
}

std::vector<ProbeSample> Simulation::take_probe_samples() {
  std::vector<ProbeSample> samples = std::exchange(state_->samples, {});
  for (ProbeSample& sample : samples) {
    ranks().sum(sample.values);
  }
  return samples;
}

void Simulation::get_coefficients(CellRange cells, std::span<double> coefficients) const {
  state_->each_coefficient(cells, coefficients.size(),
                           [&](double value, std::size_t k) { coefficients[k] = value; });
}

void Simulation::set_coefficients(CellRange cells, std::span<const double> coefficients) {
  state_->each_coefficient(cells, coefficients.size(), [&](double& value, std::size_t k) {
    value = coefficients[k];
    state_->data_scale = std::max(state_->data_scale, std::abs(value));
  });
}

Progress Simulation::progress() const {
  // Rank 0 takes over the sum, as it does after a restart, so that both go on with the same bits.
  Column& supplied = state_->supplied;
  ranks().sum({supplied.data(), components()});
  Progress progress{step(), state_->data_scale, {supplied.begin(), supplied.end()}};
  if (ranks().rank() != 0) {
    supplied.setZero();
  }
  return progress;
}

void Simulation::resume(const Progress& progress) {
  if (progress.step < 0 || progress.step > setup().steps ||
      progress.supplied.size() != components()) {
    throw InputError(fmt::format("cannot resume at step {} with {} unknowns: this run has {} steps "
                                 "and {} unknowns",
                                 progress.step, progress.supplied.size(), setup().steps,
                                 components()));
  }
  state_->step = progress.step;
  state_->data_scale = progress.data_scale;
  state_->samples.clear();
  state_->supplied.setZero();
  if (ranks().rank() == 0) {
    std::ranges::copy(progress.supplied, state_->supplied.begin());
  }
}

} // namespace kerf
