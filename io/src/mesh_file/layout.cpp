#include "layout.hpp"

#include <kerf/mesh/detail/mesh_data.hpp>

#include <fmt/format.h>

namespace kerf::detail {
namespace {

void append_row(std::vector<double>& values, double number) { values.push_back(number); }
void append_row(std::vector<double>& values, Point point) {
  values.insert(values.end(), {point.x, point.y});
}
void append_row(std::vector<double>& values, Vector vector) {
  append_row(values, Point{} + vector);
}
void append_row(std::vector<std::int64_t>& values, std::integral auto number) {
  values.push_back(static_cast<std::int64_t>(number));
}
template <class Tag> void append_row(std::vector<std::int64_t>& values, Index<Tag> index) {
  append_row(values, index.value());
}
void append_row(std::vector<std::int64_t>& values, GridIndex index) {
  values.insert(values.end(), {index.i, index.j});
}

/// A row for each element.
template <class Range, class Project = std::identity>
Dataset column(std::string name, const Range& range, Project project = {}) {
  using Row = std::remove_cvref_t<std::invoke_result_t<Project, decltype(*range.begin())>>;
  constexpr bool is_real_pair = std::same_as<Row, Point> || std::same_as<Row, Vector>;
  std::vector<std::conditional_t<is_real_pair || std::same_as<Row, double>, double, std::int64_t>>
      values;
  for (const auto& element : range) {
    append_row(values, std::invoke(project, element));
  }
  storage::Extents extents{range.size()};
  if (is_real_pair || std::same_as<Row, GridIndex>) {
    extents.push_back(2);
  }
  return {std::move(name), std::move(extents), std::move(values)};
}

using UseDataset = std::function<void(const Dataset&)>;

void lay_out_grid(const MeshData& data, const UseDataset& use) {
  use(column("grid/lower", std::array{data.grid.lower.x, data.grid.lower.y}));
  use(column("grid/upper", std::array{data.grid.upper.x, data.grid.upper.y}));
  use(column("grid/cells", data.grid.cells));
  use(column("grid/periodic", data.grid.periodic));
  use(column("grid/spacing", std::array{data.lattice.spacing.x, data.lattice.spacing.y}));
  use(column("grid/x_lines", data.lattice.lines[0], &PreciseNumber::rounded));
  use(column("grid/y_lines", data.lattice.lines[1], &PreciseNumber::rounded));
  use(column("boundaries/length", data.boundary_lengths));
}

void lay_out_cells(const MeshData& data, const UseDataset& use) {
  use(column("runs/row", data.runs, [&](const Run& run) { return data.place(run.first).index.j; }));
  use(column("runs/begin", data.runs, &Run::begin));
  use(column("runs/end", data.runs, &Run::end));
  use(column("runs/first_cell", data.runs, &Run::first));
  use(column("band/cell", data.piece_cells));
  use(column("band/grid_index", data.pieces, &Piece::cell));
  use(column("band/area", data.pieces, &Piece::area));
  use(column("band/fraction", data.pieces, &Piece::fraction));
  use(column("band/centroid", data.pieces, &Piece::centroid));
  use(column("band/ring_offsets", data.cell_rings));
  use(column("band/face_offsets", data.cell_rings,
             [&](std::size_t ring) { return data.ring_faces[ring]; }));
  use(column("rings/face_offsets", data.ring_faces));
}

void lay_out_faces(const Mesh& mesh, const UseDataset& use) {
  std::vector<Face> faces;
  faces.reserve(mesh.data().faces.size());
  for (const CellId cell : mesh.pieces()) {
    const std::vector<Face> own = mesh.faces(cell);
    faces.insert(faces.end(), own.begin(), own.end());
  }
  const auto stored = [](const auto& index) {
    return index ? static_cast<std::int64_t>(index->value()) : absent;
  };
  use(column("faces/inner", faces, &Face::inner));
  use(column("faces/outer", faces, [&](const Face& face) { return stored(face.outer); }));
  use(column("faces/boundary", faces, [&](const Face& face) { return stored(face.boundary); }));
  use(column("faces/twin_side", faces, [](const Face& face) {
    return face.outer ? static_cast<std::int64_t>(face.twin_side) : absent;
  }));
  use(column("faces/from", faces, [](const Face& face) { return face.from.rounded; }));
  use(column("faces/from_residual", faces, [](const Face& face) { return face.from.residual; }));
  use(column("faces/to", faces, [](const Face& face) { return face.to.rounded; }));
  use(column("faces/scaled_normal", faces, &Face::scaled_normal));
  use(column("faces/length", faces, &Face::length));
}

void lay_out_regions(const RegionTable& regions, const UseDataset& use) {
  std::vector<std::size_t> offsets{0};
  std::vector<std::size_t> shapes;
  for (const std::vector<std::size_t>& own : regions.shapes) {
    shapes.insert(shapes.end(), own.begin(), own.end());
    offsets.push_back(shapes.size());
  }
  use(column("regions/shape_offsets", offsets));
  use(column("regions/shapes", shapes));
  use(column("ranges/first_cell", regions.ranges, &RegionRange::first));
  use(column("ranges/region", regions.ranges, &RegionRange::region));
}

} // namespace

void for_each_dataset(const Mesh& mesh, const UseDataset& use) {
  lay_out_grid(mesh.data(), use);
  lay_out_cells(mesh.data(), use);
  lay_out_faces(mesh, use);
  if (mesh.knows_regions()) {
    lay_out_regions(mesh.data().regions, use);
  }
}

std::string fingerprint_text(std::uint64_t fingerprint) {
  return fmt::format("{:016x}", fingerprint);
}

} // namespace kerf::detail
