#include "request.hpp"

#include <kerf/case/mesh_report.hpp>
#include <kerf/mesh/mesh_file.hpp>
#include <kerf/mesh/picture.hpp>
#include <kerf/mesh/vtu.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace kerf {
namespace {

TimedMesh requested_mesh(const MeshRequest& request, const WarningSink& warn) {
  const CommandLine& line = request.line;
  if (request.input_kind == InputKind::geometry_file) {
    return mesh_from_geometry_file(line.input, request.meshing, warn);
  }
  if (request.input_kind == InputKind::mesh_file) {
    return mesh_from_mesh_file(line.input);
  }
  return mesh_from_case(read_case(line.input, line.settings, CaseUse::mesh), warn);
}

CellId cell_asked_for(const Mesh& mesh, Point point) {
  if (const auto cell = mesh.locate(point)) {
    return *cell;
  }
  const auto& [lower, upper, cells, periodic] = mesh.grid();
  const bool in_box =
      lower.x <= point.x && point.x <= upper.x && lower.y <= point.y && point.y <= upper.y;
  throw InputError(
      fmt::format("--at: there is no cell at ({}, {}), which is {} [{}, {}] x [{}, {}]", point.x,
                  point.y, in_box ? "in a removed part of the box" : "outside the box", lower.x,
                  upper.x, lower.y, upper.y));
}

void write_mesh_output(const MeshOutput& output, const Mesh& mesh, const MeshRequest& request) {
  switch (output.kind) {
  case OutputKind::picture:
    write_mesh_picture(output.file, mesh,
                       {.title = request.line.input.filename().string(), .zoom = request.zoom});
    break;
  case OutputKind::vtu:
    write_vtu(output.file, mesh,
              {.cell_fields = {{"fraction", [&](CellId cell) { return mesh.fraction(cell); }},
                               {"area", [&](CellId cell) { return mesh.area(cell); }},
                               {"region", [&](CellId cell) {
                                  return static_cast<double>(mesh.region(cell).value());
                                }}}});
    break;
  case OutputKind::mesh_file:
    write_mesh(output.file, mesh);
    break;
  }
}

void inspect(const Program& program, const MeshRequest& request) {
  const auto [mesh, seconds, sources] =
      requested_mesh(request, [&](const std::string& message) { program.warn(message); });
  MeshFindings findings{mesh, summarize(mesh), seconds, {}, request.check, sources};
  for (const Point point : request.points) {
    findings.asked_cells.push_back(cell_asked_for(mesh, point));
  }
  if (request.check) {
    if (const auto faults = check_mesh(mesh); !faults.empty()) {
      throw RunError(fmt::format("the mesh fails its check:\n  {}", fmt::join(faults, "\n  ")));
    }
  }
  for (const MeshOutput& output : request.outputs) {
    write_mesh_output(output, mesh, request);
    program.note("wrote " + output.file.string());
  }
  program.print(request.line.json ? json_report(findings) : text_report(findings));
}

} // namespace
} // namespace kerf

int main(int argc, char** argv) {
  const kerf::Program program("kerf-mesh");
  return program.run([&] {
    if (const auto request = kerf::read_request(program, {argv, static_cast<std::size_t>(argc)})) {
      kerf::inspect(program, *request);
    }
  });
}
