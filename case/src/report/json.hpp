#pragma once

#include <kerf/mesh/summary.hpp>

#include <nlohmann/json.hpp>

#include <string>

namespace kerf {

using Json = nlohmann::ordered_json;

/// What both programs say of a mesh that took this long to build or read.
inline Json mesh_json(const MeshSummary& summary, double seconds) {
  Json boundaries = Json::object();
  for (const BoundaryLength& boundary : summary.boundaries) {
    boundaries[boundary.name] = boundary.length;
  }
  Json object = Json::object();
  object["cells"] = summary.cells;
  object["cut_cells"] = summary.cut_cells;
  object["area"] = summary.area;
  object["wall_length"] = summary.wall_length;
  object["boundaries"] = std::move(boundaries);
  object["components"] = summary.components.size();
  object["min_fraction"] = summary.min_fraction;
  object["seconds"] = seconds;
  return object;
}

/// Ends with a newline. A name that is not valid UTF-8 is mended, not refused.
inline std::string json_text(const Json& object) {
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace kerf
