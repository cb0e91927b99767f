#include <kerf/solver/recorder.hpp>

#include "answer_files.hpp"
#include "checkpoint.hpp"
#include "description.hpp"
#include "file_names.hpp"
#include "film.hpp"
#include "map_files.hpp"
#include "ranks.hpp"
#include "run_files.hpp"
#include "solution_painter.hpp"
#include "solution_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace kerf {

/// Events spread evenly over the steps, at most one a step, the last at the end.
class EvenEvents {
public:
  EvenEvents(std::int64_t events, std::int64_t steps)
      : events_(std::clamp<std::int64_t>(events, 0, steps)), steps_(steps) {}

  [[nodiscard]] bool includes(std::int64_t step) const {
    return events_ > 0 && step > 0 && next_after(step - 1) == step;
  }
  /// The last step if there is no event.
  [[nodiscard]] std::int64_t next_after(std::int64_t step) const {
    if (events_ == 0) {
      return steps_;
    }
    const std::int64_t event = step * events_ / steps_ + 1;
    return std::min(steps_, (event * steps_ + events_ - 1) / events_);
  }

private:
  std::int64_t events_;
  std::int64_t steps_;
};

struct Recorder::State {
  Simulation& simulation;
  RecordingPlan plan;
  EvenEvents frames;
  EvenEvents checkpoints;
  RunRecord record{};
  std::unique_ptr<RunFiles> files{}; ///< On the first rank.
  std::optional<std::int64_t> recorded_step{};
  std::optional<std::int64_t> checkpoint_step{};
  std::optional<SolutionWriter> writer{}; ///< From the first frame on, like the painter.
  std::optional<SolutionPainter> painter{};
  std::optional<Answers> answers{};

  void restore(const std::filesystem::path& file, const WarningSink& note) {
    RunRecord saved = read_checkpoint(file, simulation, record.description, note);
    simulation.ranks().together([&] {
      if (plan.monitor && !saved.monitor) {
        throw InputError(fmt::format("{} was written without the monitor, which cannot start in "
                                     "the middle of a run; restart with output.monitor = false",
                                     file.string()));
      }
    });
    record.ledger = std::move(saved.ledger);
    if (plan.monitor) {
      record.monitor = std::move(saved.monitor);
    }
    recorded_step = simulation.step();
  }

  void write_frame() {
    const std::int64_t frame = record.ledger.frames++;
    if (plan.vtu) {
      if (!writer) {
        writer.emplace(simulation);
      }
      writer->write(*plan.directory / solution_name(frame));
      on_first_rank(simulation.ranks(), [&] { files->add_to_series(frame); });
    }
    if (plan.picture || plan.film) {
      const Raster& raster = the_painter().sample_solution();
      on_first_rank(simulation.ranks(), [&] {
        if (plan.picture) {
          painter
              ->draw(*plan.directory / picture_name(frame), raster,
                     painter->style_at(simulation.time()))
              ->save();
        }
        if (plan.film) {
          keep_for_film(*plan.directory, frame, simulation.time(), raster);
        }
      });
    }
  }

  SolutionPainter& the_painter() {
    return painter ? *painter
                   : painter.emplace(simulation, plan.picture.value_or(SolutionPicture{}));
  }

  void close_if_finished() {
    const Problem& problem = simulation.problem();
    if (simulation.finished() && (problem.analysis.asks_anything() || problem.quiet)) {
      answers = simulation.answers();
    }
    if (!simulation.finished() || !plan.directory) {
      return;
    }
    write_maps(*plan.directory, simulation, plan.picture.value_or(SolutionPicture{}));
    const SolutionPainter* for_film = plan.film ? &the_painter() : nullptr;
    on_first_rank(simulation.ranks(), [&] {
      if (answers) {
        write_answers(files->directory(), problem, *answers, files->probe_names());
      }
      if (plan.wav) {
        files->write_sounds(*plan.wav);
      }
      if (for_film != nullptr) {
        write_film(*plan.directory, record.ledger.frames, *for_film);
      }
      if (for_film != nullptr && record.ledger.last_checkpoint == 0) { // or a restart may need them
        drop_kept_frames(*plan.directory, record.ledger.frames);
      }
    });
  }

