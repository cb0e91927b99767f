#include <kerf/solver/simulation.hpp>

#include "analyse/analyser.hpp"
#include "media/plane_wave.hpp"
#include "numerics/together.hpp"
#include "observe/blow_up.hpp"
#include "observe/energy_watch.hpp"
#include "observe/probes.hpp"
#include "operator/migration.hpp"
#include "resources.hpp"
#include "set_up_notes.hpp"
#include "settings.hpp"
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
  check_settings(problem, scheme);
  check_memory({static_cast<double>(mesh.cell_count()), static_cast<double>(mesh.pieces().size())},
               problem, scheme, *execution.ranks);
  if (!problem.initial && !problem.exact) {
    throw ProblemError(ProblemError::Part::initial,
                       "there is no initial state: give one, or an exact solution");
  }
  return choose_threads(mesh, problem, scheme, execution);
}

NamedField initial_state(const Problem& problem) {
  using enum ProblemError::Part;
  return problem.initial ? NamedField{problem.initial, initial, "the initial state"}
                         : NamedField{problem.exact, exact, "the exact solution"};
}

} // namespace

struct Simulation::State {
  State(const Mesh& mesh, const Problem& problem, const Scheme& scheme, const Execution& execution)
      : ranks(execution.ranks),
        threads(make_together(*ranks, [&] { return admit(mesh, problem, scheme, execution); })),
        share(mesh, problem, scheme,
              make_together(*ranks, [&] { return checked_media(mesh, problem, scheme, threads); }),
              threads, *ranks),
        halo(*ranks, share.blocks) {
    ranks->together([&] {
      stepper.emplace(share, halo, threads, execution.steps_per_pass);
      solution.emplace(share, threads, *ranks);
      probes.emplace(discretization, share.layout.own());
      data_scale = solution->project(initial_state(problem), stepper->state());
    });
    ranks->max({&data_scale, 1});
    describe();
    settle(0);
    supplied.setZero();
    probes->sample(*solution, stepper->state(), step);
    start_analysis();
    std::ranges::copy(analyser->warnings(), std::back_inserter(setup.warnings));
  }

  /// Collective.
  void start_analysis() {
    ranks->together([&] { analyser.emplace(share, *solution, threads, *ranks, data_scale == 0); });
    analyse();
  }

  /// Collective. The analysis of a run whose first state has been replaced begins anew.
  void prepare_to_advance(double time) {
    const bool replaced = step == 0 && !settled_everywhere();
    settle(time);
    if (replaced) {
      ranks->max({&data_scale, 1});
      start_analysis();
    }
  }

  /// Collective.
  void analyse() {
    analyser->look(stepper->state(), step,
                   [this] { return solution->energy(state_with_ghosts()); });
  }

  /// Collective.
  [[nodiscard]] bool settled_everywhere() const {
    double unsettled = settled ? 0 : 1;
    ranks->max({&unsettled, 1});
    return unsettled == 0;
  }

  /// Collective.
  void settle(double time) {
    if (discretization.scheme.degree > 0 && !settled_everywhere()) {
      if (setup.slowed_cells > 0) {
        supplied += stepper->stage_operator().settle(state_with_ghosts(), time, *ranks);
      }
      watch.reset();
    }
    settled = true;
  }

