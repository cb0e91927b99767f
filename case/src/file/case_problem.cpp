#include "file/case_tables.hpp"

#include "expression/batch.hpp"
#include "expression/structure.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

namespace kerf {
namespace {

std::string without_spaces(std::string text) {
  std::erase_if(text, [](unsigned char letter) { return std::isspace(letter) != 0; });
  return text;
}

Eigen::MatrixXd read_matrix(const Entry& entry, std::optional<Eigen::Index> size_of_a) {
  const std::vector<Entry> rows = size_of_a
                                      ? entry.items(fmt::format("{} rows, as A has", *size_of_a),
                                                    static_cast<std::size_t>(*size_of_a))
                                      : entry.items("a list of rows, such as [[0, 1], [1, 0]]");
  const auto size = static_cast<Eigen::Index>(rows.size());
  if (size < 1 || size > max_components) {
    entry.refuse(fmt::format("a system has 1 to {} unknowns, not {}", max_components, size));
  }
  Eigen::MatrixXd matrix(size, size);
  const std::string what = fmt::format("a row of {} numbers, as the matrix is square", size);
  for (Eigen::Index i = 0; const Entry& row : rows) {
    for (Eigen::Index j = 0; const Entry& number : row.items(what, rows.size())) {
      matrix(i, j++) = number.number();
    }
    ++i;
  }
  return matrix;
}

System read_system(const Entry& table) {
  table.allow({"type", "A", "B", "H", "names"});
  System system;
  system.a = read_matrix(table.at("A"), std::nullopt);
  system.b = read_matrix(table.at("B"), system.a.rows());
  if (const auto h = table.find("H")) {
    system.h = read_matrix(*h, system.a.rows());
  }
  if (const auto names = table.find("names")) {
    const auto count = static_cast<std::size_t>(system.a.rows());
    for (const Entry& name : names->items(fmt::format("{} names, one per unknown", count), count)) {
      if (std::ranges::find(system.names, name.text()) != system.names.end()) {
        name.refuse(fmt::format("two unknowns are named '{}'", name.text()));
      }
      system.names.push_back(name.text());
    }
  }
  return system;
}

Acoustics read_acoustics(const Entry& table) {
  table.allow({"type", "sound_speed", "density"});
  Acoustics acoustics;
  if (const auto speed = table.find("sound_speed")) {
    acoustics.sound_speed = speed->positive();
  }
  if (const auto density = table.find("density")) {
    acoustics.density = density->positive();
  }
  return acoustics;
}

enum class EquationType : std::uint8_t { advection, acoustics, system };

/// Reads the tables that hold expressions, and notes down what those say.
class ProblemReader {
public:
  explicit ProblemReader(Case& input)
      : problem_(input.problem), description_(input.output.description) {}

  void read_equation(const Entry& table) {
    table.allow(
        {"type", "velocity", "stream_function", "sound_speed", "density", "A", "B", "H", "names"});
    const auto type = table.at("type").choice<EquationType>({{"advection", EquationType::advection},
                                                             {"acoustics", EquationType::acoustics},
                                                             {"system", EquationType::system}});
    if (type == EquationType::advection) {
      problem_.equation = advection(table);
    } else if (type == EquationType::acoustics) {
      problem_.equation = read_acoustics(table);
    } else {
      problem_.equation = read_system(table);
    }
    unknowns_ = component_names(problem_.equation);
  }