  void save(std::int64_t number) {
    record.ledger.last_checkpoint = number;
    on_first_rank(simulation.ranks(), [&] { files->enter_into(record.ledger); });
    write_checkpoint(*plan.directory / checkpoint_name(number), simulation, record);
    checkpoint_step = simulation.step();
  }
};

Recorder::Recorder(Simulation& simulation, RecordingPlan plan,
                   const std::optional<std::filesystem::path>& restart, const WarningSink& note) {
  const std::int64_t steps = simulation.setup().steps;
  const EvenEvents frames(plan.directory ? plan.frames : 0, steps);
  const EvenEvents checkpoints(plan.directory ? plan.checkpoints : 0, steps);
  simulation.ranks().together([&] {
    state_ = std::make_unique<State>(State{simulation, std::move(plan), frames, checkpoints});
    if (state_->plan.wav) {
      state_->plan.wav->check(simulation.problem());
    }
    if (state_->plan.directory || restart) {
      state_->record.description = describe(simulation, state_->plan.description);
    }
  });
  State& state = *state_;
  if (restart) {
    state.restore(*restart, note);
  } else if (state.plan.monitor) {
    state.record.monitor.emplace();
  }
  if (state.plan.directory) {
    on_first_rank(simulation.ranks(), [&] {
      state.files =
          std::make_unique<RunFiles>(simulation, state.plan, state.record.ledger, restart, note);
    });
  }
  if (restart) {
    state.close_if_finished(); // `record` has nothing to do at a checkpoint's own step
  }
}

Recorder::Recorder(Recorder&&) noexcept = default;
Recorder& Recorder::operator=(Recorder&&) noexcept = default;
Recorder::~Recorder() = default;

std::int64_t Recorder::steps_until_due() const {
  const std::int64_t step = state_->simulation.step();
  const std::int64_t next =
      std::min(state_->frames.next_after(step), state_->checkpoints.next_after(step));
  return state_->plan.monitor ? std::min<std::int64_t>(next - step, 1) : next - step;
}

void Recorder::record() {
  State& state = *state_;
  Simulation& simulation = state.simulation;
  const std::int64_t step = simulation.step();
  if (std::exchange(state.recorded_step, step) == step) {
    return;
  }
  const bool writes = state.plan.directory.has_value();
  const bool is_frame =
      state.plan.frames > 0 && (step == 0 || state.frames.includes(step) || simulation.finished());
  const std::vector<ProbeSample> samples = simulation.take_probe_samples();
  if (state.plan.on_probes) {
    simulation.ranks().together([&] { state.plan.on_probes(samples); });
  }
  std::optional<Totals> totals;
  if (state.plan.monitor || (writes && (is_frame || step == 0 || simulation.finished()))) {
    totals = simulation.totals();
  }
  if (state.record.monitor) {
    state.record.monitor->record(*totals);
  }
  if (writes) {
    on_first_rank(simulation.ranks(), [&] {
      state.files->add_probes(samples);
      if (totals) {
        state.files->add_totals(*totals);
      }
    });
  }
  if (writes && is_frame) {
    state.write_frame();
  }
  // After the frame and the tables, since it vouches for them.
  if (state.checkpoints.includes(simulation.finished() && step > 0 ? simulation.setup().steps
                                                                   : step)) {
    state.save(++state.record.ledger.scheduled_checkpoints);
  }
  state.close_if_finished();
}

std::optional<std::filesystem::path> Recorder::checkpoint() {
  record();
  State& state = *state_;
  if (!state.plan.directory) {
    return std::nullopt;
  }
  if (state.checkpoint_step != state.simulation.step()) {
    state.save(state.record.ledger.scheduled_checkpoints + 1);
  }
  return *state.plan.directory / checkpoint_name(state.record.ledger.last_checkpoint);
}

void Recorder::checkpoint(const std::filesystem::path& file) {
  record();
  State& state = *state_;
  RunRecord kept = state.record;
  state.simulation.ranks().together([&] {
    kept.description = describe(state.simulation, state.plan.description);
    if (state.files) {
      state.files->enter_into(kept.ledger);
    }
  });
  write_checkpoint(file, state.simulation, kept);
}

const std::optional<Monitor>& Recorder::monitor() const { return state_->record.monitor; }

const std::optional<Answers>& Recorder::answers() const { return state_->answers; }

const RunDirectory* Recorder::directory() const {
  return state_->files ? &state_->files->directory() : nullptr;
}

} // namespace kerf
