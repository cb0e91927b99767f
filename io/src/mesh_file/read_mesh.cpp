#include <kerf/mesh/mesh_file.hpp>

#include "layout.hpp"
#include <kerf/mesh/detail/mesh_data.hpp>

#include <kerf/geometry/limits.hpp>
#include <kerf/mesh/summary.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

namespace kerf {
namespace {

/// Reads what a mesh cannot do without, and trusts no index in it.
class MeshLoader {
public:
  explicit MeshLoader(const storage::Hdf5Reader& reader) : reader_(reader) {}

  MeshData load() && {
    load_grid();
    load_runs();
    load_pieces();
    data_.number_cells();
    load_faces();
    data_.index_faces();
    if (reader_.version() > detail::mesh_format_without_regions.version) {
      load_regions();
    }
    data_.has_webs = reader_.has_attribute("refined");
    return std::move(data_);
  }

private:
  void require(bool holds, std::string_view cause) const {
    if (!holds) {
      reader_.damaged(cause);
    }
  }

  [[nodiscard]] std::size_t rows(const std::string& name) const {
    return reader_.extents(name).front();
  }

  /// Integers from `least` up to but not including `end`.
  template <class Whole>
  [[nodiscard]] std::vector<Whole> integers(const std::string& name,
                                            const storage::Extents& extents, std::int64_t least,
                                            std::size_t end) const {
    const auto values = reader_.read<std::int64_t>(name, extents);
    require(std::ranges::all_of(
                values,
                [&](std::int64_t value) { return value >= least && std::cmp_less(value, end); }),
            name + " has a value out of range");
    return {values.begin(), values.end()};
  }

  [[nodiscard]] std::vector<double> reals(const std::string& name,
                                          const storage::Extents& extents) const {
    auto values = reader_.read<double>(name, extents);
    require(std::ranges::all_of(values, [](double value) { return std::isfinite(value); }),
            name + " has a value that is not finite");
    return values;
  }

  /// They divide `total` things into `groups` that are not empty.
  [[nodiscard]] std::vector<std::size_t> offsets(const std::string& name, std::size_t groups,
                                                 std::size_t total) const {
    auto values = integers<std::size_t>(name, {groups + 1}, 0, total + 1);
    require(!values.empty() && values.front() == 0 && values.back() == total &&
                std::ranges::adjacent_find(values, std::greater_equal()) == values.end(),
            name + " is not a list of offsets");
    return values;
  }

  [[nodiscard]] std::size_t cells_in(std::size_t axis) const {
    return static_cast<std::size_t>(data_.grid.cells[axis]);
  }

  void load_grid() {
    const auto lower = reals("grid/lower", {2});
    const auto upper = reals("grid/upper", {2});
    const auto cells = integers<int>("grid/cells", {2}, 1, max_cells_per_direction + 1);
    const auto periodic = integers<int>("grid/periodic", {2}, 0, 2);
    data_.grid = {{lower[0], lower[1]},
                  {upper[0], upper[1]},
                  {cells[0], cells[1]},
                  {periodic[0] == 1, periodic[1] == 1}};
    try {
      check_grid(data_.grid);
    } catch (const InputError& error) {
      reader_.damaged(error.what());
    }
    data_.lattice = detail::make_lattice(data_.grid);
    data_.boundary_names = reader_.read_texts("boundaries/name");
    require(std::ranges::equal(data_.boundary_names | std::views::take(detail::box_names.size()),
                               detail::box_names),
            "boundaries/name does not start with the sides of the box");
  }

  void load_runs() {
    const std::size_t count = rows("runs/row");
    const auto row = integers<std::size_t>("runs/row", {count}, 0, cells_in(1));
    const auto begin = integers<int>("runs/begin", {count}, 0, cells_in(0));
    const auto end = integers<int>("runs/end", {count}, 1, cells_in(0) + 1);
    data_.row_runs.assign(cells_in(1) + 1, 0);
    for (std::size_t k = 0; k < count; ++k) {
      require(begin[k] < end[k] &&
                  (k == 0 || std::pair(row[k - 1], end[k - 1]) <= std::pair(row[k], begin[k])),
              "the runs are out of order");
      data_.runs.push_back({begin[k], end[k], {}});
      ++data_.row_runs[row[k] + 1];
    }
    std::partial_sum(data_.row_runs.begin(), data_.row_runs.end(), data_.row_runs.begin());
  }

