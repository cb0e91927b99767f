#include <kerf/case/mesh_report.hpp>

#include "report/json.hpp"

namespace kerf {
namespace {

Json pair_json(double x, double y) { return Json::array({x, y}); }
Json pair_json(Point point) { return pair_json(point.x, point.y); }

Json grid_json(const Grid& grid) {
  return {{"lower", pair_json(grid.lower)},
          {"upper", pair_json(grid.upper)},
          {"cells", grid.cells},
          {"periodic", grid.periodic}};
}

Json cell_json(const Mesh& mesh, CellId cell) {
  const auto [i, j] = mesh.grid_index(cell);
  return {{"cell", cell.value()},
          {"grid_index", std::array{i, j}},
          {"centroid", pair_json(mesh.centroid(cell))},
          {"area", mesh.area(cell)},
          {"fraction", mesh.fraction(cell)},
          {"region", mesh.region(cell).value()}};
}

Json face_json(const Mesh& mesh, const Face& face) {
  return {{"from", pair_json(face.from.rounded)},
          {"to", pair_json(face.to.rounded)},
          {"normal", pair_json(face.normal().x, face.normal().y)},
          {"length", face.length},
          {"neighbour", face.outer ? Json(face.outer->value()) : Json()},
          {"boundary", face.boundary ? Json(mesh.name(*face.boundary)) : Json()}};
}

Json regions_json(const Mesh& mesh) {
  const std::vector<RegionSize> sizes = region_sizes(mesh);
  Json regions = Json::array();
  for (const RegionId region : mesh.regions()) {
    Json shapes = Json::array();
    for (const std::size_t shape : mesh.shapes_of(region)) {
      shapes.push_back({{"position", shape}, {"name", mesh.shape_names()[shape]}});
    }
    const auto [cells, area] = sizes[region.value()];
    regions.push_back({{"shapes", shapes}, {"cells", cells}, {"area", area}});
  }
  return regions;
}

Json source_json(const GeometrySource& source) {
  Json layers = Json::array();
  for (const auto& [name, used] : source.layers) {
    layers.push_back({{"name", name}, {"used", used}});
  }
  return {
      {"file", source.file.string()},
      {"layers", layers},
      {"declared_units", source.declared_units ? Json(to_string(*source.declared_units)) : Json()},
      {"units", source.units ? Json(symbol(*source.units)) : Json()},
      {"origin", source.origin ? pair_json(*source.origin) : Json()}};
}

} // namespace

std::string json_report(const MeshFindings& findings) {
  const auto& [mesh, summary, seconds, asked_cells, checked, sources] = findings;
  Json object = mesh_json(summary, seconds);
  object["grid"] = grid_json(mesh.grid());
  object["faces"] = summary.faces;
  object["time_step_ratio"] = summary.time_step_ratio;
  if (mesh.region_count() > 1) {
    object["regions"] = regions_json(mesh);
  }
  for (const FractionBin& bin : summary.histogram) {
    object["histogram"].push_back(
        {{"lower", bin.lower}, {"upper", bin.upper}, {"cells", bin.cells}});
  }
  object["smallest_cells"] = Json::array();
  for (const CellId cell : summary.smallest_cells) {
    object["smallest_cells"].push_back(cell_json(mesh, cell));
  }
  for (const CellId cell : asked_cells) {
    Json entry = cell_json(mesh, cell);
    for (const Face& face : mesh.faces(cell)) {
      entry["faces"].push_back(face_json(mesh, face));
    }
    object["at"].push_back(std::move(entry));
  }
  for (const GeometrySource& source : sources) {
    object["files"].push_back(source_json(source));
  }
  if (checked) {
    object["check"] = "passed";
  }
  return json_text(object);
}

} // namespace kerf
