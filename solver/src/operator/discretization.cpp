#include "operator/discretization.hpp"

#include "space/location.hpp"
#include "stabilize/neighbours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

namespace kerf {
namespace {

using ProblemPart = ProblemError::Part;

Location location_of(const Mesh& mesh, const Problem& problem, Point point, std::string_view what,
                     ProblemPart part, std::size_t position) {
  const auto found =
      locate_near(mesh, point, std::max(problem.wall_tolerance, mesh.grid().h() / 100));
  if (!found) {
    throw ProblemError(part,
                       fmt::format("the {} at ({}, {}) is outside the domain: in a solid, or "
                                   "beyond the box",
                                   what, point.x, point.y),
                       position);
  }
  return *found;
}

/// A tiny cell of degree 0 would show a point source as a huge value, so a larger one nearby takes
/// it.
CellId roomy_cell_near(const Mesh& mesh, CellId cell) {
  constexpr double roomy_fraction = 0.25;
  for (int hop = 0; hop < 2 && mesh.fraction(cell) < roomy_fraction; ++hop) {
    cell = first_by_area(mesh, cell, std::greater());
  }
  return cell;
}

} // namespace

Discretization::Discretization(Mesh cut_mesh, Problem given_problem, const Scheme& given_scheme,
                               Media given_media, const TimeStep& step, const Threads& threads,
                               Memory memory)
    : mesh(std::move(cut_mesh)), problem(std::move(given_problem)), scheme(given_scheme),
      media(std::move(given_media)), time(step), space(mesh, scheme.degree, threads) {
  std::vector<Location> sources;
  for (const auto& [position, signal] : problem.point_sources) {
    if (!signal) {
      throw ProblemError(ProblemPart::point_source, "a point source has no signal",
                         source_cells.size());
    }
    const auto [cell, point] = sources.emplace_back(location_of(
        mesh, problem, position, "point source", ProblemPart::point_source, source_cells.size()));
    source_points.push_back(point);
    source_cells.push_back(scheme.degree == 0 ? roomy_cell_near(mesh, cell) : cell);
  }
  for (const Point probe : problem.probes) {
    probe_cells.push_back(
        location_of(mesh, problem, probe, "probe", ProblemPart::probe, probe_cells.size()).cell);
  }
  const std::vector<PlateSection> sections = plate_sections(mesh, media);
  plate = slowest_plate(mesh, sections);
  if (scheme.degree > 0 && scheme.stabilization == Stabilization::dod) {
    collar = Collar(mesh, media, sections, sources);
    hosts = Hosts(space, media, collar, time.wave_speed);
    for (const CellId cell : hosts.cells_with_added_mass()) {
      media.sample_like(cell, hosts.leader(cell));
    }
  }
  if (memory == Memory::included) {
    springs = Springs(space, media, collar, hosts);
  }
  const double longest_step =
      time.cfl * std::min(mesh.spacing().x, mesh.spacing().y) / time.wave_speed;
  linings =
      Linings(space, media, hosts,
              {mesh.grid().h(), scheme.degree, longest_step, problem.media_of_version_2}, memory);
  memories = {springs.memories(), linings.memories()};
  ports = apertures_of_ports(mesh, media, problem.ports);
  reach = IncidentReach(*this);
}

} // namespace kerf
