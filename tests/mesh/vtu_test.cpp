#include "viewing.hpp"

#include <kerf/mesh/vtu.hpp>

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPUnstructuredGridReader.h>
#include <vtkXMLUnstructuredGridReader.h>

namespace kerf::test {
namespace {

const std::string odd_name = "p <&\"'> ρ";

double stepped_parabola(CellId cell, Point p) {
  return static_cast<double>(cell.value()) + p.x * p.y;
}

VtuContent content_with(int subdivisions) {
  return {{{odd_name, [](CellId cell) { return 2.0 * static_cast<double>(cell.value()); }}},
          {{"u", stepped_parabola}},
          subdivisions,
          0.25};
}

template <class Reader>
vtkSmartPointer<vtkUnstructuredGrid> read_back(const std::filesystem::path& file) {
  const vtkNew<Reader> reader;
  reader->SetFileName(file.c_str());
  reader->Update();
  return reader->GetOutput();
}

/// Each polygon is measured as a viewer draws it: as a fan, in which overlaps add area.
void check_vtk_grid(vtkUnstructuredGrid& grid, const Mesh& mesh) {
  vtkDataArray* ids = grid.GetCellData()->GetArray("cell");
  vtkDataArray* doubled = grid.GetCellData()->GetArray(odd_name.c_str());
  vtkDataArray* values = grid.GetPointData()->GetArray("u");
  BOOST_TEST_REQUIRE((ids != nullptr && doubled != nullptr));
  std::vector<double> areas(mesh.cell_count());
  const vtkNew<vtkIdList> corners;
  for (vtkIdType part = 0; part < grid.GetNumberOfCells(); ++part) {
    const CellId cell(static_cast<std::size_t>(ids->GetTuple1(part)));
    BOOST_TEST_REQUIRE(doubled->GetTuple1(part) == 2 * ids->GetTuple1(part));
    grid.GetCellPoints(part, corners);
    Ring ring;
    for (const vtkIdType corner : *corners) {
      ring.push_back({grid.GetPoint(corner)[0], grid.GetPoint(corner)[1]});
      BOOST_TEST_REQUIRE(
          (values == nullptr || values->GetTuple1(corner) == stepped_parabola(cell, ring.back())));
    }
    for (std::size_t k = 2; k < ring.size(); ++k) {
      areas.at(cell.value()) += std::abs(cross(ring[k - 1] - ring[0], ring[k] - ring[0])) / 2;
    }
  }
  for (const CellId cell : mesh.cells()) {
    BOOST_TEST(std::abs(areas[cell.value()] - mesh.area(cell)) < 1e-15);
  }
}

} // namespace

BOOST_AUTO_TEST_SUITE(vtu_files)

BOOST_AUTO_TEST_CASE(cells_keep_their_areas_and_values) {
  const ScratchDir folder;
  const auto file = folder.path() / "a.vtu";
  const Mesh mesh = awkward_mesh();
  write_vtu(file, mesh, {content_with(1).cell_fields});
  check_vtk_grid(*read_back<vtkXMLUnstructuredGridReader>(file), mesh);
  for (const int subdivisions : {1, 2, 3}) {
    write_vtu(file, mesh, content_with(subdivisions));
    const auto grid = read_back<vtkXMLUnstructuredGridReader>(file);
    BOOST_TEST_REQUIRE(grid->GetPointData()->HasArray("u") == 1);
    check_vtk_grid(*grid, mesh);
    BOOST_TEST(grid->GetFieldData()->GetArray("TimeValue")->GetTuple1(0) == 0.25);
  }
}

BOOST_AUTO_TEST_CASE(a_cut_cell_is_one_polygon_and_points_are_shared) {
  const ScratchDir folder;
  const Mesh mesh = make_mesh({{0, 0}, {1, 1}, {2, 2}},
                              {{"notch", Role::solid, Rectangle{{0.25, 0.25}, {0.75, 0.75}}}});
  write_vtu(folder.path() / "a.vtu", mesh);
  const auto grid = read_back<vtkXMLUnstructuredGridReader>(folder.path() / "a.vtu");
  BOOST_TEST(grid->GetNumberOfCells() == 4);
  BOOST_TEST(grid->GetCellType(0) == VTK_POLYGON);
  BOOST_TEST(grid->GetNumberOfPoints() == 16);
}

BOOST_AUTO_TEST_CASE(an_index_joins_ranges_of_cells) {
  const ScratchDir folder;
  const Mesh mesh = awkward_mesh();
  const std::vector<std::filesystem::path> pieces{"a&0.vtu", "empty.vtu", "b.vtu", "c.vtu"};
  const std::vector<std::size_t> ends{0, 3, 3, 21, mesh.cell_count()};
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    write_vtu(folder.path() / pieces[k], mesh, content_with(2),
              {CellId(ends[k]), CellId(ends[k + 1])});
  }
  write_pvtu(folder.path() / "all.pvtu", pieces, content_with(2));
  const auto grid = read_back<vtkXMLPUnstructuredGridReader>(folder.path() / "all.pvtu");
  BOOST_TEST(grid->GetPointData()->HasArray("u") == 1);
  check_vtk_grid(*grid, mesh);
}

BOOST_AUTO_TEST_CASE(faults_are_reported) {
  const ScratchDir folder;
  const auto file = folder.path() / "a.vtu";
  const Mesh mesh = awkward_mesh();
  check_failed_write("a.vtu", [&](const auto& target) { write_vtu(target, mesh); });
  BOOST_CHECK_THROW(write_vtu(file, mesh, content_with(0)), InputError);
  BOOST_CHECK_THROW(write_vtu(file, mesh, {}, {CellId(0), CellId(999)}), InputError);
  BOOST_CHECK_THROW(write_vtu(file, mesh, {{}, {{"u", stepped_parabola}, {"u", stepped_parabola}}}),
                    InputError);
  BOOST_TEST(std::filesystem::is_empty(folder.path()));
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
