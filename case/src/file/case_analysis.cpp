#include "file/case_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

constexpr int max_frequencies = 100'000;
constexpr int max_angles = 36'000;

std::vector<double> read_frequencies(const Entry& entry) {
  std::vector<double> all;
  if (!entry.is(Value::Type::table)) {
    const std::vector<Entry> items =
        entry.is(Value::Type::array) ? entry.items("a list of frequencies") : std::vector{entry};
    std::ranges::transform(items, std::back_inserter(all), &Entry::positive);
    return all;
  }
  entry.allow({"from", "to", "count", "spacing"});
  const double from = entry.at("from").positive();
  const double to = entry.at("to").positive();
  const auto spacing = entry.find("spacing");
  const bool by_octaves = spacing && spacing->choice<bool>({{"linear", false}, {"log", true}});
  all.resize(entry.at("count").integer(2, max_frequencies));
  for (std::size_t k = 0; k < all.size(); ++k) {
    const double share = static_cast<double>(k) / static_cast<double>(all.size() - 1);
    all[k] = by_octaves ? from * std::pow(to / from, share) : std::lerp(from, to, share);
  }
  return all;
}

void read_maps(const Entry& entry, Analysis& analysis) {
  for (const Entry& item : entry.is(Value::Type::array)
                               ? entry.items(R"(a list of frequencies, or "peak")")
                               : std::vector{entry}) {
    if (item.is(Value::Type::string) && item.text() == "peak") {
      analysis.peak = true;
    } else if (std::ranges::count(analysis.maps, item.positive()) == 0) {
      analysis.maps.push_back(item.positive());
    }
  }
}

std::function<double(double)> signal_of(const ExpressionText& text, const Scope& scope) {
  return [expression = Expressions({text}, {"t"}, scope)](double time) {
    return expression({&time, 1});
  };
}

/// What drives the case: of each source and boundary, the first expression that is not zero.
struct Drivers {
  std::vector<ExpressionText> expressions;
  bool in_memory = false; ///< A program's data is among them.
};

Drivers drivers_in(const Entry& root) {
  Drivers drivers;
  std::vector<ExpressionText>& found = drivers.expressions;
  const auto add = [&](const std::optional<Entry>& table, const std::string& key) {
    const auto entry = table && table->is(Value::Type::table) ? table->find(key) : std::nullopt;
    if (!entry) {
      return;
    }
    for (const Entry& part :
         entry->is(Value::Type::array) ? entry->items("expressions") : std::vector{*entry}) {
      if (part.is(Value::Type::table)) {
        drivers.in_memory = true;
        return;
      }
      const ExpressionText text = part.expression();
      if (text.text.find_first_not_of("0. ") != std::string::npos) {
        found.insert(found.end(),
                     std::ranges::count(found, text.text, &ExpressionText::text) == 0 ? 1 : 0,
                     text);
        return;
      }
    }
  };
  add(root.find("incident"), "signal");
  add(root.find("incident"), "field");
  add(root.find("solution"), "source");
  for (const Entry& source : root.tables("point_source")) {
    add(source, "signal");
  }
  const auto boundary = root.find("boundary");
  for (const Entry& condition : boundary ? boundary->members() : std::vector<Entry>()) {
    for (const char* key : {"inflow", "normal_velocity", "pressure"}) {
      add(condition, key);
    }
    if (condition.is(Value::Type::string) && condition.text() == "exact") {
      add(root.find("solution"), "exact");
    }
  }
  return drivers;
}

/// Nothing for a case that only its initial state drives.
std::function<double(double)> only_signal(const Entry& root, const Entry& output,
                                          const CaseSource& source) {
  const auto [drivers, in_memory] = drivers_in(root);
  if (drivers.empty() && !in_memory) {
    return {};
  }
  try {
    if (drivers.size() == 1 && !in_memory) {
      return signal_of(drivers[0], root.scope());
    }
  } catch (const InputError&) { // NOLINT(bugprone-empty-catch): it is refused below
  }
  const std::string_view doubt = drivers.size() + (in_memory ? 1 : 0) > 1
                                     ? "the case has several signals"
                                     : "what drives the case is no function of time alone";
  if (const auto& signals = root.scope().signals();
      signals.size() == 1 && !source.with_signals.empty()) {
    return signal_of({signals.begin()->first + "(t)", output.origin()}, root.scope());
  }
  output.refuse(fmt::format(
      R"text({}, so say what responses are per unit of, as in reference = "ricker(500, t - 0.004)")text",
      doubt));
}

void add_plane_wave(const Entry& incident, const std::optional<Entry>& reference, Case& input) {
  Analysis& analysis = input.problem.analysis;
  const ExpressionText text = incident.at("signal").expression();
  analysis.incident_slowness =
      plane_wave_slowness(input.problem, incident.at("direction").number());
  if (reference && reference->expression().text != text.text) {
    analysis.incident_signal = signal_of(text, incident.scope());
  } else if (analysis.reference) {
    analysis.reference = signal_of(text, incident.scope());
  }
}

} // namespace

void read_analysis(const Entry& root, const Entry& output, Case& input) {
  Analysis& analysis = input.problem.analysis;
  if (const auto frequencies = output.find("frequencies")) {
    analysis.frequencies = read_frequencies(*frequencies);
  }
  if (const auto sections = output.find("sections")) {
    for (const Entry& section : sections->members()) {
      const std::vector<Entry> ends = section.items("two points, [[x, y], [x, y]]", 2);
      analysis.sections.push_back({section.name(), ends[0].point(), ends[1].point()});
    }
  }
  if (const auto angles = output.find("far_field")) {
    analysis.far_field = angles->integer(1, max_angles);
  }
  if (const auto range = output.find("resonances")) {
    const std::vector<Entry> ends = range->items("two frequencies, [lowest, highest]", 2);
    analysis.resonances = {ends[0].number(), ends[1].positive()};
  }
  if (const auto maps = output.find("maps")) {
    read_maps(*maps, analysis);
  }
  const auto reference = output.find("reference");
  if (reference) {
    analysis.reference = signal_of(reference->expression(), root.scope());
  } else if (!analysis.all_frequencies().empty()) {
    analysis.reference = only_signal(root, output, *input.source);
  }
  if (const auto incident = root.find("incident");
      input.problem.incident && incident && incident->find("signal")) {
    add_plane_wave(*incident, reference, input);
  }
}

} // namespace kerf
