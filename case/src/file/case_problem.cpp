#include "file/case_tables.hpp"

#include "expression/batch.hpp"
#include "expression/structure.hpp"
#include "file/data_in_memory.hpp"
#include "file/impedance_table.hpp"
#include "file/noted_expressions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kerf {
namespace {

BatchField with_unknown(const BatchField& others, std::size_t unknown, const BatchField& one) {
  return {[=](std::span<const Point> points, double time, std::span<double> values) {
    others.at_points(points, time, values);
    std::vector<double> own(points.size());
    one.at_points(points, time, own);
    for (std::size_t k = 0; k < own.size(); ++k) {
      values[k * (values.size() / own.size()) + unknown] = own[k];
    }
  }};
}

/// Reads the tables that hold expressions, and notes down what those say.
class ProblemReader {
public:
  ProblemReader(Case& input, bool has_equation)
      : input_(input), source_(*input.source), problem_(input.problem),
        notes_(input.output.description),
        unknowns_(has_equation ? component_names(problem_.equation) : std::vector<std::string>()) {}

  void read_solution(const Entry& table) {
    table.allow({"exact", "initial", "source"});
    for (const auto& [key, place] :
         {std::pair{"exact", &problem_.exact}, {"initial", &problem_.initial}}) {
      if (const auto entry = table.find(key)) {
        *place = field(*entry);
      }
    }
    if (const auto source = table.find("source")) {
      problem_.source = has_data(*source) ? field(*source)
                                          : structured_field(per_unknown(*source, {"x", "y", "t"}));
    }
    if (!problem_.exact && !problem_.initial) {
      table.refuse("give 'initial', 'exact' or both");
    }
  }

  void read_point_source(const Entry& table) {
    table.allow({"position", "signal"});
    const Expressions signal = per_unknown(table.at("signal"), {"t"});
    problem_.point_sources.push_back(
        {table.at("position").point(),
         [signal](double time, std::span<double> values) { signal({&time, 1}, values); }});
  }

  void read_incident(const Entry& table) {
    table.allow({"direction", "signal", "field"});
    if (const auto given = table.find("field")) {
      table.allow({"field"});
      problem_.incident = field(*given);
      return;
    }
    const Entry entry = table.at("signal");
    const double degrees = table.at("direction").number();
    const Expressions signal = notes_.compile(entry, {entry}, {"t"});
    notes_.note(table.at("direction"), degrees);
    try {
      if (!unknowns_.empty()) {
        problem_.incident =
            plane_wave(problem_, degrees, [signal](double time) { return signal({&time, 1}); });
      }
    } catch (const ProblemError& error) {
      throw InputError(locate(input_, error));
    }
  }

  void read_boundaries(const Entry& table) {
    for (const Entry& entry : table.members()) {
      if (entry.name() == "default") {
        problem_.default_boundary = condition(entry);
      } else {
        problem_.boundaries.emplace(entry.name(), condition(entry));
      }
    }
  }

private:
  BoundaryCondition condition_with_data(const Entry& table) {
    table.allow({"inflow", "absorbing", "impedance", "absorption", "flow_resistivity", "thickness",
                 "normal_velocity", "pressure"});
    if (const auto resistivity = table.find("flow_resistivity")) {
      table.allow({"flow_resistivity", "thickness"});
      const auto thickness = table.find("thickness");
      return Porous{resistivity->positive(),
                    thickness ? std::optional(thickness->positive()) : std::nullopt};
    }
    const std::vector<Entry> keys = table.members();
    if (const auto thickness = table.find("thickness")) {
      thickness->refuse("only a wall with flow_resistivity has a thickness");
    }
    if (keys.size() != 1) {
      table.refuse("give one of inflow, absorbing, impedance, absorption, flow_resistivity, "
                   "normal_velocity and pressure");
    }
    const Entry& entry = keys[0];
    if (entry.name() == "inflow") {
      return Inflow{field(entry)};
    }
    if (entry.name() == "absorbing") {
      return Absorbing{entry.integer(1, max_layer_cells)};
    }
    if (entry.name() == "absorption") {
      return Absorption{entry.number()};
    }
    if (entry.name() == "impedance") {
      return impedance(entry);
    }
    const Expressions value = notes_.compile(entry, {entry}, {"x", "y", "t"});
    const Field first = [value](Point point, double time, std::span<double> values) {
      values[0] = value(std::array{point.x, point.y, time});
    };
    return entry.name() == "pressure" ? BoundaryCondition(GivenPressure{first}) : Piston{first};
  }

