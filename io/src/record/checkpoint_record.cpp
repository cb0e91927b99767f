#include "checkpoint_record.hpp"

#include <fmt/format.h>

#include <array>
#include <bit>

namespace kerf {
namespace {

using storage::Hdf5Reader;
using storage::Hdf5Writer;

constexpr std::array monitor_lists{std::pair{"monitor/min", &Monitor::min},
                                   std::pair{"monitor/max", &Monitor::max},
                                   std::pair{"monitor/initial_mass", &Monitor::initial_mass}};

constexpr std::array monitor_numbers{
    std::pair{"monitor_initial_energy", &Monitor::initial_energy},
    std::pair{"monitor_last_energy", &Monitor::last_energy},
    std::pair{"monitor_largest_energy", &Monitor::largest_energy},
    std::pair{"monitor_largest_energy_rise", &Monitor::largest_energy_rise},
    std::pair{"monitor_largest_imbalance", &Monitor::largest_imbalance},
    std::pair{"monitor_largest_absolute_mass", &Monitor::largest_absolute_mass}};

constexpr std::array ledger_counts{
    std::pair{"frames", &Ledger::frames},
    std::pair{"scheduled_checkpoints", &Ledger::scheduled_checkpoints},
    std::pair{"last_checkpoint", &Ledger::last_checkpoint}};

constexpr std::array ledger_marks{std::pair{"history", &Ledger::history},
                                  std::pair{"probes", &Ledger::probes}};

constexpr std::size_t series_columns = 3;

void write_description(Hdf5Writer& file, const CaseDescription& description) {
  std::vector<std::string> names;
  std::vector<std::string> texts;
  for (const auto& [name, text] : description.texts) {
    names.push_back(name);
    texts.push_back(text);
  }
  file.write_texts("case/text_names", names);
  file.write_texts("case/texts", texts);

  names.clear();
  std::vector<std::int64_t> counts;
  std::vector<double> numbers;
  for (const auto& [name, list] : description.numbers) {
    names.push_back(name);
    counts.push_back(std::ssize(list));
    numbers.insert(numbers.end(), list.begin(), list.end());
  }
  file.write_texts("case/number_names", names);
  file.write<std::int64_t>("case/number_counts", {counts.size()}, counts);
  write_numbers(file, "case/numbers", numbers);
}

CaseDescription read_description(const Hdf5Reader& file) {
  CaseDescription description;
  const std::vector<std::string> text_names = file.read_texts("case/text_names");
  const std::vector<std::string> texts = file.read_texts("case/texts");
  if (texts.size() != text_names.size()) {
    file.damaged("case/texts has the wrong size");
  }
  for (std::size_t k = 0; k < texts.size(); ++k) {
    description.texts[text_names[k]] = texts[k];
  }

  const std::vector<std::string> names = file.read_texts("case/number_names");
  const auto counts = file.read<std::int64_t>("case/number_counts", {names.size()});
  const std::vector<double> numbers = read_numbers(file, "case/numbers");
  auto next = numbers.begin();
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (counts[k] < 0 || counts[k] > numbers.end() - next) {
      file.damaged("case/numbers has the wrong size");
    }
    description.numbers[names[k]].assign(next, next + counts[k]);
    next += counts[k];
  }
  return description;
}

void write_monitor(Hdf5Writer& file, const Monitor& monitor) {
  file.set_number("monitor_records", monitor.records);
  for (const auto& [name, member] : monitor_numbers) {
    file.set_number(name, monitor.*member);
  }
  for (const auto& [name, member] : monitor_lists) {
    write_numbers(file, name, monitor.*member);
  }
}

Monitor read_monitor(const Hdf5Reader& file, std::size_t components) {
  Monitor monitor;
  monitor.records = file.number<std::int64_t>("monitor_records");
  for (const auto& [name, member] : monitor_numbers) {
    monitor.*member = file.number<double>(name);
  }
  for (const auto& [name, member] : monitor_lists) {
    monitor.*member = file.read<double>(name, {components});
  }
  return monitor;
}

void write_ledger(Hdf5Writer& file, const Ledger& ledger) {
  for (const auto& [name, member] : ledger_counts) {
    file.set_number(name, ledger.*member);
  }
  for (const auto& [name, member] : ledger_marks) {
    file.set_number(fmt::format("{}_bytes", name), (ledger.*member).bytes);
    file.set_number(fmt::format("{}_hash", name),
                    std::bit_cast<std::int64_t>((ledger.*member).hash));
  }
  std::vector<std::int64_t> rows;
  for (const SeriesEntry& entry : ledger.series) {
    rows.insert(rows.end(), {entry.frame, entry.step, entry.in_pieces ? 1 : 0});
  }
  file.write<std::int64_t>("series", {ledger.series.size(), series_columns}, rows);
}

Ledger read_ledger(const Hdf5Reader& file) {
  Ledger ledger;
  for (const auto& [name, member] : ledger_counts) {
    ledger.*member = file.number<std::int64_t>(name);
  }
  for (const auto& [name, member] : ledger_marks) {
    ledger.*member = {
        file.number<std::int64_t>(fmt::format("{}_bytes", name)),
        std::bit_cast<std::uint64_t>(file.number<std::int64_t>(fmt::format("{}_hash", name)))};
  }
  const auto rows =
      file.read<std::int64_t>("series", {file.extents("series").front(), series_columns});
  for (std::size_t at = 0; at < rows.size(); at += series_columns) {
    if (rows[at] <= (ledger.series.empty() ? -1 : ledger.series.back().frame)) {
      file.damaged("the frames of its series are out of order");
    }
    ledger.series.push_back({rows[at], rows[at + 1], rows[at + 2] != 0});
  }
  return ledger;
}

} // namespace

void write_numbers(Hdf5Writer& file, const std::string& name, std::span<const double> values) {
  file.write(name, {values.size()}, values);
}

std::vector<double> read_numbers(const Hdf5Reader& file, const std::string& name) {
  return file.read<double>(name, {file.extents(name).front()});
}

void write_record(Hdf5Writer& file, const RunRecord& record) {
  write_description(file, record.description);
  write_ledger(file, record.ledger);
  if (record.monitor) {
    write_monitor(file, *record.monitor);
  }
}

RunRecord read_record(const Hdf5Reader& file) {
  RunRecord record{read_description(file), std::nullopt, read_ledger(file)};
  if (file.has_attribute("monitor_records")) {
    record.monitor = read_monitor(file, file.extents("supplied").front());
  }
  return record;
}

} // namespace kerf
