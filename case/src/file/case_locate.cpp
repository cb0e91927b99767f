#include "file/case_tables.hpp"

#include "file/case_probes.hpp"

#include <kerf/case/spelling.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kerf {
namespace {

/// The origin of a key. One that was left at its default gets the line of its table, if any.
std::string origin_of(Entry entry, const std::vector<std::string>& path) {
  for (auto part = path.begin(); part != path.end(); ++part) {
    const auto next = entry.find(*part);
    if (!next) {
      return fmt::format("{}{}{}", entry.origin(), part == path.begin() ? ": " : ".",
                         fmt::join(part, path.end(), "."));
    }
    entry = *next;
  }
  return entry.origin();
}

std::vector<std::string> equation_key(const Entry& root) {
  for (const char* key : {"velocity", "stream_function"}) {
    if (root.at("equation").find(key)) {
      return {"equation", key};
    }
  }
  return {"equation"};
}

std::vector<std::string> boundary_key(const Problem& problem, const std::string* name) {
  const bool by_default =
      problem.default_boundary && (name == nullptr || !problem.boundaries.contains(*name));
  if (by_default) {
    return {"boundary", "default"};
  }
  return name != nullptr ? std::vector<std::string>{"boundary", *name}
                         : std::vector<std::string>{"boundary"};
}

std::vector<std::string> key_of(const ProblemError& error, const Case& input) {
  using enum ProblemError::Part;
  switch (error.part()) {
  case equation:
    return equation_key(input.source->root());
  case matrix_a:
    return {"equation", "A"};
  case matrix_b:
    return {"equation", "B"};
  case matrix_h:
    return {"equation", "H"};
  case sound_speed:
    return {"equation", "sound_speed"};
  case density:
    return {"equation", "density"};
  case permittivity:
    return {"equation", "permittivity"};
  case permeability:
    return {"equation", "permeability"};
  case p_speed:
    return {"equation", "p_speed"};
  case s_speed:
    return {"equation", "s_speed"};
  case depth:
    return {"equation", "depth"};
  case damping:
    return {"equation", "damping"};
  case gravity:
    return {"equation", "gravity"};
  case material:
    return {"equation"};
  case incident:
    return {"incident"};
  case frequencies:
    return {"output", "frequencies"};
  case reference:
    return {"output", "reference"};
  case sections:
    return {"output", "sections"};
  case far_field:
    return {"output", "far_field"};
  case resonances:
    return {"output", "resonances"};
  case maps:
    return {"output", "maps"};
  case port:
    return {"ports", input.problem.ports.at(std::get<std::size_t>(error.item())).name};
  case quiet:
    return {"time", "quiet"};
  case exact:
    return {"solution", "exact"};
  case initial:
    return {"solution", input.problem.initial ? "initial" : "exact"};
  case source:
    return {"solution", "source"};
  case point_source:
    return {"point_source"};
  case boundary:
    return boundary_key(input.problem, std::get_if<std::string>(&error.item()));
  case probe:
    return {"output", "probes"};
  case end_time:
    return {"time", "end"};
  case degree:
    return {"scheme", "degree"};
  case stabilization:
    return {"scheme", "stabilization"};
  case cfl:
    return {"scheme", "cfl"};
  case size:
    break;
  }
  return {"grid", "cells"};
}

} // namespace

std::string locate(const Case& input, const ProblemError& error,
                   std::span<const std::string> boundary_names) {
  const Entry root = input.source->root();
  const auto* position = std::get_if<std::size_t>(&error.item());
  if (error.part() == ProblemError::Part::point_source && position != nullptr) {
    const Entry table = root.tables("point_source").at(*position);
    return fmt::format("{}: {}", table.at("position").origin(), error.what());
  }
  if (error.part() == ProblemError::Part::probe && position != nullptr) {
    const auto output = root.find("output");
    if (const auto probes = output ? output->find("probes") : std::nullopt) {
      const std::string& name = input.output.probe_names.at(*position);
      return fmt::format("{}: {}", probe_origin(*probes, name), error.what());
    }
  }
  if (std::vector<std::string> key = key_of(error, input);
      key[0] == "equation" && position != nullptr) {
    key[0] = "material";
    const Entry shape = root.tables("shape").at(material_places(root).at(*position).in_case);
    return fmt::format("{}: {}", origin_of(shape, key), error.what());
  }
  std::string message = fmt::format("{}: {}", origin_of(root, key_of(error, input)), error.what());
  if (const auto* name = std::get_if<std::string>(&error.item())) {
    std::vector<std::string> valid(boundary_names.begin(), boundary_names.end());
    valid.emplace_back("default");
    if (std::ranges::find(valid, *name) == valid.end()) {
      message += "; " + suggestion(*name, valid);
    }
  }
  return message;
}

} // namespace kerf
