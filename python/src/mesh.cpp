// A mesh as flat arrays. −1 stands for no cell, and for no boundary.

#include "bindings.hpp"

#include <kerf/case/meshing.hpp>
#include <kerf/mesh/mesh_file.hpp>

namespace kerf::python {
namespace {

using Numbers = std::vector<std::int64_t>;

template <class Tag> std::int64_t number_of(std::optional<Index<Tag>> index) {
  return index ? static_cast<std::int64_t>(index->value()) : -1;
}

template <class Pair> void append(std::vector<double>& list, Pair pair) {
  list.insert(list.end(), {pair.x, pair.y});
}

template <class Value> py::array in_pairs(const std::vector<Value>& values) {
  return py::array_t<Value>({std::ssize(values) / 2, py::ssize_t{2}}, values.data());
}

py::tuple cell_arrays(const Mesh& mesh) {
  std::vector<double> areas;
  std::vector<double> fractions;
  std::vector<double> centroids;
  Numbers places;
  Numbers regions;
  for (const CellId cell : mesh.cells()) {
    areas.push_back(mesh.area(cell));
    fractions.push_back(mesh.fraction(cell));
    append(centroids, mesh.centroid(cell));
    places.insert(places.end(), {mesh.grid_index(cell).i, mesh.grid_index(cell).j});
    regions.push_back(number_of(std::optional(mesh.region(cell))));
  }
  return py::make_tuple(array_of(areas), array_of(fractions), in_pairs(centroids), in_pairs(places),
                        array_of(regions));
}

py::tuple polygon_arrays(const Mesh& mesh) {
  std::vector<double> points;
  Numbers rings{0};
  Numbers cells{0};
  for (const CellId cell : mesh.cells()) {
    Polygon polygon = mesh.polygon(cell);
    polygon.holes.insert(polygon.holes.begin(), std::move(polygon.outer));
    for (const Ring& ring : polygon.holes) {
      std::ranges::for_each(ring, [&](Point point) { append(points, point); });
      rings.push_back(std::ssize(points) / 2);
    }
    cells.push_back(std::ssize(rings) - 1);
  }
  return py::make_tuple(in_pairs(points), array_of(rings), array_of(cells));
}

py::tuple face_arrays(const Mesh& mesh) {
  Numbers offsets{0};
  Numbers inner;
  Numbers outer;
  Numbers boundaries;
  Numbers twins;
  std::vector<double> starts;
  std::vector<double> ends;
  std::vector<double> normals;
  std::vector<double> lengths;
  for (const CellId cell : mesh.cells()) {
    for (const Face& face : mesh.faces(cell)) {
      inner.push_back(number_of(std::optional(cell)));
      outer.push_back(number_of(face.outer));
      boundaries.push_back(number_of(face.boundary));
      twins.push_back(static_cast<std::int64_t>(face.twin_side));
      append(starts, face.from.rounded);
      append(ends, face.to.rounded);
      append(normals, face.normal());
      lengths.push_back(face.length);
    }
    offsets.push_back(std::ssize(inner));
  }
  for (std::size_t face = 0; face < twins.size(); ++face) {
    twins[face] = outer[face] < 0 ? -1 : offsets[outer[face]] + twins[face];
  }
  return py::make_tuple(array_of(offsets), array_of(inner), array_of(outer), array_of(boundaries),
                        array_of(twins), in_pairs(starts), in_pairs(ends), in_pairs(normals),
                        array_of(lengths));
}

py::list texts_of(std::span<const std::string> names) {
  py::list list;
  std::ranges::for_each(names, [&](const std::string& name) { list.append(text_of(name)); });
  return list;
}

py::list shapes_by_region(const Mesh& mesh) {
  py::list all;
  for (const RegionId region : mesh.regions()) {
    std::vector<std::string> names;
    std::ranges::transform(mesh.shapes_of(region), std::back_inserter(names),
                           [&](std::size_t shape) { return mesh.shape_names()[shape]; });
    all.append(texts_of(names));
  }
  return all;
}

} // namespace

void bind_mesh(py::module_& module) {
  py::class_<Mesh>(module, "Mesh")
      .def("cell_count", &Mesh::cell_count)
      .def("grid",
           [](const Mesh& mesh) {
             const auto [lower, upper, cells, periodic] = mesh.grid();
             return std::tuple(std::pair(lower.x, lower.y), std::pair(upper.x, upper.y),
                               std::pair(cells[0], cells[1]), std::pair(periodic[0], periodic[1]));
           })
      .def("cells", cell_arrays)
      .def("polygons", polygon_arrays)
      .def("faces", face_arrays)
      .def("boundary_names", [](const Mesh& mesh) { return texts_of(mesh.boundary_names()); })
      .def("region_shapes", shapes_by_region)
      .def("locate",
           [](const Mesh& mesh, const Reals& x, const Reals& y) {
             Numbers cells(std::min(x.size(), y.size()));
             for (std::size_t k = 0; k < cells.size(); ++k) {
               cells[k] = number_of(mesh.locate({x.data()[k], y.data()[k]}));
             }
             return array_of(cells);
           })
      .def("save",
           [](const Mesh& mesh, const std::filesystem::path& file) { write_mesh(file, mesh); });
  module.def("cut", [](const Request& request, const py::list& messages) {
    const WarningSink warn = sink_into(messages);
    const Unlocked unlock;
    return mesh_from_case(request.read(CaseUse::mesh), warn).mesh;
  });
  module.def("read_mesh", [](const std::filesystem::path& file) { return read_mesh(file); });
}

} // namespace kerf::python
