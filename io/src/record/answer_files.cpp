#include "answer_files.hpp"

#include "file_names.hpp"

#include <kerf/mesh/plot.hpp>
#include <kerf/solver/csv.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kerf {
namespace {

constexpr double plotted_decibels = 80;

double decibels(double square) { return 10 * std::log10(std::max(std::abs(square), 1e-300)); }

/// Gathers columns of one length.
class Columns {
public:
  template <class Values> void add(std::string name, const Values& values) {
    names_.push_back(std::move(name));
    rows_.resize(values.size());
    std::size_t row = 0;
    for (const double value : values) {
      rows_[row++].push_back(value);
    }
  }
  void add_complex(const std::string& name, const Eigen::VectorXcd& values) {
    add(name + ".re", Eigen::VectorXd(values.real()));
    add(name + ".im", Eigen::VectorXd(values.imag()));
  }

  void write(const RunDirectory& directory, const std::string& stem) const {
    std::string text = csv_header(names_);
    for (const std::vector<double>& row : rows_) {
      text += fmt::format("{}\n", fmt::join(row, ","));
    }
    directory.write(stem + ".csv", text);
  }

private:
  std::vector<std::string> names_;
  std::vector<std::vector<double>> rows_;
};

PlotSeries curve_of(std::string label, std::span<const double> places,
                    const Eigen::VectorXd& values) {
  PlotSeries series{std::move(label), std::vector<Point>(places.size())};
  for (Eigen::Index k = 0; k < values.size(); ++k) {
    series.points[k] = {places[k], values(k)};
  }
  std::ranges::sort(series.points, {}, &Point::x);
  return series;
}

PlotSeries levels_of(std::string label, std::span<const double> places,
                     const Eigen::VectorXd& squares) {
  return curve_of(std::move(label), places, squares.unaryExpr(&decibels));
}

/// As many as a reader can tell apart, evenly chosen.
std::vector<PlotSeries> few_of(std::vector<PlotSeries> all) {
  constexpr std::size_t most = 7;
  for (std::size_t k = 1; all.size() > most && k < most; ++k) {
    std::swap(all[k], all[k * (all.size() - 1) / (most - 1)]);
  }
  all.resize(std::min(all.size(), most));
  return all;
}

std::filesystem::path plot_file(const RunDirectory& directory, const std::string& stem) {
  return directory.path() / (stem + ".png");
}

void write_responses(const RunDirectory& directory, const Answers& answers,
                     const std::vector<std::string>& probes,
                     const std::vector<std::string>& unknowns) {
  Columns table;
  table.add("frequency", answers.frequencies);
  std::vector<PlotSeries> curves(probes.size());
  for (std::size_t probe = 0; probe < probes.size(); ++probe) {
    const Eigen::MatrixXcd& values = answers.probes[probe];
    table.add(probes[probe] + ".dB",
              Eigen::VectorXd(values.col(0).cwiseAbs2().unaryExpr(&decibels)));
    for (Eigen::Index unknown = 0; unknown < values.cols(); ++unknown) {
      table.add_complex(fmt::format("{}.{}", probes[probe], unknowns[unknown]),
                        values.col(unknown));
    }
    curves[probe] = levels_of(probes[probe], answers.frequencies, values.col(0).cwiseAbs2());
  }
  table.write(directory, response_stem);
  write_line_plot(
      plot_file(directory, response_stem),
      {"Response", "frequency", unknowns[0] + ", in dB", few_of(curves), plotted_decibels});
}

void write_power(const RunDirectory& directory, const Answers& answers, const Problem& problem) {
  Columns table;
  table.add("frequency", answers.frequencies);
  std::vector<PlotSeries> curves;
  const auto add = [&](const auto& places, const Eigen::MatrixXd& powers) {
    for (Eigen::Index k = 0; k < powers.cols(); ++k) {
      table.add(places[k].name, powers.col(k));
      curves.push_back(levels_of(places[k].name, answers.frequencies, powers.col(k)));
    }
  };
  add(problem.analysis.sections, answers.power);
  add(problem.ports, answers.port_power);
  table.write(directory, power_stem);
  write_line_plot(plot_file(directory, power_stem),
                  {"Power", "frequency", "dB", few_of(curves), plotted_decibels});
}

void write_transmission_loss(const RunDirectory& directory, const Answers& answers,
                             const Problem& problem) {
  Columns table;
  table.add("frequency", answers.frequencies);
  std::vector<PlotSeries> curves;
  for (Eigen::Index k = 0; const Port& port : problem.ports) {
    const Eigen::VectorXd loss = answers.transmission_loss.col(k++);
    table.add(port.name, loss);
    if (port.name != problem.port_wave->port || problem.ports.size() == 1) {
      curves.push_back(curve_of(port.name, answers.frequencies, loss));
    }
  }
  table.write(directory, loss_stem);
  write_line_plot(
      plot_file(directory, loss_stem),
      {"Transmission loss from " + problem.port_wave->port, "frequency", "dB", few_of(curves)});
}

void write_reflection(const RunDirectory& directory, const Answers& answers,
                      const std::string& port) {
  const Eigen::VectorXd size = answers.reflection.cwiseAbs();
  Columns table;
  table.add("frequency", answers.frequencies);
  table.add("reflection.abs", size);
  table.add_complex("reflection", answers.reflection);
  table.add("absorption", answers.absorption);
  table.write(directory, reflection_stem);
  write_line_plot(plot_file(directory, reflection_stem),
                  {"Reflection at " + port,
                   "frequency",
                   "share",
                   {curve_of("reflected amplitude", answers.frequencies, size),
                    curve_of("absorbed power", answers.frequencies, answers.absorption)}});
}

void write_far_field(const RunDirectory& directory, const Answers& answers) {
  const bool scatters = answers.scattering_width.size() > 0;
  const Eigen::Index angles = answers.far_field.cols();
  const Eigen::Index count = answers.far_field.rows();
  Columns table;
  table.add("frequency", Eigen::VectorXd(Eigen::RowVectorXd::Map(answers.frequencies.data(), count)
                                             .replicate(angles, 1)
                                             .reshaped()));
  table.add(
      "degrees",
      Eigen::VectorXd(Eigen::VectorXd::Map(answers.angles.data(), angles).replicate(count, 1)));
  table.add_complex("far_field", answers.far_field.transpose().reshaped());
  if (scatters) {
    table.add("scattering_width", Eigen::VectorXd(answers.scattering_width.transpose().reshaped()));
  }
  table.write(directory, far_field_stem);
  const Eigen::MatrixXd squares =
      scatters ? answers.scattering_width : answers.far_field.cwiseAbs2();
  std::vector<PlotSeries> curves(count);
  for (Eigen::Index k = 0; k < count; ++k) {
    curves[k] = levels_of(fmt::format("f = {:.4g}", answers.frequencies[k]), answers.angles,
                          squares.row(k));
    curves[k].points.push_back(curves[k].points.front());
  }
  write_polar_plot(plot_file(directory, far_field_stem),
                   {scatters ? "Scattering width, in dB" : "Far field, in dB", few_of(curves)});
}

void write_resonances(const RunDirectory& directory, std::span<const Resonance> resonances) {
  std::string text = csv_header({"frequency", "q", "amplitude", "error"});
  PlotSeries stems{"resonances", {}};
  for (const auto& [frequency, q, amplitude, error] : resonances) {
    text += fmt::format("{},{},{},{}\n", frequency, q, amplitude, error);
    stems.points.push_back({frequency, std::log10(q)});
  }
  directory.write(std::string(resonances_stem) + ".csv", text);
  write_line_plot(plot_file(directory, resonances_stem),
                  {"Resonances", "frequency", "log₁₀ Q", {stems}, {}, true});
}

} // namespace

void write_answers(const RunDirectory& directory, const Problem& problem, const Answers& answers,
                   const std::vector<std::string>& probe_names) {
  const Analysis& analysis = problem.analysis;
  if (!analysis.frequencies.empty() && !probe_names.empty()) {
    write_responses(directory, answers, probe_names, component_names(problem.equation));
  }
  if (answers.power.size() + answers.port_power.size() > 0) {
    write_power(directory, answers, problem);
  }
  if (answers.reflection.size() > 0) {
    write_transmission_loss(directory, answers, problem);
    write_reflection(directory, answers, problem.port_wave.value().port);
  }
  if (analysis.far_field > 0) {
    write_far_field(directory, answers);
  }
  if (analysis.resonances) {
    write_resonances(directory, answers.resonances);
  }
}

} // namespace kerf