  void describe() {
    const BandOperator& band = share.band;
    const std::size_t band_cells =
        share.layout.own().size() - share.inner_stencil.size() - share.edge_stencil.size();
    std::array sums{static_cast<double>(band.own_stabilized + share.rim.own_guests),
                    static_cast<double>(band.own_slowed), static_cast<double>(band_cells)};
    std::array most{static_cast<double>(stepper->bytes()),
                    static_cast<double>(halo.received_bytes()),
                    stepper->stage_operator().has_data() ? 1.0 : 0.0};
    ranks->sum(sums);
    ranks->max(most);
    const auto count = [](double value) { return static_cast<std::size_t>(value); };
    setup = {.steps = discretization.time.steps,
             .dt = discretization.time.dt,
             .cfl = discretization.time.cfl,
             .wave_speed = discretization.time.wave_speed,
             .threads = threads.count(),
             .stabilized_cells = count(sums[0]),
             .band_cells = count(sums[2]),
             .bytes_per_rank = count(most[0]),
             .halo_bytes = count(most[1]),
             .steps_per_pass = stepper->steps_per_pass(),
             .slowed_cells = count(sums[1]),
             .collar_cells = discretization.collar.cells().size(),
             .hair_cells = discretization.hosts.hairs(discretization.mesh),
             .slowest_speed = discretization.time.slowest_speed,
             .damped = discretization.time.damped};
    ranks->together([&] { add_notes(share, setup); });
    has_data = most[2] > 0;
  }

  /// Collective. Takes the steps from the first of these times to the last.
  void pass(std::span<const double> times) {
    const auto load = [&] { return stepper->load(times); };
    const DataSizes data = has_data ? make_together(*ranks, load) : load();
    if (!watch && EnergyWatch::suits(discretization)) {
      watch.emplace(discretization, solution->energy(state_with_ghosts()));
    }
    std::vector<Peak> peaks;
    stepper->pass(times.size() - 1, [&](const double* values, const Column& added, Peak peak) {
      supplied += added;
      probes->sample(*solution, values, ++step);
      peaks.push_back(peak);
    });
    try {
      review(data, peaks, times.back());
    } catch (const RunError&) {
      blow_up = std::current_exception();
      throw;
    }
  }

  void require_sound() const {
    if (blow_up) {
      std::rethrow_exception(blow_up);
    }
  }

  /// Collective. Throws if the solution blew up on any rank in the pass that ended at `time`.
  void review(const DataSizes& data, std::span<const Peak> peaks, double time) {
    std::vector<double> worst{std::max(data_scale, data.inputs), data.source, data.boundary,
                              data.push};
    std::ranges::transform(peaks, std::back_inserter(worst), &Peak::size);
    ranks->max(worst);
    data_scale = worst[0] + worst[1];
    const auto sizes = std::span(worst).subspan(4);
    const auto blow_up_in = [&](std::size_t k) {
      ranks->together([&] {
        if (peaks[k].size == sizes[k]) {
          throw blow_up_error(discretization,
                              step - static_cast<std::int64_t>(sizes.size() - k - 1), peaks[k].cell,
                              sizes[k]);
        }
      });
    };
    const double limit = blow_up_limit(discretization, data_scale, time);
    for (std::size_t k = 0; k < sizes.size(); ++k) {
      if (sizes[k] > limit) {
        blow_up_in(k);
      }
    }
    const DataSizes all{.boundary = worst[2], .push = worst[3] * ranks->size()};
    if (watch &&
        (watch->passed(sizes.size(), all, sizes.back(), data_scale) || step == setup.steps) &&
        watch->finds_growth(solution->energy(state_with_ghosts()))) {
      blow_up_in(sizes.size() - 1);
    }
  }

  /// Collective. At degree 0 nothing that looks at the state needs its ghosts.
  double* state_with_ghosts() {
    if (discretization.scheme.degree > 0) {
      halo.start(stepper->state());
      halo.finish(stepper->state());
    }
    return stepper->state();
  }

  /// It also changes the coefficients that have been set.
  Progress migrated_from_version_2(Progress progress) {
    const Version2 stored(discretization);
    progress.version = 3;
    if (const auto springs = progress.blocks.find("springs"); springs != progress.blocks.end()) {
      springs->second = stored.springs(springs->second);
    }
    for (const auto& [cell, change] : stored.changed_variables()) {
      if (share.layout.own().contains(cell)) {
        Matrix values(discretization.space.modes(), discretization.components());
        const auto size = static_cast<std::size_t>(values.size());
        each_coefficient({cell, cell + 1}, size,
                         [&](double value, std::size_t k) { values.data()[k] = value; });
        values *= change.transpose();
        each_coefficient({cell, cell + 1}, size,
                         [&](double& value, std::size_t k) { value = values.data()[k]; });
      }
    }
    return progress;
  }

