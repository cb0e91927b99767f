#include "description.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace kerf {
namespace {

std::vector<double> by_rows(const Eigen::MatrixXd& matrix) {
  std::vector<double> entries;
  for (Eigen::Index i = 0; i < matrix.rows(); ++i) {
    for (Eigen::Index j = 0; j < matrix.cols(); ++j) {
      entries.push_back(matrix(i, j));
    }
  }
  return entries;
}

/// Sums over the cut cells, under weights that no shift or reflection of the geometry keeps.
/// Unlike a hash, they hardly change with the last bit of a sine.
std::vector<double> cut_moments(const Mesh& mesh) {
  constexpr std::array<std::size_t, 3> periods{5, 17, 101};
  std::vector<double> sums(periods.size());
  for (const CellId cell : mesh.pieces()) {
    const double missing = 1 - mesh.fraction(cell);
    for (std::size_t k = 0; k < periods.size(); ++k) {
      sums[k] += missing * missing * static_cast<double>(1 + cell.value() % periods[k]);
    }
  }
  return sums;
}

void describe_mesh(const Mesh& mesh, CaseDescription& description) {
  const Grid& grid = mesh.grid();
  description.numbers["grid.lower"] = {grid.lower.x, grid.lower.y};
  description.numbers["grid.upper"] = {grid.upper.x, grid.upper.y};
  description.texts["grid.cells"] = fmt::format("[{}]", fmt::join(grid.cells, ", "));
  description.texts["grid.periodic"] = fmt::format("[{}]", fmt::join(grid.periodic, ", "));
  description.texts["mesh.cells"] = std::to_string(mesh.cell_count());
  description.numbers["mesh.cut_moments"] = cut_moments(mesh);
}

std::vector<double> numbers_in(const BoundaryCondition& condition) {
  std::vector<double> numbers;
  if (const auto* layer = std::get_if<Absorbing>(&condition); layer != nullptr && layer->cells) {
    numbers.push_back(*layer->cells);
  } else if (const auto* wall = std::get_if<Impedance>(&condition)) {
    numbers.push_back(wall->value);
  } else if (const auto* panel = std::get_if<Absorption>(&condition)) {
    numbers.push_back(panel->share);
  } else if (const auto* porous = std::get_if<Porous>(&condition)) {
    numbers = {porous->flow_resistivity, porous->thickness.value_or(0)};
  } else if (const auto* table = std::get_if<ImpedanceTable>(&condition)) {
    for (const auto& [frequency, impedance] : table->rows) {
      numbers.insert(numbers.end(), {frequency, impedance.real(), impedance.imag()});
    }
    numbers.resize(numbers.size() + (table->normalized ? 1 : 0));
  }
  return numbers;
}

/// Only boundaries that have faces count, and it is all one whether `default` gave the condition.
void describe_boundaries(const Mesh& mesh, const Problem& problem, CaseDescription& description) {
  for (const BoundaryId boundary :
       indices(BoundaryId(0), BoundaryId(mesh.boundary_names().size()))) {
    if (const double length = mesh.boundary_length(boundary); length > 0) {
      const std::string& name = mesh.name(boundary);
      const auto named = problem.boundaries.find(name);
      const BoundaryCondition& condition =
          named != problem.boundaries.end() ? named->second : problem.default_boundary.value();
      description.texts[fmt::format("boundary.{}", name)] = name_of(condition);
      if (const std::vector<double> numbers = numbers_in(condition); !numbers.empty()) {
        description.numbers[fmt::format("boundary.{}.{}", name, name_of(condition))] = numbers;
      }
      description.numbers[fmt::format("mesh.length.{}", name)] = {length};
    }
  }
}

void describe_equation(const Equation& equation, CaseDescription& description) {
  constexpr std::array types{"advection",
                             "advection by a velocity field",
                             "advection by a stream function",
                             "acoustics",
                             "system",
                             "maxwell",
                             "elastic",
                             "water_waves"};
  static_assert(types.size() == std::variant_size_v<Equation>);
  description.texts["equation.type"] = types.at(equation.index());
  if (const auto* advection = std::get_if<Advection>(&equation)) {
    description.numbers["equation.velocity"] = {advection->velocity.x, advection->velocity.y};
  } else if (const auto* acoustics = std::get_if<Acoustics>(&equation)) {
    description.numbers["equation.sound_speed"] = {acoustics->sound_speed};
    description.numbers["equation.density"] = {acoustics->density};
  } else if (const auto* maxwell = std::get_if<Maxwell>(&equation)) {
    description.texts["equation.polarization"] = component_names(equation).front();
    description.texts["equation.units"] = maxwell->units == Maxwell::Units::si ? "si" : "natural";
    description.numbers["equation.permittivity"] = {maxwell->permittivity};
    description.numbers["equation.permeability"] = {maxwell->permeability};
  } else if (const auto* elastic = std::get_if<Elastic>(&equation)) {
    description.numbers["equation.p_speed"] = {elastic->p_speed};
    description.numbers["equation.s_speed"] = {elastic->s_speed};
    description.numbers["equation.density"] = {elastic->density};
  } else if (const auto* water = std::get_if<WaterWaves>(&equation)) {
    description.numbers["equation.depth"] = {water->depth};
    description.numbers["equation.gravity"] = {water->gravity};
  } else if (const auto* system = std::get_if<System>(&equation)) {
    description.numbers["equation.A"] = by_rows(system->a);
    description.numbers["equation.B"] = by_rows(system->b);
    if (system->h.size() > 0) {
      description.numbers["equation.H"] = by_rows(system->h);
    }
  }
}

/// The caller may have described a function already.
void describe_properties(const std::string& table, const Properties& properties,
                         CaseDescription& description) {
  for (const auto& [property, value] : properties) {
    const std::string key = fmt::format("{}.{}", table, name_of(property));
    description.numbers.erase(key);
    if (const auto* number = std::get_if<double>(&value)) {
      description.numbers[key] = {*number};
    } else if (const auto* raster = std::get_if<DataGrid>(&value)) {
      description.texts[key] = fmt::format("a raster with the digest {:016x}", raster->digest());
    } else {
      description.texts.try_emplace(key, "a function");
    }
  }
}

/// Unlike the cut, an interface on a grid line shows only in which cells lie on its two sides.
void describe_materials(const Simulation& simulation, CaseDescription& description) {
  const Mesh& mesh = simulation.mesh();
  for (std::size_t index = 0; const Material& material : simulation.problem().materials) {
    const std::string table = fmt::format("material[{}]", index);
    describe_properties(table, material.properties, description);
    if (material.h.size() > 0) {
      description.numbers[table + ".H"] = by_rows(material.h);
    }
    std::size_t ends = 0;
    for (const RegionId region : mesh.regions()) {
      for (const auto [begin, end] : mesh.cells_in(region)) {
        ends += simulation.material(begin) == index
                    ? end.value() * end.value() - begin.value() * begin.value()
                    : 0;
      }
    }
    description.texts["mesh." + table] = fmt::format(
        "{} cells with the checksum {}", simulation.setup().material_cells[index], ends);
    ++index;
  }
}

/// Sums that began with the run cannot change in its middle.
void describe_analysis(const Problem& problem, CaseDescription& description) {
  const Analysis& analysis = problem.analysis;
  const auto note = [&](const std::string& key, bool applies, std::vector<double> numbers) {
    if (applies) {
      description.numbers["output." + key] = std::move(numbers);
    }
  };
  note("frequencies", !analysis.frequencies.empty(), analysis.frequencies);
  note("maps", !analysis.maps.empty(), analysis.maps);
  note("maps.peak", analysis.peak, {1});
  note("far_field", analysis.far_field > 0, {1});
  note("resonances", analysis.resonances.has_value(),
       {analysis.resonances.value_or(std::array{0.0, 0.0})[1]});
  for (std::size_t k = 0; const auto& [name, from, to] : analysis.sections) {
    note(fmt::format("sections[{}]", k++), true, {from.x, from.y, to.x, to.y});
  }
  for (std::size_t k = 0; const auto& [name, point] : problem.ports) {
    const bool is_driven = problem.port_wave && problem.port_wave->port == name;
    description.numbers[fmt::format("ports[{}]{}", k++, is_driven ? ".driven" : "")] = {point.x,
                                                                                        point.y};
  }
  for (std::size_t k = 0; const Point probe : problem.probes) {
    note(fmt::format("probes[{}]", k++), analysis.asks_anything(), {probe.x, probe.y});
  }
}

bool agree(const std::string& /*name*/, const std::string& a, const std::string& b) {
  return a == b;
}

bool agree(const std::string& name, const std::vector<double>& a, const std::vector<double>& b) {
  // A mesh measures in grid cells, which magnifies the rounding of its shapes.
  const double tolerance = name.starts_with("mesh.") ? 1e-9 : 1e-13;
  double scale = 0;
  for (const double number : a) {
    scale = std::max(scale, std::abs(number));
  }
  return std::ranges::equal(
      a, b, [&](double x, double y) { return std::abs(x - y) <= tolerance * scale; });
}

std::string shown(const std::string& text) {
  constexpr std::size_t longest = 120;
  return text.size() > longest ? text.substr(0, longest) + "..." : text;
}

std::string shown(const std::vector<double>& numbers) {
  const std::string list = fmt::format("{}", fmt::join(numbers, ", "));
  return shown(numbers.size() == 1 ? list : fmt::format("[{}]", list));
}

template <class Value>
void add_differences(const std::map<std::string, Value>& saved,
                     const std::map<std::string, Value>& now, std::vector<std::string>& phrases) {
  for (const auto& [name, before] : saved) {
    const auto found = now.find(name);
    if (found == now.end() || !agree(name, before, found->second)) {
      phrases.push_back(fmt::format("{} was {} and is now {}", name, shown(before),
                                    found == now.end() ? "absent" : shown(found->second)));
    }
  }
  for (const auto& [name, value] : now) {
    if (!saved.contains(name)) {
      phrases.push_back(fmt::format("{} was absent and is now {}", name, shown(value)));
    }
  }
}

} // namespace

