#include <kerf/mesh/vtu.hpp>

#include "cell_walk.hpp"
#include "markup.hpp"
#include "tessellation.hpp"

#include "storage/atomic_file.hpp"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkTypeInt64Array.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include <set>

namespace kerf {
namespace {

constexpr int max_vtu_subdivisions = 16;
constexpr const char* cell_id_array = "cell";

/// As they stand in the file. VTK's writer does not escape names, though its reader expects that.
template <class Field>
std::vector<std::string> array_names(const std::vector<Field>& fields,
                                     std::set<std::string> taken) {
  std::vector<std::string> names;
  for (const Field& field : fields) {
    names.push_back(xml_text(field.name));
    if (names.back().empty() || !taken.insert(names.back()).second) {
      throw InputError(
          fmt::format("a field cannot be named \"{}\": each needs a name of its own", field.name));
    }
  }
  return names;
}

/// The first array is the one that a viewer shows when the file is opened.
void add_vtk_array(vtkDataSetAttributes& data, const std::string& name, std::size_t size,
                   const std::function<double(std::size_t)>& value) {
  const vtkNew<vtkDoubleArray> array;
  array->SetName(name.c_str());
  if (!array->SetNumberOfValues(static_cast<vtkIdType>(size))) {
    throw std::bad_alloc();
  }
  for (std::size_t k = 0; k < size; ++k) {
    array->SetValue(static_cast<vtkIdType>(k), value(k));
  }
  data.GetScalars() == nullptr ? data.SetScalars(array) : data.AddArray(array);
}

/// VTK borrows the values, which must outlive it.
vtkNew<vtkTypeInt64Array> lend_to_vtk(std::vector<ViewId>& values) {
  vtkNew<vtkTypeInt64Array> array;
  array->SetArray(values.data(), std::ssize(values), 1);
  return array;
}

void lend_polygons(vtkUnstructuredGrid& grid, Tessellation& parts) {
  const vtkNew<vtkDoubleArray> coordinates;
  coordinates->SetNumberOfComponents(3);
  coordinates->SetArray(parts.coordinates.data(), std::ssize(parts.coordinates), 1);
  const vtkNew<vtkPoints> points;
  points->SetData(coordinates);
  grid.SetPoints(points);

  const vtkNew<vtkUnsignedCharArray> types;
  for (const PolygonKind kind : parts.kinds) {
    types->InsertNextValue(kind == PolygonKind::rectangle  ? VTK_QUAD
                           : kind == PolygonKind::triangle ? VTK_TRIANGLE
                                                           : VTK_POLYGON);
  }
  const vtkNew<vtkCellArray> polygons;
  polygons->SetData(lend_to_vtk(parts.offsets), lend_to_vtk(parts.corners));
  grid.SetCells(types, polygons);

  const vtkNew<vtkTypeInt64Array> ids = lend_to_vtk(parts.polygon_cells);
  ids->SetName(cell_id_array);
  grid.GetCellData()->AddArray(ids);
}

void add_vtk_fields(vtkUnstructuredGrid& grid, const Tessellation& parts,
                    const VtuContent& content) {
  const auto cell_names = array_names(content.cell_fields, {cell_id_array});
  for (std::size_t field = 0; field < cell_names.size(); ++field) {
    const auto& cells = parts.polygon_cells;
    double value = 0;
    add_vtk_array(*grid.GetCellData(), cell_names[field], cells.size(), [&](std::size_t k) {
      if (k == 0 || cells[k] != cells[k - 1]) {
        value = content.cell_fields[field].value(CellId(static_cast<std::size_t>(cells[k])));
      }
      return value;
    });
  }
  const auto point_names = array_names(content.point_fields, {});
  for (std::size_t field = 0; field < point_names.size(); ++field) {
    add_vtk_array(
        *grid.GetPointData(), point_names[field], parts.point_cells.size(), [&](std::size_t k) {
          return content.point_fields[field].value(
              parts.point_cells[k], {parts.coordinates[3 * k], parts.coordinates[3 * k + 1]});
        });
  }
  if (content.time) {
    const vtkNew<vtkDoubleArray> time;
    time->SetName("TimeValue");
    time->InsertNextValue(*content.time);
    grid.GetFieldData()->AddArray(time);
  }
}

std::string pvtu_arrays(std::string_view tag, const std::vector<std::string>& names,
                        std::string_view more) {
  std::string text = fmt::format("    <{}{}>\n{}", tag,
                                 names.empty() ? "" : " Scalars=\"" + names.front() + '"', more);
  for (const std::string& name : names) {
    text += fmt::format("      <PDataArray type=\"Float64\" Name=\"{}\"/>\n", name);
  }
  return text + fmt::format("    </{}>\n", tag);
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
  storage::AtomicFile target(file);
  Tessellation parts = content.point_fields.empty()
                           ? tessellate_shared(mesh, cells)
                           : tessellate_apart(mesh, cells, content.subdivisions);
  const vtkNew<vtkUnstructuredGrid> grid;
  lend_polygons(*grid, parts);
  add_vtk_fields(*grid, parts, content);

  // Into memory, since VTK only prints the cause of a failed write and can miss a late one.
  const vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetInputData(grid);
  writer->WriteToOutputStringOn();
  writer->SetDataModeToBinary();
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressorTypeToZLib();
  writer->SetCompressionLevel(1);
  if (writer->Write() == 0 || writer->GetErrorCode() != 0) {
    target.fail("VTK could not encode the cells");
  }
  target.append(writer->GetOutputString());
  target.commit();
}

void write_pvtu(const std::filesystem::path& file, const std::vector<std::filesystem::path>& pieces,
                const VtuContent& content) {
  std::string text = "<?xml version=\"1.0\"?>\n"
                     "<VTKFile type=\"PUnstructuredGrid\" version=\"1.0\">\n"
                     "  <PUnstructuredGrid GhostLevel=\"0\">\n";
  text += pvtu_arrays("PPointData", array_names(content.point_fields, {}), "");
  text +=
      pvtu_arrays("PCellData", array_names(content.cell_fields, {cell_id_array}),
                  fmt::format("      <PDataArray type=\"Int64\" Name=\"{}\"/>\n", cell_id_array));
  text +=
      pvtu_arrays("PPoints", {}, "      <PDataArray type=\"Float64\" NumberOfComponents=\"3\"/>\n");
  for (const std::filesystem::path& piece : pieces) {
    text += fmt::format("    <Piece Source=\"{}\"/>\n", xml_text(piece.generic_string()));
  }
  storage::write_atomically(file, text + "  </PUnstructuredGrid>\n</VTKFile>\n");
}

} // namespace kerf