  void require_own(CellRange cells, std::size_t values_given, std::size_t values_per_cell) const {
    const CellRange own = share.layout.own();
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
    const StateBlock& block = share.blocks.front();
    require_own(cells, given, block.width);
    block.for_each_value(cells.begin.value(), cells.end.value(),
                         [&](std::size_t at, std::size_t k) { copy(stepper->state()[at], k); });
  }

  /// The same for one of the maps' blocks.
  template <class Copy>
  void each_map_value(std::size_t number, CellRange cells, std::size_t given, Copy copy) {
    const CellBlock block = analyser->map_blocks().at(number);
    require_own(cells, given, block.width);
    for (std::size_t place = 0; const CellId cell : indices(cells.begin, cells.end)) {
      double* values = block.values(cell);
      for (std::size_t k = 0; k < block.width; ++k) {
        copy(values[k * block.stride], place++);
      }
    }
  }

  std::shared_ptr<const Communicator> ranks;
  Threads threads;
  Share share;
  const Discretization& discretization = share.discretization;
  Halo halo;
  std::optional<Stepper> stepper;
  std::optional<Solution> solution;
  std::optional<Probes> probes;
  std::optional<Analyser> analyser;
  Setup setup;
  bool has_data = false; ///< Some rank calls a user's function while stepping.
  std::optional<EnergyWatch> watch;
  bool settled = false; ///< Or else the coefficients have been set from outside.
  std::exception_ptr blow_up;
  std::int64_t step = 0;
  double data_scale = 0;
  Column supplied = Column::Zero(discretization.components()); ///< To this rank's cells.
};

