#include "report/answer_report.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

Json entry_json(double value) { return value; }
Json entry_json(std::complex<double> value) { return Json::array({value.real(), value.imag()}); }

template <class Table> Json rows_json(const Table& table) {
  Json rows = Json::array();
  for (Eigen::Index row = 0; row < table.rows(); ++row) {
    Json& entries = rows.emplace_back(Json::array());
    for (Eigen::Index column = 0; column < table.cols(); ++column) {
      entries.push_back(entry_json(table(row, column)));
    }
  }
  return rows;
}

/// The first few columns. The files have all.
std::string response_table(const RunResult& run) {
  constexpr std::size_t most_rows = 24;
  constexpr std::size_t most_columns = 4;
  const Answers& answers = run.answers.value();
  std::vector<std::pair<std::string, Eigen::VectorXd>> columns;
  for (Eigen::Index k = 0; k < answers.port_power.cols(); ++k) {
    const std::string& name = run.port_names.at(k);
    if (!run.driven_port) {
      columns.emplace_back("power " + name, answers.port_power.col(k));
    } else if (name != run.driven_port) {
      columns.emplace_back("TL " + name + ", dB", answers.transmission_loss.col(k));
    }
  }
  if (answers.reflection.size() > 0) {
    columns.emplace_back("reflection", answers.reflection.cwiseAbs());
    columns.emplace_back("absorption", answers.absorption);
  }
  for (Eigen::Index k = 0; k < answers.power.cols(); ++k) {
    columns.emplace_back("power " + run.section_names.at(k), answers.power.col(k));
  }
  for (Eigen::Index k = 0; k < 2 && answers.scattering_width.size() > 0; ++k) {
    const Eigen::Index angle = k * answers.scattering_width.cols() / 2;
    columns.emplace_back(fmt::format("width at {:.4g}", answers.angles[angle]),
                         answers.scattering_width.col(angle));
  }
  for (std::size_t k = 0; k < std::min(answers.probes.size(), run.probe_names.size()); ++k) {
    columns.emplace_back(run.probe_names[k] + ", dB",
                         20 * answers.probes[k].col(0).array().abs().log10());
  }
  columns.resize(std::min(columns.size(), most_columns));
  std::string text = fmt::format("\n{:<16}", "Frequency");
  for (const auto& column : columns) {
    text += fmt::format(" {:>15}", column.first);
  }
  const Eigen::Index count = std::ssize(answers.frequencies);
  for (Eigen::Index row = 0; row < count;
       row += 1 + (count - 1) / static_cast<Eigen::Index>(most_rows)) {
    text += fmt::format("\n  {:<14.6g}", answers.frequencies[row]);
    for (const auto& column : columns) {
      text += fmt::format(" {:>15.6g}", column.second(row));
    }
  }
  return columns.empty() ? "" : text + '\n';
}

} // namespace

void add_answers(const RunResult& run, Json& report) {
  const Answers& answers = run.answers.value();
  report["resonances"] = Json::array();
  for (const auto& [frequency, q, amplitude, error] : answers.resonances) {
    report["resonances"].push_back(
        {{"frequency", frequency}, {"q", q}, {"amplitude", amplitude}, {"error", error}});
  }
  if (answers.frequencies.empty()) {
    return;
  }
  Json& response = report["response"];
  response["frequencies"] = answers.frequencies;
  response["errors"] = answers.errors;
  for (std::size_t k = 0; k < std::min(answers.probes.size(), run.probe_names.size()); ++k) {
    response["probes"][run.probe_names[k]] = rows_json(answers.probes[k]);
  }
  const Json powers = rows_json(answers.power.transpose());
  for (std::size_t k = 0; k < powers.size(); ++k) {
    response["power"][run.section_names.at(k)] = powers[k];
  }
  for (Eigen::Index k = 0; k < answers.port_power.cols(); ++k) {
    response["power"][run.port_names.at(k)] = rows_json(answers.port_power.col(k).transpose())[0];
  }
  for (Eigen::Index k = 0; k < answers.transmission_loss.cols(); ++k) {
    response["transmission_loss"][run.port_names.at(k)] =
        rows_json(answers.transmission_loss.col(k).transpose())[0];
  }
  if (answers.reflection.size() > 0) {
    response["reflection"] = rows_json(answers.reflection.transpose())[0];
    response["absorption"] = rows_json(answers.absorption.transpose())[0];
  }
  if (!answers.angles.empty()) {
    response["angles"] = answers.angles;
    response["far_field"] = rows_json(answers.far_field);
  }
  if (answers.scattering_width.size() > 0) {
    response["scattering_width"] = rows_json(answers.scattering_width);
  }
}

std::string answer_tables(const RunResult& run) {
  const Answers& answers = run.answers.value();
  std::string text = answers.frequencies.empty() ? "" : response_table(run);
  if (!answers.resonances.empty()) {
    text += fmt::format("\n{:<16}{:>14}{:>14}\n", "Resonance", "Q", "amplitude");
  }
  for (const Resonance& resonance : answers.resonances) {
    text += fmt::format("  {:<14.8g}{:>14.5g}{:>14.3g}\n", resonance.frequency, resonance.q,
                        resonance.amplitude);
  }
  return text;
}

} // namespace kerf
