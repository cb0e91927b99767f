#include "file/case_signals.hpp"

#include "file/data_in_memory.hpp"
#include "file/table_keys.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

namespace kerf {
namespace {

std::vector<Entry> signal_entries(const CaseSource& source) {
  const auto table = source.root().find("signals");
  return table ? table->members() : std::vector<Entry>();
}

std::function<SampledSignal()> signal_reader(const Entry& table, const CaseSource& source) {
  constexpr int max_channel = 1'000'000;
  if (!table.is(Value::Type::table)) {
    table.refuse(R"(expected { file = "..." }; a formula belongs in [definitions])");
  }
  if (is_data(table)) {
    return [table, &source] { return signal_from_data(table, source); };
  }
  table.allow({"file", "channel", "time_scale", "start", "skip_lines", "columns"});
  const auto [skip_lines, columns] = read_table_part(table);
  SignalOptions options{.skip_lines = skip_lines, .columns = columns};
  if (const auto start = table.find("start")) {
    options.start = start->number();
  }
  if (const auto channel = table.find("channel")) {
    options.channel = channel->integer(1, max_channel);
  }
  if (const auto time_scale = table.find("time_scale")) {
    options.time_scale = time_scale->positive();
  }
  const Entry file = table.at("file");
  options.warn = [&source, origin = file.origin()](const std::string& doubt) {
    source.warnings.push_back(fmt::format("{}: {}", origin, doubt));
  };
  return [options, path = source.beside(file.text()), origin = file.origin()] {
    try {
      return read_signal(path, options);
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", origin, error.what()));
    }
  };
}

} // namespace

void declare_signals(CaseSource& source) {
  for (const Entry& entry : signal_entries(source)) {
    source.scope.add_signal(entry.name(), entry.origin());
  }
}

void prepare_signals(const CaseSource& source) {
  for (const Entry& entry : signal_entries(source)) {
    source.scope.signals().at(entry.name())->set_reader(signal_reader(entry, source));
  }
}

} // namespace kerf