Simulation::Simulation(const Mesh& mesh, const Problem& problem, const Scheme& scheme,
                       const Execution& execution)
    : state_(std::make_unique<State>(
          mesh, make_together(*execution.ranks, [&] { return with_port_wave(mesh, problem); }),
          scheme, execution)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

const Mesh& Simulation::mesh() const { return state_->discretization.mesh; }
const Problem& Simulation::problem() const { return state_->discretization.problem; }
const Scheme& Simulation::scheme() const { return state_->discretization.scheme; }
const Setup& Simulation::setup() const { return state_->setup; }
const Communicator& Simulation::ranks() const { return *state_->ranks; }
std::size_t Simulation::components() const { return state_->discretization.components(); }
std::size_t Simulation::coefficients_per_cell() const { return state_->discretization.cell_size(); }
std::int64_t Simulation::step() const { return state_->step; }
CellRange Simulation::own_cells() const { return state_->share.layout.own(); }

std::optional<std::size_t> Simulation::material(CellId cell) const {
  return state_->discretization.media.material(cell);
}

double Simulation::wave_speed(CellId cell, Point point) const {
  const Media& media = state_->discretization.media;
  const ZoneId zone = media.zone(cell);
  const Matter& matter = media.matter(zone);
  if (!matter.is_graded()) {
    return media[zone].constants() != nullptr
               ? state_->share.zones.kernels()[zone.value()]->speeds().speed
               : 0;
  }
  try {
    return matter.named()->speed(matter.values(point));
  } catch (const InputError&) { // a property need only make sense where it is sampled
    return media.of(cell)->constants()->wave_speed();
  }
}

double Simulation::time_at(std::int64_t step) const {
  return step == setup().steps ? problem().end_time : static_cast<double>(step) * setup().dt;
}

bool Simulation::finished() const {
  return step() == setup().steps || state_->analyser->is_quiet(step());
}

void Simulation::advance(std::int64_t steps) {
  state_->require_sound();
  state_->prepare_to_advance(time());
  const std::int64_t target = step() + std::min(steps, setup().steps - step());
  while (step() < target && !finished()) {
    const std::int64_t due = state_->analyser->steps_until_due(step());
    std::vector<double> times(std::min({target - step(), setup().steps_per_pass, due}) + 1);
    std::ranges::generate(times, [&, next = step()]() mutable { return time_at(next++); });
    state_->pass(times);
    state_->analyse();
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
  state_->solution->evaluate(state_->stepper->state(), cell,
                             Modes::Unit(state_->discretization.space.modes(), 0), values);
}

void Simulation::evaluate(CellId cell, Point point, std::span<double> values) const {
  state_->require_own({cell, cell + 1}, values.size(), components());
  state_->solution->evaluate(state_->stepper->state(), cell,
                             state_->discretization.space.values(cell, point), values);
}

void Simulation::evaluate_modes(CellId cell, std::span<const Point> points,
                                std::span<double> values) const {
  const Space& space = state_->discretization.space;
  state_->require_own({cell, cell + 1}, values.size(), points.size() * space.modes());
  for (auto next = values.begin(); const Point point : points) {
    next = std::ranges::copy(space.values(cell, point), next).out;
  }
}

void Simulation::get_polynomials(CellRange cells, std::span<double> coefficients) const {
  get_coefficients(cells, coefficients);
  Matrix user;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const Matrix& to_user =
        state_->share.zones.properties().variables(cells.begin + cell).from_working;
    Eigen::Map<Matrix> own(&coefficients[cell * coefficients_per_cell()],
                           state_->discretization.space.modes(), to_user.rows());
    user.noalias() = own.lazyProduct(to_user.transpose());
    own = user;
  }
}

Errors Simulation::errors() const {
  if (!problem().exact) {
    throw ProblemError(ProblemError::Part::exact, "errors need an exact solution");
  }
  return state_->solution->errors(state_->stepper->state(), time());
}

Totals Simulation::totals() const {
  Totals totals = state_->solution->totals(state_->state_with_ghosts());
  if (setup().slowed_cells > 0) {
    totals.energy +=
        state_->stepper->stage_operator().slowed_energy(state_->stepper->state(), time(), ranks());
  }
  const Media& media = state_->discretization.media;
  const Column supplied = media.is_mixed()
                              ? state_->supplied
                              : media[ZoneId(0)].variables.from_working * state_->supplied;
  totals.supplied.assign(supplied.begin(), supplied.end());
  ranks().sum(totals.supplied);
  return totals;
}

std::vector<ProbeSample> Simulation::take_probe_samples() {
  std::vector<ProbeSample> samples = state_->probes->take();
  for (ProbeSample& sample : samples) {
    ranks().sum(sample.values);
  }
  return samples;
}

Answers Simulation::answers() const { return state_->analyser->answers(step()); }
ComplexField Simulation::map(std::size_t number) const {
  return state_->analyser->map(number, step());
}
std::function<double(CellId, Point)> Simulation::peak() const {
  return state_->analyser->peak().field();
}

void Simulation::get_map_polynomials(std::size_t number,
                                     std::span<std::complex<double>> coefficients) const {
  state_->require_own(own_cells(), coefficients.size(), coefficients_per_cell());
  state_->analyser->get_map_polynomials(number, step(), coefficients);
}

void Simulation::get_peak_polynomials(std::span<double> coefficients) const {
  state_->require_own(own_cells(), coefficients.size(), state_->discretization.space.modes());
  const Matrix all = state_->analyser->peak().polynomials();
  std::copy_n(all.data(), all.size(), coefficients.begin());
}

void Simulation::get_coefficients(CellRange cells, std::span<double> coefficients) const {
  state_->each_coefficient(cells, coefficients.size(),
                           [&](double value, std::size_t k) { coefficients[k] = value; });
}

void Simulation::set_coefficients(CellRange cells, std::span<const double> coefficients) {
  state_->settled = false;
  state_->each_coefficient(cells, coefficients.size(), [&](double& value, std::size_t k) {
    value = coefficients[k];
    state_->data_scale = std::max(state_->data_scale, std::abs(value));
  });
  state_->probes->sample_again(*state_->solution, state_->stepper->state(), step());
}

std::vector<MapBlock> Simulation::map_blocks() const {
  std::vector<MapBlock> all;
  for (const CellBlock& block : state_->analyser->map_blocks()) {
    all.push_back({block.name, block.width});
  }
  return all;
}

void Simulation::get_map_block(std::size_t block, CellRange cells, std::span<double> values) const {
  state_->each_map_value(block, cells, values.size(),
                         [&](double value, std::size_t k) { values[k] = value; });
}

void Simulation::set_map_block(std::size_t block, CellRange cells, std::span<const double> values) {
  state_->each_map_value(block, cells, values.size(),
                         [&](double& value, std::size_t k) { value = values[k]; });
}

Progress Simulation::progress() const {
  Progress progress = progress_without_maps();
  progress.has_maps = true;
  for (std::size_t block = 0; const auto& [name, width] : map_blocks()) {
    std::vector<double>& values = progress.blocks[name] =
        std::vector<double>(mesh().cell_count() * width);
    get_map_block(block++, own_cells(),
                  std::span(values).subspan(own_cells().begin.value() * width));
    ranks().sum(values);
  }
  return progress;
}

Progress Simulation::progress_without_maps() const {
  state_->require_sound();
  // Rank 0 takes over the sum, as it does after a restart, so that both go on with the same bits.
  Column& supplied = state_->supplied;
  ranks().sum({supplied.data(), components()});
  Progress progress{step(), state_->data_scale, {supplied.begin(), supplied.end()}};
  if (ranks().rank() != 0) {
    supplied.setZero();
  }
  for (const StateBlock& block : std::span(state_->share.blocks).subspan(1)) {
    if (block.size() > 0) {
      std::vector<double>& values = progress.blocks[block.name] = std::vector<double>(block.size());
      const std::size_t first = block.limits[ranks().rank()];
      block.for_each_value(first, block.limits[ranks().rank() + 1],
                           [&](std::size_t at, std::size_t k) {
                             values[first * block.width + k] = state_->stepper->state()[at];
                           });
      ranks().sum(values);
    }
  }
  state_->analyser->save(progress.blocks);
  progress.settled = state_->settled_everywhere();
  progress.has_maps = false;
  return progress;
}

void Simulation::resume(const Progress& progress) {
  if (progress.version == 2 && setup().collar_cells > 0) {
    resume(state_->migrated_from_version_2(progress));
    return;
  }
  if (progress.step < 0 || progress.step > setup().steps ||
      progress.supplied.size() != components()) {
    throw InputError(fmt::format("cannot resume at step {} with {} unknowns: this run has {} steps "
                                 "and {} unknowns",
                                 progress.step, progress.supplied.size(), setup().steps,
                                 components()));
  }
  for (const StateBlock& block : std::span(state_->share.blocks).subspan(1)) {
    const auto given = progress.blocks.find(block.name);
    if (given != progress.blocks.end() && given->second.size() != block.size()) {
      throw InputError(fmt::format("cannot resume with {} values of the {}: this run has {}",
                                   given->second.size(), block.name, block.size()));
    }
    block.for_each_value(0, block.limits.back(), [&](std::size_t at, std::size_t k) {
      state_->stepper->state()[at] = given != progress.blocks.end() ? given->second[k] : 0;
    });
  }
  state_->analyser->restore(progress.blocks, progress.step);
  for (std::size_t block = 0;
       const auto& [name, width] : progress.has_maps ? map_blocks() : std::vector<MapBlock>()) {
    set_map_block(block++, own_cells(),
                  block_of(progress.blocks, name, mesh().cell_count() * width)
                      .subspan(own_cells().begin.value() * width));
  }
  state_->settled = progress.settled;
  state_->step = progress.step;
  state_->data_scale = progress.data_scale;
  state_->blow_up = nullptr;
  state_->watch.reset();
  state_->probes->take();
  state_->supplied.setZero();
  if (ranks().rank() == 0) {
    std::ranges::copy(progress.supplied, state_->supplied.begin());
  }
}

} // namespace kerf
