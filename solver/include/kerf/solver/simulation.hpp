#pragma once

#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/communicator.hpp>
#include <kerf/solver/observations.hpp>
#include <kerf/solver/problem.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

namespace kerf {

inline constexpr int max_threads = 1024;

/// How the work is done. Threads and blocking change no bit of the result.
struct Execution {
  int threads = 0;        ///< 0: OpenMP's default, shared among the ranks of a machine.
  int steps_per_pass = 0; ///< Steps taken per pass through memory. 0: chosen to suit the cache.
  std::shared_ptr<const Communicator> ranks = std::make_shared<Communicator>();
};

/// How well a wall that depends on frequency is modelled.
struct WallFit {
  std::string boundary;
  double lowest_frequency = 0;
  double highest_frequency = 0;
  double error = 0; ///< The largest in that band, of the reflection head on.
  std::size_t poles = 0;
};

/// What set-up decided.
struct Setup {
  std::int64_t steps = 0;
  double dt = 0;
  double cfl = 0;
  double wave_speed = 0;
  int threads = 1;
  std::size_t stabilized_cells = 0; ///< Over all ranks; includes the slowed cells.
  std::size_t dropped_cells = 0;    ///< Always 0: every cell keeps its degree.
  std::size_t band_cells = 0;       ///< Cells that the stencil does not cover.
  std::size_t bytes_per_rank = 0;   ///< State and operator, on the rank with the most.
  std::size_t halo_bytes = 0;       ///< Received per stage, on the rank with the most.
  std::int64_t steps_per_pass = 1;  ///< Through memory, when that many are asked for at once.
  std::size_t slowed_cells =
      0; ///< Of thin regions and corners, with more mass on their fast modes.
  std::size_t collar_cells = 0; ///< Round corners and point sources, and in thin solids.
  std::size_t hair_cells =
      0;                    ///< In gaps so much thinner than a cell that waves crawl through them.
  double slowest_speed = 0; ///< Of all waves in all materials; for a System, of its fastest waves.
  bool damped = false;      ///< Then the mass is not conserved.
  std::vector<std::size_t> material_cells{}; ///< For each of the problem's materials.
  std::size_t layer_cells = 0;               ///< Outside the absorbing sides.
  std::vector<WallFit> wall_fits{};
  std::vector<std::string> warnings{}; ///< On layers, walls, the incident wave and the analysis.
  std::optional<Plate> plate{};        ///< Of a solid's plates, that with the slowest bending wave.
  std::size_t averaged_cells = 0;      ///< Inside which a property jumps.
  bool media_differ_from_version_2 = false; ///< See `Problem::media_of_version_2`.
};

inline constexpr int checkpoint_version = 3;

/// What a checkpoint needs beside the coefficients.
struct Progress {
  std::int64_t step = 0;
  double data_scale = 0;        ///< The size of the data so far, against which blow-up is judged.
  std::vector<double> supplied; ///< In the solver's working variables.
  /// The blocks of the state other than the cells' coefficients, by name. A missing one is at rest.
  std::map<std::string, std::vector<double>> blocks{};
  bool settled = false; ///< The coefficients are those of a run with the same slowed cells.
  /// That of the checkpoint which the blocks come from. `resume` migrates those of an older one.
  int version = checkpoint_version;
  bool has_maps = true; ///< Or else their blocks are passed in parts, as the coefficients are.
};

/// A block of `Progress` that has so many values for each cell.
struct MapBlock {
  std::string name;
  std::size_t width = 0;
};

/// A problem on a mesh, at some step between time 0 and its end time.
/// With several ranks, the constructor and the calls marked so are collective and throw on all.
class Simulation {
public:
  /// Throws ProblemError.
  Simulation(const Mesh& mesh, const Problem& problem, const Scheme& scheme = {},
             const Execution& execution = {});
  Simulation(Simulation&&) noexcept;
  Simulation& operator=(Simulation&&) noexcept;
  ~Simulation();

