#include "vtu_format.hpp"

#include "markup.hpp"

#include "storage/atomic_file.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <array>
#include <bit>
#include <set>

namespace kerf {
namespace {

std::vector<std::string> escaped_names(const std::vector<std::string>& names,
                                       std::set<std::string> taken) {
  std::vector<std::string> escaped;
  for (const std::string& name : names) {
    escaped.push_back(xml_text(name));
    if (escaped.back().empty() || !taken.insert(escaped.back()).second) {
      throw InputError(
          fmt::format("a field cannot be named \"{}\": each needs a name of its own", name));
    }
  }
  return escaped;
}

std::string array_attributes(NumberType type, std::string_view name, int components = 1) {
  constexpr std::array type_names{"UInt8", "Int64", "Float32", "Float64"};
  return fmt::format(R"(type="{}" Name="{}"{})", type_names[static_cast<std::size_t>(type)], name,
                     components > 1 ? fmt::format(R"( NumberOfComponents="{}")", components) : "");
}

/// An element round some arrays, which names the first of `fields` as the one to show.
std::string array_group(std::string_view tag, std::string_view arrays,
                        const std::vector<std::string>& fields = {}) {
  return fmt::format("    <{0}{1}>\n{2}    </{0}>\n", tag,
                     fields.empty() ? "" : " Scalars=\"" + fields.front() + '"', arrays);
}

/// The binary part of a file, which follows the XML that points into it.
class AppendedData {
public:
  /// Returns the array's element. The array must outlive this.
  std::string add(const PackedArray& array, std::string_view name, int components = 1) {
    std::string element = fmt::format("      <DataArray {} format=\"appended\" offset=\"{}\"/>\n",
                                      array_attributes(array.type, name, components), size_);
    arrays_.push_back(&array);
    size_ += block_table(array).size();
    for (const std::string& block : array.blocks) {
      size_ += block.size();
    }
    return element;
  }

  std::string add(const std::vector<PackedArray>& arrays, const std::vector<std::string>& names) {
    std::string elements;
    for (std::size_t k = 0; k < names.size(); ++k) {
      elements += add(arrays.at(k), names[k]);
    }
    return elements;
  }

  void write(storage::AtomicFile& target) const {
    target.append("  <AppendedData encoding=\"raw\">\n_");
    for (const PackedArray* array : arrays_) {
      target.append(block_table(*array));
      for (const std::string& block : array->blocks) {
        target.append(block);
      }
    }
    target.append("\n  </AppendedData>\n");
  }

private:
  static std::string block_table(const PackedArray& array) {
    std::vector<std::uint64_t> table{array.blocks.size(), PackedArray::block_bytes,
                                     array.plain_bytes % PackedArray::block_bytes};
    for (const std::string& block : array.blocks) {
      table.push_back(block.size());
    }
    return {reinterpret_cast<const char*>(table.data()), std::span(table).size_bytes()};
  }

  std::vector<const PackedArray*> arrays_;
  std::size_t size_ = 0;
};

std::string time_element(double time) {
  return array_group(
      "FieldData",
      fmt::format("      <DataArray {} NumberOfTuples=\"1\" format=\"ascii\">{}</DataArray>\n",
                  array_attributes(NumberType::float64, "TimeValue"), time));
}

std::string index_arrays(NumberType type, const std::vector<std::string>& names,
                         int components = 1) {
  std::string elements;
  for (const std::string& name : names) {
    elements += fmt::format("      <PDataArray {}/>\n", array_attributes(type, name, components));
  }
  return elements;
}

} // namespace

VtuGeometry::VtuGeometry(const Tessellation& parts)
    : point_count(parts.point_count()), part_count(parts.kinds.size()),
      points(pack_regular(parts.coordinates)), connectivity(pack_regular(parts.corners)),
      ends(pack_regular(parts.ends)), types(pack_regular(parts.kinds)),
      cell_ids(pack_regular(parts.polygon_cells)) {}

VtuNames::VtuNames(const std::vector<std::string>& of_cells,
                   const std::vector<std::string>& of_points)
    : of_cells_(escaped_names(of_cells, {cell_id_array})),
      of_points_(escaped_names(of_points, {})) {}

void write_vtu_piece(const std::filesystem::path& file, const VtuGeometry& geometry,
                     const VtuNames& names, const VtuValues& values) {
  std::string text = fmt::format(
      "<?xml version=\"1.0\"?>\n"
      "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"{}Endian\" "
      "header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n"
      "  <UnstructuredGrid>\n{}"
      "  <Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
      std::endian::native == std::endian::little ? "Little" : "Big",
      values.time ? time_element(*values.time) : "", geometry.point_count, geometry.part_count);
  AppendedData data;
  text +=
      array_group("PointData", data.add(values.of_points, names.of_points()), names.of_points());
  std::string cell_data = data.add(geometry.cell_ids, cell_id_array);
  cell_data += data.add(values.of_cells, names.of_cells());
  text += array_group("CellData", cell_data, names.of_cells());
  text += array_group("Points", data.add(geometry.points, "Points", 3));
  std::string cells = data.add(geometry.connectivity, "connectivity");
  cells += data.add(geometry.ends, "offsets");
  cells += data.add(geometry.types, "types");
  text += array_group("Cells", cells);

  storage::AtomicFile target(file);
  target.append(text + "  </Piece>\n  </UnstructuredGrid>\n");
  data.write(target);
  target.append("</VTKFile>\n");
  target.commit();
}

void write_vtu_index(const std::filesystem::path& file,
                     const std::vector<std::filesystem::path>& pieces, const VtuNames& names,
                     NumberType point_values) {
  std::string text = "<?xml version=\"1.0\"?>\n"
                     "<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
                     "  <PUnstructuredGrid GhostLevel=\"0\">\n";
  text +=
      array_group("PPointData", index_arrays(point_values, names.of_points()), names.of_points());
  text += array_group("PCellData",
                      index_arrays(NumberType::int64, {cell_id_array}) +
                          index_arrays(NumberType::float64, names.of_cells()),
                      names.of_cells());
  text += array_group("PPoints", index_arrays(NumberType::float64, {"Points"}, 3));
  for (const std::filesystem::path& piece : pieces) {
    text += fmt::format("    <Piece Source=\"{}\"/>\n", xml_text(piece.generic_string()));
  }
  storage::write_atomically(file, text + "  </PUnstructuredGrid>\n</VTKFile>\n");
}

} // namespace kerf