CaseDescription describe(const Simulation& simulation, CaseDescription given) {
  const Problem& problem = simulation.problem();
  describe_mesh(simulation.mesh(), given);
  describe_boundaries(simulation.mesh(), problem, given);
  describe_equation(problem.equation, given);
  describe_properties("equation", problem.properties, given);
  describe_materials(simulation, given);
  describe_analysis(problem, given);
  if (const auto dt = simulation.scheme().dt) {
    given.numbers["time.step"] = {*dt};
  }
  if (!simulation.setup().wall_fits.empty()) { // their poles follow it
    given.numbers["scheme.cfl"] = {simulation.setup().cfl};
  }
  if (simulation.setup().media_differ_from_version_2) {
    given.texts[media_key] = "of version 3";
  }
  if (problem.incident) {
    given.texts["incident"] = "given";
  }
  for (std::size_t k = 0; const PointSource& source : problem.point_sources) {
    given.numbers[fmt::format("point_source[{}].position", k++)] = {source.position.x,
                                                                    source.position.y};
  }
  constexpr std::array stabilizations{"dod", "dod-paper", "none"};
  given.texts["scheme.stabilization"] =
      stabilizations.at(static_cast<std::size_t>(simulation.scheme().stabilization));
  given.texts["scheme.degree"] = std::to_string(simulation.scheme().degree);
  given.texts["steps"] = std::to_string(simulation.setup().steps);
  given.numbers["time.end"] = {problem.end_time};
  return given;
}

std::vector<std::string> differences(const CaseDescription& saved, const CaseDescription& now) {
  std::vector<std::string> phrases;
  add_differences(saved.texts, now.texts, phrases);
  add_differences(saved.numbers, now.numbers, phrases);
  // Keys that the user can change come before what follows from them.
  std::ranges::sort(phrases, {}, [](const std::string& phrase) {
    return std::pair(phrase.starts_with("mesh.") || phrase.starts_with("steps "),
                     std::string_view(phrase));
  });
  return phrases;
}

} // namespace kerf