  [[nodiscard]] BoundaryCondition impedance(const Entry& entry) const {
    if (!entry.is(Value::Type::table)) {
      return Impedance{entry.positive()};
    }
    entry.allow({"file"});
    const std::filesystem::path file = source_.beside(entry.at("file").text());
    try {
      return ImpedanceTable{read_impedance_table(file)};
    } catch (const InputError& error) {
      entry.refuse(error.what());
    }
  }

  BoundaryCondition condition(const Entry& entry) {
    if (entry.is(Value::Type::table)) {
      return condition_with_data(entry);
    }
    if (!entry.is(Value::Type::string) || entry.text() == "inflow") {
      entry.refuse(
          R"(expected a word, such as "wall" or "absorbing", or a table, such as { inflow = ["..."] })");
    }
    if (entry.text() == "periodic") {
      entry.refuse("periodic sides take no condition; set grid.periodic = [true, false]");
    }
    std::vector<std::pair<std::string, BoundaryCondition>> words;
    for (const BoundaryCondition& known :
         std::initializer_list<BoundaryCondition>{Exact{}, Open{}, Wall{}, Soft{}, Conductor{},
                                                  MagneticWall{}, Free{}, Clamped{}, Absorbing{}}) {
      words.emplace_back(name_of(known), known);
    }
    return entry.choice(words);
  }

  static bool has_data(const Entry& entry) {
    return entry.is(Value::Type::array) ? std::ranges::any_of(entry.items("a list"), is_data)
                                        : is_data(entry);
  }

  Field field(const Entry& entry) {
    if (is_data(entry)) {
      return field_from_data(entry, input_);
    }
    BatchField all = batch_field(per_unknown(entry, {"x", "y", "t"}, is_data));
    for (std::size_t unknown = 0;
         const Entry& part : has_data(entry) ? entry.items("a list") : std::vector<Entry>()) {
      if (is_data(part)) {
        all = with_unknown(all, unknown, field_from_data(part, input_));
      }
      ++unknown;
    }
    return all;
  }

  /// Without an equation, any number of expressions will do.
  Expressions per_unknown(const Entry& entry, const std::vector<std::string>& variables,
                          const std::function<bool(const Entry&)>& blank = {}) {
    if (unknowns_.size() <= 1 && !entry.is(Value::Type::array)) {
      return notes_.compile(entry, {entry}, variables);
    }
    const std::string what =
        fmt::format("a list of {} expression{}, for {}", unknowns_.size(),
                    unknowns_.size() == 1 ? "" : "s", fmt::join(unknowns_, ", "));
    return notes_.compile(
        entry, unknowns_.empty() ? entry.items(what) : entry.items(what, unknowns_.size()),
        variables, blank);
  }

  Case& input_;
  const CaseSource& source_;
  Problem& problem_;
  NotedExpressions notes_;
  std::vector<std::string> unknowns_;
};

} // namespace

void read_problem(const Entry& root, Case& input) {
  ProblemReader reader(input, root.find("equation").has_value());
  if (const auto solution = root.find("solution")) {
    reader.read_solution(*solution);
  }
  for (const Entry& table : root.tables("point_source")) {
    reader.read_point_source(table);
  }
  if (const auto incident = root.find("incident")) {
    reader.read_incident(*incident);
  }
  if (const auto boundary = root.find("boundary")) {
    reader.read_boundaries(*boundary);
  }
  if (const auto time = root.find("time")) {
    time->allow({"end", "quiet"});
    if (const auto quiet = time->find("quiet")) {
      input.problem.quiet = quiet->positive();
    }
    input.problem.end_time = time->at("end").number();
    if (input.problem.end_time < 0) {
      time->at("end").refuse("the end time cannot be negative");
    }
  }
}

Scheme read_scheme(const Entry& table) {
  table.allow({"degree", "stabilization", "cfl", "split_corners"});
  Scheme scheme;
  if (const auto degree = table.find("degree")) {
    scheme.degree = degree->integer(0, max_degree);
  }
  if (const auto stabilization = table.find("stabilization")) {
    scheme.stabilization =
        stabilization->choice<Stabilization>({{"dod", Stabilization::dod},
                                              {"dod-paper", Stabilization::dod_paper},
                                              {"none", Stabilization::none}});
  }
  if (const auto cfl = table.find("cfl")) {
    scheme.cfl = cfl->positive();
  }
  return scheme;
}

} // namespace kerf
