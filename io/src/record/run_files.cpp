#include "run_files.hpp"

#include "file_names.hpp"
#include "probe_sounds.hpp"

#include <kerf/solver/csv.hpp>

#include <fmt/format.h>

#include <utility>

namespace kerf {
namespace {

/// step, time, then GROUP.UNKNOWN for each group and unknown.
std::vector<std::string> columns_of(const Simulation& simulation,
                                    const std::vector<std::string>& groups) {
  std::vector<std::string> columns{"step", "time"};
  for (const std::string& group : groups) {
    for (const std::string& unknown : component_names(simulation.problem().equation)) {
      columns.push_back(fmt::format("{}.{}", group, unknown));
    }
  }
  return columns;
}

std::string history_header(const Simulation& simulation) {
  std::vector<std::string> columns = columns_of(simulation, {"mass", "min", "max"});
  columns.insert(columns.begin() + 2, "energy");
  return csv_header(columns);
}

std::vector<std::string> name_for_each_probe(const Simulation& simulation,
                                             std::vector<std::string> names) {
  while (names.size() < simulation.problem().probes.size()) {
    names.push_back(fmt::format("probe{}", names.size() + 1));
  }
  names.resize(simulation.problem().probes.size());
  return names;
}

std::string probes_header(const Simulation& simulation, const std::vector<std::string>& names) {
  return csv_header(columns_of(simulation, names));
}

std::filesystem::path file_of(const SeriesEntry& entry) {
  const std::filesystem::path whole = solution_name(entry.frame);
  return entry.in_pieces ? index_file(whole) : whole;
}

} // namespace

RunFiles::RunFiles(const Simulation& simulation, const RecordingPlan& plan, const Ledger& ledger,
                   const std::optional<std::filesystem::path>& restart, const WarningSink& note)
    : simulation_(simulation), directory_(plan.directory.value(), note),
      probe_names_(name_for_each_probe(simulation, plan.probe_names)) {
  const std::filesystem::path& folder = directory_.path();
  const bool has_probes = !simulation.problem().probes.empty();
  const std::string history = history_header(simulation);
  const std::string probes = probes_header(simulation, probe_names_);
  const auto is_restart = [&](const std::string& name) {
    std::error_code ignored;
    return restart && std::filesystem::equivalent(folder / name, *restart, ignored);
  };

  // The tables hold every digit, so only the checkpoint's own run, or its twin, starts with them.
  const bool continues =
      restart && starts_as_marked(folder / history_name, history, ledger.history) &&
      (!has_probes || starts_as_marked(folder / probes_name, probes, ledger.probes));
  if (continues) {
    wind_back(ledger, is_restart);
  } else {
    directory_.move_results_aside([&](const std::string& name) { return !is_restart(name); });
    if (restart && note) {
      note(fmt::format("{} does not hold the files of the checkpoint's run, so new ones begin "
                       "after step {}",
                       folder.string(), simulation.step()));
    }
  }
  history_.emplace(folder / history_name, history, continues ? ledger.history : FileMark{});
  if (has_probes) {
    probes_.emplace(folder / probes_name, probes, continues ? ledger.probes : FileMark{});
  }
}

/// Sets aside what was written after the checkpoint.
void RunFiles::wind_back(const Ledger& ledger,
                         const std::function<bool(const std::string&)>& is_restart) {
  const std::filesystem::path& folder = directory_.path();
  for (const SeriesEntry& entry : ledger.series) {
    if (std::filesystem::exists(folder / file_of(entry))) { // users prune frames to save space
      series_.push_back(entry);
    }
  }
  if (!series_.empty()) {
    write_series();
  }
  directory_.move_results_aside([&](const std::string& name) {
    return frame_number(name) >= ledger.frames || (name == series_name && series_.empty()) ||
           is_closing_name(name) ||
           (checkpoint_number(name) > ledger.last_checkpoint && !is_restart(name));
  });
  for (const auto& [name, mark] :
       {std::pair{history_name, ledger.history}, {probes_name, ledger.probes}}) {
    if (std::filesystem::exists(folder / name) &&
        std::cmp_greater(std::filesystem::file_size(folder / name), mark.bytes)) {
      directory_.copy_aside(name);
    }
  }
}

void RunFiles::add_probes(const std::vector<ProbeSample>& samples) {
  std::string lines;
  for (const ProbeSample& sample : samples) {
    append_row(lines, sample.step, simulation_.time_at(sample.step), sample.values);
  }
  if (probes_) {
    probes_->append(lines);
  }
}

void RunFiles::add_totals(const Totals& totals) {
  std::vector<double> values{totals.energy};
  for (const auto* group : {&totals.mass, &totals.min, &totals.max}) {
    values.insert(values.end(), group->begin(), group->end());
  }
  std::string line;
  append_row(line, simulation_.step(), simulation_.time(), values);
  history_->append(line);
}

void RunFiles::add_to_series(std::int64_t frame) {
  series_.push_back({frame, simulation_.step(), simulation_.ranks().size() > 1});
  write_series();
}

void RunFiles::write_series() const {
  std::string text = "<?xml version=\"1.0\"?>\n"
                     "<VTKFile type=\"Collection\" version=\"0.1\">\n"
                     "  <Collection>\n";
  for (const SeriesEntry& entry : series_) {
    text += fmt::format("    <DataSet timestep=\"{}\" part=\"0\" file=\"{}\"/>\n",
                        simulation_.time_at(entry.step), file_of(entry).string());
  }
  directory_.write(series_name, text + "  </Collection>\n</VTKFile>\n");
}

void RunFiles::write_sounds(const WavPlan& plan) const {
  write_probe_sounds(directory_, simulation_, plan, probe_names_,
                     probes_header(simulation_, probe_names_).size());
}

void RunFiles::enter_into(Ledger& ledger) const {
  ledger.series = series_;
  ledger.history = history_->durable_mark();
  ledger.probes = probes_ ? probes_->durable_mark() : FileMark{};
}

} // namespace kerf