  void load_pieces() {
    const std::size_t count = rows("band/area");
    require(count > 0 || !data_.runs.empty(), "it has no cells");
    const auto index =
        integers<int>("band/grid_index", {count, 2}, 0, std::max(cells_in(0), cells_in(1)));
    const auto area = reals("band/area", {count});
    const auto fraction = reals("band/fraction", {count});
    const auto centroid = reals("band/centroid", {count, 2});
    for (std::size_t k = 0; k < count; ++k) {
      const GridIndex cell{index[2 * k], index[2 * k + 1]};
      require(cell.i < data_.grid.cells[0] && cell.j < data_.grid.cells[1] &&
                  !data_.run_cell_at(cell) &&
                  (k == 0 || !detail::comes_before(cell, data_.pieces.back().cell)),
              "a piece is out of place");
      data_.pieces.push_back({cell, area[k], fraction[k], {centroid[2 * k], centroid[2 * k + 1]}});
    }
    const std::size_t rings = rows("rings/face_offsets") - 1;
    data_.cell_rings = offsets("band/ring_offsets", count, rings);
    data_.ring_faces = offsets("rings/face_offsets", rings, rows("faces/length"));
  }

  void load_faces() {
    const std::size_t count = data_.ring_faces.back();
    const auto links = [&](const std::string& name, std::size_t end) {
      return integers<std::int64_t>(name, {count}, detail::absent, end);
    };
    const auto outer = links("faces/outer", data_.row_first.back().value());
    const auto boundary = links("faces/boundary", data_.boundary_names.size());
    const auto twin_side = links("faces/twin_side", count + detail::all_sides.size());
    const auto from = reals("faces/from", {count, 2});
    const auto residual = reals("faces/from_residual", {count, 2});
    const auto normal = reals("faces/scaled_normal", {count, 2});
    const auto length = reals("faces/length", {count});
    data_.faces.reserve(count);
    for (std::size_t k = 0, x = 0, y = 1; k < count; ++k, x += 2, y += 2) {
      const bool on_boundary = outer[k] == detail::absent;
      require(on_boundary != (boundary[k] == detail::absent),
              "a face needs either an outer cell or a boundary");
      data_.faces.push_back({{{from[x], from[y]}, {residual[x], residual[y]}},
                             {normal[x], normal[y]},
                             length[k],
                             on_boundary,
                             static_cast<std::size_t>(on_boundary ? boundary[k] : outer[k]),
                             on_boundary ? 0 : static_cast<std::size_t>(twin_side[k])});
    }
  }

  /// The mesh's check does the rest.
  void load_regions() {
    RegionTable& regions = data_.regions;
    regions.is_known = true;
    regions.shape_names = reader_.read_texts("shapes/name");
    const auto shapes = integers<std::size_t>("regions/shapes", {rows("regions/shapes")}, 0,
                                              regions.shape_names.size());
    const auto bounds = integers<std::size_t>(
        "regions/shape_offsets", {rows("regions/shape_offsets")}, 0, shapes.size() + 1);
    require(bounds.size() > 1 && bounds.front() == 0 && bounds.back() == shapes.size() &&
                std::ranges::is_sorted(bounds),
            "regions/shape_offsets is not a list of offsets");
    regions.shapes.clear();
    for (std::size_t k = 0; k + 1 < bounds.size(); ++k) {
      regions.shapes.emplace_back(shapes.data() + bounds[k], shapes.data() + bounds[k + 1]);
    }

    const std::size_t count = rows("ranges/first_cell");
    const auto first =
        integers<std::size_t>("ranges/first_cell", {count}, 0, data_.row_first.back().value());
    const auto region = integers<std::size_t>("ranges/region", {count}, 0, regions.shapes.size());
    regions.ranges.clear();
    for (std::size_t k = 0; k < count; ++k) {
      regions.ranges.push_back({CellId(first[k]), RegionId(region[k])});
    }
    regions.index_ranges();
  }

  const storage::Hdf5Reader& reader_;
  MeshData data_;
};

/// Other tools read the datasets that Kerf can do without, so they must be right too.
void compare_with_file(const Mesh& mesh, const storage::Hdf5Reader& reader) {
  if (std::cmp_not_equal(reader.number<std::int64_t>("cell_count"), mesh.cell_count())) {
    reader.damaged("cell_count does not agree with the rest");
  }
  detail::for_each_dataset(mesh, [&](const detail::Dataset& dataset) {
    const auto matches = [&]<class T>(const std::vector<T>& values) {
      return reader.read<T>(dataset.name, dataset.extents) == values;
    };
    if (!std::visit(matches, dataset.values)) {
      reader.damaged(dataset.name + " does not agree with the rest");
    }
  });
}

} // namespace

Mesh read_mesh(const std::filesystem::path& file) {
  const storage::Hdf5Reader reader(file, detail::mesh_format);
  Mesh mesh(std::make_shared<const MeshData>(MeshLoader(reader).load()));
  if (const auto faults = check_mesh(mesh); !faults.empty()) {
    reader.damaged(faults.front());
  }
  if (reader.text("fingerprint") != detail::fingerprint_text(fingerprint(mesh))) {
    reader.damaged("its content does not match its fingerprint");
  }
  if (mesh.knows_regions() &&
      reader.text("region_fingerprint") != detail::fingerprint_text(region_fingerprint(mesh))) {
    reader.damaged("its regions do not match their fingerprint");
  }
  compare_with_file(mesh, reader);
  return mesh;
}

} // namespace kerf