  void read_solution(const Entry& table) {
    table.allow({"exact", "initial", "source"});
    for (const auto& [key, place] :
         {std::pair{"exact", &problem_.exact}, {"initial", &problem_.initial}}) {
      if (const auto entry = table.find(key)) {
        *place = field(*entry);
      }
    }
    if (const auto source = table.find("source")) {
      problem_.source = structured_field(per_unknown(*source, {"x", "y", "t"}));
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
  Equation advection(const Entry& table) {
    table.allow({"type", "velocity", "stream_function"});
    const auto stream_function = table.find("stream_function");
    if (stream_function.has_value() == table.find("velocity").has_value()) {
      stream_function.value_or(table).refuse(
          "advection takes either 'velocity' or 'stream_function'");
    }
    if (stream_function) {
      const Expressions psi = compile(*stream_function, {*stream_function}, {"x", "y"});
      return StreamFunction{[psi](Point point) { return psi(std::array{point.x, point.y}); }};
    }
    const Entry entry = table.at("velocity");
    const std::vector<Entry> pair = entry.items("two numbers or expressions, [vx, vy]", 2);
    if (Expressions({pair[0].expression(), pair[1].expression()}, {"x", "y"}, entry.scope())
            .is_constant()) {
      return Advection{entry.point() - Point{}};
    }
    return VelocityField{[velocity = compile(entry, pair, {"x", "y"})](Point point) {
      std::array<double, 2> values{};
      velocity(std::array{point.x, point.y}, values);
      return Vector{values[0], values[1]};
    }};
  }

  BoundaryCondition condition(const Entry& entry) {
    if (entry.is(Value::Type::table)) {
      entry.allow({"inflow"});
      return Inflow{field(entry.at("inflow"))};
    }
    if (!entry.is(Value::Type::string) || entry.text() == "inflow") {
      entry.refuse(R"(expected "exact", "open", "wall", "soft" or { inflow = ["..."] })");
    }
    if (entry.text() == "periodic") {
      entry.refuse("periodic sides take no condition; set grid.periodic = [true, false]");
    }
    return entry.choice<BoundaryCondition>(
        {{"exact", Exact{}}, {"open", Open{}}, {"wall", Wall{}}, {"soft", Soft{}}});
  }

  Field field(const Entry& entry) { return batch_field(per_unknown(entry, {"x", "y", "t"})); }

  /// Without an equation, any number of expressions will do.
  Expressions per_unknown(const Entry& entry, const std::vector<std::string>& variables) {
    if (unknowns_.size() <= 1 && !entry.is(Value::Type::array)) {
      return compile(entry, {entry}, variables);
    }
    const std::string what =
        fmt::format("a list of {} expression{}, for {}", unknowns_.size(),
                    unknowns_.size() == 1 ? "" : "s", fmt::join(unknowns_, ", "));
    return compile(entry,
                   unknowns_.empty() ? entry.items(what) : entry.items(what, unknowns_.size()),
                   variables);
  }

  Expressions compile(const Entry& entry, const std::vector<Entry>& parts,
                      const std::vector<std::string>& variables) {
    std::vector<ExpressionText> sources;
    std::string& noted = description_.texts[entry.key()];
    for (const Entry& part : parts) {
      sources.push_back(part.expression());
      noted += noted.empty() ? "" : ";";
      noted += without_spaces(sources.back().text);
    }
    Expressions expressions(sources, variables, entry.scope());
    for (const std::string& name : expressions.code().names_used) {
      const Scope::Named& named = entry.scope().names().at(name);
      if (named.value) {
        description_.numbers["constants." + name] = {*named.value};
      } else {
        description_.texts["definitions." + name] = without_spaces(named.source.text);
      }
    }
    return expressions;
  }

  Problem& problem_;
  CaseDescription& description_;
  std::vector<std::string> unknowns_;
};

} // namespace

void read_problem(const Entry& root, Case& input) {
  ProblemReader reader(input);
  if (const auto equation = root.find("equation")) {
    reader.read_equation(*equation);
  }
  if (const auto solution = root.find("solution")) {
    reader.read_solution(*solution);
  }
  for (const Entry& table : root.tables("point_source")) {
    reader.read_point_source(table);
  }
  if (const auto boundary = root.find("boundary")) {
    reader.read_boundaries(*boundary);
  }
  if (const auto time = root.find("time")) {
    time->allow({"end"});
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
