#include <kerf/mesh/vtu.hpp>

#include "cell_walk.hpp"
#include "vtu_format.hpp"

namespace kerf {
namespace {

constexpr int max_vtu_subdivisions = 16;

template <class Field> std::vector<std::string> field_names(const std::vector<Field>& fields) {
  std::vector<std::string> names(fields.size());
  std::ranges::transform(fields, names.begin(), &Field::name);
  return names;
}

VtuNames names_in(const VtuContent& content) {
  return {field_names(content.cell_fields), field_names(content.point_fields)};
}

PackedArray pack_field(const CellField& field, const Tessellation& parts) {
  FieldPacker<double> packer;
  const std::vector<ViewId>& cells = parts.polygon_cells;
  double value = 0;
  for (std::size_t k = 0; k < cells.size(); ++k) {
    if (k == 0 || cells[k] != cells[k - 1]) {
      value = field.value(CellId(static_cast<std::size_t>(cells[k])));
    }
    packer.add(value);
  }
  return packer.finish();
}

PackedArray pack_field(const PointField& field, const Tessellation& parts) {
  FieldPacker<double> packer;
  for (std::size_t k = 0; k < parts.point_cells.size(); ++k) {
    packer.add(field.value(parts.point_cells[k], parts.point(k)));
  }
  return packer.finish();
}

} // namespace

void write_vtu(const std::filesystem::path& file, const Mesh& mesh, const VtuContent& content) {
  write_vtu(file, mesh, content, all_cells_of(mesh));
}

void write_vtu(const std::filesystem::path& file, const Mesh& mesh, const VtuContent& content,
               CellRange cells) {
  if (content.subdivisions < 1 || content.subdivisions > max_vtu_subdivisions) {
    throw InputError(fmt::format("subdivisions must be from 1 to {}, not {}", max_vtu_subdivisions,
                                 content.subdivisions));
  }
  const VtuNames names = names_in(content);
  const Tessellation parts = content.point_fields.empty()
                                 ? tessellate_shared(mesh, cells)
                                 : tessellate_apart(mesh, cells, content.subdivisions);
  VtuValues values{.time = content.time};
  for (const CellField& field : content.cell_fields) {
    values.of_cells.push_back(pack_field(field, parts));
  }
  for (const PointField& field : content.point_fields) {
    values.of_points.push_back(pack_field(field, parts));
  }
  write_vtu_piece(file, VtuGeometry(parts), names, values);
}

void write_pvtu(const std::filesystem::path& file, const std::vector<std::filesystem::path>& pieces,
                const VtuContent& content) {
  write_vtu_index(file, pieces, names_in(content), NumberType::float64);
}

} // namespace kerf
