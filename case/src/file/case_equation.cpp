// The table [equation], and the materials of shapes.

#include "expression/structure.hpp"
#include "file/case_rasters.hpp"
#include "file/data_in_memory.hpp"
#include "file/noted_expressions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace kerf {
namespace {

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

Equation read_advection(const Entry& table, NotedExpressions& notes) {
  const auto stream_function = table.find("stream_function");
  if (stream_function.has_value() == table.find("velocity").has_value()) {
    stream_function.value_or(table).refuse(
        "advection takes either 'velocity' or 'stream_function'");
  }
  if (stream_function) {
    const Expressions psi = notes.compile(*stream_function, {*stream_function}, {"x", "y"});
    return StreamFunction{[psi](Point point) { return psi(std::array{point.x, point.y}); }};
  }
  const Entry entry = table.at("velocity");
  const std::vector<Entry> pair = entry.items("two numbers or expressions, [vx, vy]", 2);
  if (Expressions({pair[0].expression(), pair[1].expression()}, {"x", "y"}, entry.scope())
          .is_constant()) {
    return Advection{entry.point() - Point{}};
  }
  return VelocityField{[velocity = notes.compile(entry, pair, {"x", "y"})](Point point) {
    std::array<double, 2> values{};
    velocity(std::array{point.x, point.y}, values);
    return Vector{values[0], values[1]};
  }};
}

Maxwell read_maxwell(const Entry& table) {
  using enum Maxwell::Polarization;
  Maxwell maxwell{table.at("polarization").choice<Maxwell::Polarization>({{"Ez", ez}, {"Hz", hz}})};
  if (const auto units = table.find("units")) {
    maxwell.units = units->choice<Maxwell::Units>(
        {{"si", Maxwell::Units::si}, {"natural", Maxwell::Units::natural}});
  }
  return maxwell;
}

/// An equation with its default numbers, and what its table holds beside its properties.
struct EquationType {
  Equation equation;
  std::vector<std::string> keys{};
  std::vector<std::string> required{};
};

const std::vector<std::pair<std::string, EquationType>>& equation_types() {
  static const std::vector<std::pair<std::string, EquationType>> types{
      {"advection", {Advection{}, {"velocity", "stream_function"}}},
      {"acoustics", {Acoustics{}}},
      {"maxwell", {Maxwell{}, {"polarization", "units"}}},
      {"elastic", {Elastic{}, {}, {"p_speed", "s_speed"}}},
      {"water_waves", {WaterWaves{}, {"gravity"}, {"depth"}}},
      {"system", {System{}, {"A", "B", "H", "names"}}}};
  return types;
}

std::vector<std::string> with_properties(std::vector<std::string> keys, const Equation& equation) {
  for (const Property property : properties_of(equation)) {
    if (std::ranges::count(keys, name_of(property)) == 0) {
      keys.emplace_back(name_of(property));
    }
  }
  return keys;
}

/// Where an equation keeps a property's number.
double* number_in(Equation& equation, Property property) {
  if (auto* sound = std::get_if<Acoustics>(&equation)) {
    return property == Property::density ? &sound->density : &sound->sound_speed;
  }
  if (auto* light = std::get_if<Maxwell>(&equation)) {
    return property == Property::permittivity ? &light->permittivity : &light->permeability;
  }
  if (auto* solid = std::get_if<Elastic>(&equation)) {
    return property == Property::density   ? &solid->density
           : property == Property::p_speed ? &solid->p_speed
                                           : &solid->s_speed;
  }
  return &std::get<WaterWaves>(equation).depth;
}

class EquationReader {
public:
  EquationReader(Case& input, CaseUse use)
      : input_(input), problem_(input.problem), notes_(input), use_(use) {}

  void read_equation(const Entry& table) {
    std::vector<std::string> any{"type"};
    for (const auto& [word, type] : equation_types()) {
      any.insert(any.end(), type.keys.begin(), type.keys.end());
      any = with_properties(any, type.equation);
    }
    table.allow(any);
    EquationType type = table.at("type").choice(equation_types());
    type.keys.insert(type.keys.begin(), "type");
    table.allow(with_properties(type.keys, type.equation));
    for (const std::string& key : type.required) {
      std::ignore = table.at(key);
    }

    Equation& equation = problem_.equation = type.equation;
    if (std::holds_alternative<Advection>(equation)) {
      equation = read_advection(table, notes_);
    } else if (std::holds_alternative<System>(equation)) {
      equation = read_system(table);
    } else if (std::holds_alternative<Maxwell>(equation)) {
      equation = read_maxwell(table);
    } else if (const auto gravity = table.find("gravity")) {
      std::get<WaterWaves>(equation).gravity = gravity->positive();
    }
    for (const auto& [property, value] : properties(table)) {
      if (const double* number = std::get_if<double>(&value);
          number && property != Property::damping) {
        *number_in(equation, property) = *number;
      } else {
        problem_.properties[property] = value;
      }
    }
  }

  void read_material(const Entry& table, const MaterialPlace& place) {
    const auto* system = std::get_if<System>(&problem_.equation);
    if (const auto gravity = table.find("gravity")) {
      gravity->refuse("gravity is the same everywhere; give it in [equation]");
    }
    table.allow(with_properties(system ? std::vector<std::string>{"H"} : std::vector<std::string>(),
                                problem_.equation));
    Material material{place.name, properties(table), {}, place.in_mesh};
    if (const auto h = table.find("H")) {
      material.h = read_matrix(*h, system->a.rows());
    }
    problem_.materials.push_back(std::move(material));
  }

private:
  Properties properties(const Entry& table) {
    Properties all;
    for (const Property property : properties_of(problem_.equation)) {
      if (const auto entry = table.find(std::string(name_of(property)))) {
        all[property] = entry->is(Value::Type::table) ? raster(*entry) : formula(*entry, property);
      }
    }
    return all;
  }

  PropertyValue formula(const Entry& entry, Property property) {
    if (!Expressions({entry.expression()}, {"x", "y"}, entry.scope()).is_constant()) {
      const auto at_point = [value = notes_.compile(entry, {entry}, {"x", "y"})](Point point) {
        return value(std::array{point.x, point.y});
      };
      return BatchProperty{at_point, bounded_field(Expressions({entry.expression()},
                                                               {"x", "y", "t"}, entry.scope()))};
    }
    if (property == Property::damping && entry.number() < 0) {
      entry.refuse(fmt::format("must be 0 or more, not {}", entry.number()));
    }
    return property == Property::damping ? entry.number() : entry.positive();
  }

  PropertyValue raster(const Entry& table) {
    if (is_function(table, *input_.source)) {
      return property_from_function(table, input_);
    }
    check_raster(table);
    if (use_ == CaseUse::mesh) { // a mesh needs none of its values
      return std::function<double(Point)>();
    }
    return read_raster(table, *input_.source, input_.grid);
  }

  Case& input_;
  Problem& problem_;
  NotedExpressions notes_;
  CaseUse use_;
};

} // namespace

void read_equation(const Entry& root, CaseUse use, Case& input) {
  const auto table = root.find("equation");
  if (!table) {
    return;
  }
  EquationReader reader(input, use);
  reader.read_equation(*table);
  for (const MaterialPlace& place : material_places(root)) {
    reader.read_material(root.tables("shape").at(place.in_case).at("material"), place);
  }
}

} // namespace kerf
