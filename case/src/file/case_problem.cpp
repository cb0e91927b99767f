#include "file/case_tables.hpp"

#include "expression/structure.hpp"
#include "file/case_rasters.hpp"
#include "file/case_walls.hpp"
#include "file/data_in_memory.hpp"
#include "file/noted_expressions.hpp"

#include <kerf/case/spelling.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kerf {
namespace {

BatchField with_unknown(const Field& others, std::size_t unknown, const Field& one) {
  const BatchField both{
      [all = with_structure(others, {}), single = with_structure(one, {}),
       unknown](std::span<const Point> points, double time, std::span<double> values) {
        all.at_points(points, time, values);
        std::vector<double> own(points.size());
        single.at_points(points, time, own);
        for (std::size_t k = 0; k < own.size(); ++k) {
          values[k * (values.size() / own.size()) + unknown] = own[k];
        }
      }};
  FieldStructure structure;
  for (const FieldStructure* part : {structure_of(others), structure_of(one)}) {
    if (part != nullptr && part->detail &&
        (!structure.detail || norm(*part->detail) < norm(*structure.detail))) {
      structure.detail = part->detail;
    }
  }
  return with_structure(both, structure);
}

Field raster_field(const DataGrid& raster, const std::string& origin) {
  const BatchField field{[raster, origin](std::span<const Point> points, double /*time*/,
                                          std::span<double> values) {
    if (values.size() != points.size()) {
      throw InputError(origin + ": an array gives one unknown; make a list with an item for each");
    }
    std::ranges::transform(points, values.begin(), raster);
  }};
  return with_structure(field, {.detail = raster.pixel()});
}

/// Reads the tables that hold expressions, and notes down what those say.
class ProblemReader {
public:
  ProblemReader(Case& input, CaseUse use, bool has_equation)
      : input_(input), source_(*input.source), problem_(input.problem), notes_(input), use_(use),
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
    table.allow({"direction", "port", "signal", "field"});
    if (const auto given = table.find("field")) {
      table.allow({"field"});
      problem_.incident = field(*given);
      return;
    }
    const Entry entry = table.at("signal");
    const auto signal = [value = notes_.compile(entry, {entry}, {"t"})](double time) {
      return value({&time, 1});
    };
    if (const auto port = table.find("port")) {
      table.allow({"port", "signal"});
      problem_.port_wave = {port_name(*port), signal};
      return;
    }
    const double degrees = table.at("direction").number();
    notes_.note(table.at("direction"), degrees);
    try {
      if (!unknowns_.empty()) {
        problem_.incident = plane_wave(problem_, degrees, signal);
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
  [[nodiscard]] std::string port_name(const Entry& entry) const {
    std::vector<std::string> names(problem_.ports.size());
    std::ranges::transform(problem_.ports, names.begin(), &Port::name);
    if (std::ranges::count(names, entry.text()) == 0) {
      entry.refuse(fmt::format("there is no port '{}'; {}", entry.text(),
                               names.empty() ? "give its place in [ports]"
                                             : suggestion(entry.text(), names)));
    }
    return entry.text();
  }

  BoundaryCondition condition_with_data(const Entry& table) {
    table.allow({"inflow", "absorbing", "impedance", "absorption", "incidence", "flow_resistivity",
                 "thickness", "normal_velocity", "pressure"});
    if (const auto wall = read_yielding_wall(table, source_)) {
      return *wall;
    }
    const Entry entry = table.members().front();
    if (entry.name() == "inflow") {
      return Inflow{field(entry)};
    }
    if (entry.name() == "absorbing") {
      return Absorbing{entry.integer(1, max_layer_cells)};
    }
    const Field first = first_unknown(entry);
    return entry.name() == "pressure" ? BoundaryCondition(GivenPressure{first}) : Piston{first};
  }

  Field first_unknown(const Entry& entry) {
    if (is_stored(entry)) {
      return with_unknown([](Point /*point*/, double /*time*/, std::span<double> /*values*/) {}, 0,
                          stored_field(entry));
    }
    std::ignore = notes_.compile(entry, {entry}, {"x", "y", "t"});
    std::vector<ExpressionText> all(std::max<std::size_t>(unknowns_.size(), 1),
                                    {"0", entry.origin()});
    all.front() = entry.expression();
    return bounded_field(Expressions(all, {"x", "y", "t"}, entry.scope()));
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

  /// A raster, or a program's data.
  static bool is_stored(const Entry& entry) { return entry.is(Value::Type::table); }
  static bool has_data(const Entry& entry) {
    return entry.is(Value::Type::array) ? std::ranges::any_of(entry.items("a list"), is_stored)
                                        : is_stored(entry);
  }

  /// Its values are one unknown, or all if it is a function.
  Field stored_field(const Entry& entry) {
    if (is_function(entry, source_)) {
      return field_from_function(entry, input_);
    }
    check_raster(entry);
    if (use_ == CaseUse::mesh) {
      return [](Point /*point*/, double /*time*/, std::span<double> /*values*/) {};
    }
    const DataGrid raster = read_raster(entry, source_, input_.grid);
    input_.output.description.texts[entry.key()] =
        fmt::format("a raster with the digest {:016x}", raster.digest());
    return raster_field(raster, entry.origin());
  }

  Field field(const Entry& entry) {
    if (is_stored(entry)) {
      return stored_field(entry);
    }
    Field all = bounded_field(per_unknown(entry, {"x", "y", "t"}, is_stored));
    for (std::size_t unknown = 0;
         const Entry& part : has_data(entry) ? entry.items("a list") : std::vector<Entry>()) {
      if (is_stored(part)) {
        all = with_unknown(all, unknown, stored_field(part));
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
  CaseUse use_;
  std::vector<std::string> unknowns_;
};

} // namespace

void read_problem(const Entry& root, CaseUse use, Case& input) {
  ProblemReader reader(input, use, root.find("equation").has_value());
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