  [[nodiscard]] const Mesh& mesh() const;
  [[nodiscard]] const Problem& problem() const;
  [[nodiscard]] const Scheme& scheme() const;
  [[nodiscard]] const Setup& setup() const;
  [[nodiscard]] const Communicator& ranks() const;
  [[nodiscard]] std::size_t components() const;

  [[nodiscard]] std::int64_t step() const;
  [[nodiscard]] double time_at(std::int64_t step) const;
  [[nodiscard]] double time() const { return time_at(step()); }
  /// At the end time, or quiet.
  [[nodiscard]] bool finished() const;

  /// Collective. Takes up to `steps` steps; many at once are faster than one at a time.
  /// Throws RunError, with the step, place and cause, if the solution blows up; the state
  /// can then be looked at, but not advanced or checkpointed. If one of the problem's functions
  /// throws, the state stays at the last step that `step` counts, whole.
  void advance(std::int64_t steps);

  using Observer = std::function<void(const Simulation&)>;
  /// Collective. Runs to the end time. The observer looks now, every `every` steps and at the end.
  void run(const Observer& observer = {}, std::int64_t every = 1);

  /// The place in `Problem::materials` of what fills a cell, if anything does.
  [[nodiscard]] std::optional<std::size_t> material(CellId cell) const;
  /// The largest, at a point of a cell. It is 0 for a flow that varies.
  [[nodiscard]] double wave_speed(CellId cell, Point point) const;

  /// The cells whose values this rank can read.
  [[nodiscard]] CellRange own_cells() const;
  void mean(CellId cell, std::span<double> values) const;
  /// The cell's polynomial at a point.
  void evaluate(CellId cell, Point point, std::span<double> values) const;
  /// For many points or many times: the values of a cell's modes, point by point, and the cells'
  /// coefficients of those modes, cell by cell and in each unknown by unknown.
  void evaluate_modes(CellId cell, std::span<const Point> points, std::span<double> values) const;
  void get_polynomials(CellRange cells, std::span<double> coefficients) const;

  /// Collective. Needs the exact solution.
  [[nodiscard]] Errors errors() const;
  /// Collective.
  [[nodiscard]] Totals totals() const;
  /// Collective. The samples since the last call, starting with step 0.
  [[nodiscard]] std::vector<ProbeSample> take_probe_samples();

  /// Collective. What the problem's analysis asks for, from the run so far.
  [[nodiscard]] Answers answers() const;
  /// One of its maps, and its peak, on this rank's cells. They hold until the run goes on or ends.
  [[nodiscard]] ComplexField map(std::size_t number) const;
  [[nodiscard]] std::function<double(CellId, Point)> peak() const;
  /// The same for all of this rank's cells, as `get_polynomials` lists them.
  void get_map_polynomials(std::size_t number, std::span<std::complex<double>> coefficients) const;
  void get_peak_polynomials(std::span<double> coefficients) const;

  /// The raw state, cell by cell, which means the same on any number of ranks.
  [[nodiscard]] std::size_t coefficients_per_cell() const;
  void get_coefficients(CellRange cells, std::span<double> coefficients) const;
  /// What slowed cells cannot carry is taken out when the run goes on.
  void set_coefficients(CellRange cells, std::span<const double> coefficients);
  /// Collective. Each rank gets the maps of the whole mesh; the next four calls spare it that.
  [[nodiscard]] Progress progress() const;
  /// Collective.
  [[nodiscard]] Progress progress_without_maps() const;
  [[nodiscard]] std::vector<MapBlock> map_blocks() const;
  void get_map_block(std::size_t block, CellRange cells, std::span<double> values) const;
  void set_map_block(std::size_t block, CellRange cells, std::span<const double> values);
  /// Continues from a checkpoint whose coefficients have been set. Probes resume a step later.
  void resume(const Progress& progress);

private:
  struct State;
  std::unique_ptr<State> state_;
};

} // namespace kerf
