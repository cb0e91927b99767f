#include "request.hpp"

#include <kerf/geometry/limits.hpp>

#include <boost/algorithm/string/case_conv.hpp>
#include <boost/algorithm/string/trim.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <sstream>

namespace kerf {
namespace {

namespace po = boost::program_options;

constexpr Usage mesh_usage{
    .synopsis =
        "Cuts shapes out of a grid exactly, and reports on the mesh.\n\n"
        "Usage: kerf-mesh CASE.toml [options]\n"
        "       kerf-mesh GEOMETRY_FILE --cells N [options]\n"
        "       kerf-mesh MESH.h5 [options]\n\n"
        "A geometry file holds airfoil coordinates, a point list, WKT, GeoJSON, DXF or SVG.\n",
    .samples = "  kerf-mesh wing.dat --cells 200 -o wing.png\n"
               "  kerf-mesh wing.dat --cells 200 -o edge.svg --zoom 0.95,-0.03,1.03,0.03\n"
               "  kerf-mesh lake.geojson --cells 500 --role fluid --check -o lake.h5\n"
               "  kerf-mesh plan.dxf --cells 300 --layer WALLS --units m\n"
               "  kerf-mesh case.toml --set 'grid.cells=[160,160]' --at 0.5,0.25\n"};

po::options_description mesh_options() {
  const auto one = [](const char* name) { return po::value<std::string>()->value_name(name); };
  const auto many = [](const char* name) {
    return po::value<std::vector<std::string>>()->value_name(name);
  };
  po::options_description options;
  auto add = options.add_options();
  add("cells", one("N"), "geometry file: cells along the longer side of a box fitted round it");
  add("role", one("ROLE"), "geometry file: solid (the default), fluid or interface");
  add("tolerance", one("T"), "geometry file: greatest distance of a curve from its polygon");
  add("layer", many("NAME"), "geometry file: a layer of DXF or SVG to read; may be repeated");
  add("units", one("UNIT"), "geometry file: convert from the units it declares to m, mm, in, ...");
  add("projection", one("local"), "geometry file: turn longitude and latitude into metres");
  add("origin", one("LON,LAT"), "geometry file: the origin of the projection");
  add("output,o", many("FILE"), "write a .svg, .png, .vtu or .h5 file; may be repeated");
  add("zoom", one("X0,Y0,X1,Y1"), "the lower left and upper right corners that pictures show");
  add("at", many("X,Y"), "print the cell there, with its faces; may be repeated");
  add("check", "verify the mesh's invariants");
  return options;
}

template <class Number> std::optional<Number> whole_text_as(std::string text) {
  boost::algorithm::trim(text);
  const char* end = text.data() + text.size();
  Number number{};
  const auto [stop, error] =
      std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, number);
  return error == std::errc() && stop == end && std::isfinite(number) ? std::optional(number)
                                                                      : std::nullopt;
}

[[noreturn]] void refuse_value(std::string_view option, std::string_view wanted,
                               std::string_view text) {
  throw InputError(fmt::format("--{} takes {}, not '{}'", option, wanted, text));
}

/// Empty unless the text is just so many numbers between commas.
std::vector<double> comma_separated(const std::string& text, std::size_t count) {
  std::vector<double> numbers;
  std::istringstream fields(text + ',');
  for (std::string field; std::getline(fields, field, ',');) {
    const auto number = whole_text_as<double>(field);
    if (!number) {
      return {};
    }
    numbers.push_back(*number);
  }
  return numbers.size() == count ? numbers : std::vector<double>();
}

std::string lower_extension(const std::filesystem::path& file) {
  return boost::algorithm::to_lower_copy(file.extension().string());
}

bool names_mesh_file(const std::filesystem::path& file) {
  return lower_extension(file) == ".h5" || lower_extension(file) == ".hdf5";
}

OutputKind output_kind(const std::filesystem::path& file) {
  const std::string extension = lower_extension(file);
  if (extension == ".svg" || extension == ".png") {
    return OutputKind::picture;
  }
  if (extension != ".vtu" && !names_mesh_file(file)) {
    refuse_value("output", "a name that ends in .svg, .png, .vtu or .h5", file.string());
  }
  return extension == ".vtu" ? OutputKind::vtu : OutputKind::mesh_file;
}

template <class Value>
std::optional<Value> given_value(const CommandLine& line, const std::string& option) {
  return line.given.contains(option) ? std::optional(line.given[option].as<Value>()) : std::nullopt;
}

ReadOptions reading_options(const CommandLine& line) {
  ReadOptions options;
  options.layers = given_value<std::vector<std::string>>(line, "layer").value_or(options.layers);
  if (const auto units = given_value<std::string>(line, "units")) {
    std::vector<std::string> symbols;
    for (const auto& [name, unit] : length_units()) {
      symbols.push_back(name);
      options.units = name == *units ? unit : options.units;
    }
    if (!options.units) {
      refuse_value("units", fmt::format("one of {}", fmt::join(symbols, ", ")), *units);
    }
  }
  if (const auto name = given_value<std::string>(line, "projection"); name && name != "none") {
    if (name != "local") {
      refuse_value("projection", "local or none", *name);
    }
    options.projection = Projection::local;
  }
  if (const auto origin = given_value<std::string>(line, "origin")) {
    const auto numbers = comma_separated(*origin, 2);
    if (numbers.empty()) {
      refuse_value("origin", "two numbers, LON,LAT", *origin);
    }
    options.origin = {numbers[0], numbers[1]};
  }
  return options;
}

void read_geometry_options(MeshRequest& request) {
  const auto cells = given_value<std::string>(request.line, "cells");
  if (!cells) {
    throw InputError(fmt::format("{} is taken as a geometry file, which needs --cells N; a case "
                                 "ends in .toml and a mesh in .h5",
                                 request.line.input.string()));
  }
  request.meshing.cells = whole_text_as<int>(*cells).value_or(0);
  if (request.meshing.cells < 1 || request.meshing.cells > max_cells_per_direction) {
    refuse_value("cells", fmt::format("a whole number from 1 to {}", max_cells_per_direction),
                 *cells);
  }
  if (const auto role = given_value<std::string>(request.line, "role"); role && role != "solid") {
    if (role != "fluid" && role != "interface") {
      refuse_value("role", "solid, fluid or interface", *role);
    }
    request.meshing.role = role == "fluid" ? Role::fluid : Role::interface;
  }
  if (const auto tolerance = given_value<std::string>(request.line, "tolerance")) {
    request.meshing.tolerance = whole_text_as<double>(*tolerance).value_or(0);
    if (request.meshing.tolerance <= 0) {
      refuse_value("tolerance", "a positive number", *tolerance);
    }
  }
}

void read_input_options(MeshRequest& request) {
  const CommandLine& line = request.line;
  if (names_mesh_file(line.input)) {
    request.input_kind = InputKind::mesh_file;
  } else if (lower_extension(line.input) != ".toml") {
    request.input_kind = InputKind::geometry_file;
  }
  const bool is_case = request.input_kind == InputKind::case_file;
  if (!is_case && !line.settings.empty()) {
    throw InputError(
        fmt::format("--set changes a case, and {} is not a .toml file", line.input.string()));
  }
  if (request.input_kind == InputKind::geometry_file) {
    read_geometry_options(request);
    request.meshing.reading = reading_options(line);
    return;
  }
  for (const char* option :
       {"cells", "role", "tolerance", "layer", "units", "projection", "origin"}) {
    if (line.given.contains(option)) {
      throw InputError(
          fmt::format("--{} is for a geometry file; {}", option,
                      is_case ? "change a case with --set, as in --set 'grid.cells=[80,80]'"
                              : "a mesh file cannot be changed"));
    }
  }
}

void read_output_options(MeshRequest& request) {
  using Texts = std::vector<std::string>;
  request.check = request.line.given.contains("check");
  for (const std::string& text : given_value<Texts>(request.line, "at").value_or(Texts())) {
    const auto numbers = comma_separated(text, 2);
    if (numbers.empty()) {
      refuse_value("at", "two numbers, X,Y", text);
    }
    request.points.push_back({numbers[0], numbers[1]});
  }
  for (const std::string& file : given_value<Texts>(request.line, "output").value_or(Texts())) {
    request.outputs.push_back({file, output_kind(file)});
  }
  if (const auto zoom = given_value<std::string>(request.line, "zoom")) {
    const auto numbers = comma_separated(*zoom, 4);
    if (numbers.empty() || numbers[0] >= numbers[2] || numbers[1] >= numbers[3]) {
      refuse_value("zoom", "four numbers, X0,Y0,X1,Y1, with X0 < X1 and Y0 < Y1", *zoom);
    }
    if (std::ranges::count(request.outputs, OutputKind::picture, &MeshOutput::kind) == 0) {
      throw InputError("--zoom is for pictures; add -o with a .svg or .png file");
    }
    request.zoom = {{numbers[0], numbers[1]}, {numbers[2], numbers[3]}};
  }
}

} // namespace

std::optional<MeshRequest> read_request(const Program& program, std::span<char*> arguments) {
  auto line = program.parse(arguments, mesh_usage, mesh_options());
  if (!line) {
    return std::nullopt;
  }
  MeshRequest request;
  request.line = std::move(*line);
  read_input_options(request);
  read_output_options(request);
  return request;
}

} // namespace kerf
