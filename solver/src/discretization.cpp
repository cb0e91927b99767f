#include "discretization.hpp"

#include "space/stiffness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string_view>

namespace kerf {
namespace {

using ProblemPart = ProblemError::Part;

Physics checked_physics(const Mesh& mesh, const Problem& problem, const Scheme& scheme) {
  check_settings(problem, scheme);
  Physics physics(mesh, problem);
  if (scheme.stabilization == Stabilization::dod_paper && !physics.system.commuting) {
    throw ProblemError(ProblemPart::stabilization,
                       "dod-paper needs matrices A and B that commute, and these do not; use dod");
  }
  return physics;
}

CellId cell_holding(const Mesh& mesh, Point point, std::string_view what, ProblemPart part,
                    std::size_t position) {
  const auto cell = std::isfinite(point.x + point.y) ? mesh.locate(point) : std::nullopt;
  if (!cell) {
    throw ProblemError(part,
                       fmt::format("the {} at ({}, {}) is outside the domain: in a solid, or "
                                   "beyond the box",
                                   what, point.x, point.y),
                       position);
  }
  return *cell;
}

Stiffness stiffness_of(const Discretization& parts) {
  const double fastest = parts.time.wave_speed;
  if (fastest == 0) {
    return {parts.space, [](const Face& /*face*/) { return 1.0; }, {1, 1}};
  }
  if (const auto& flow = parts.physics.flow) {
    // Sealing a wall can send far more through a tiny face than the velocity there would.
    const auto speed = [&flow, fastest](const Face& face) {
      return std::max(fastest, std::abs(flow->rate(face)) / face.length);
    };
    return {parts.space, speed, {fastest, fastest}};
  }
  const WorkingSystem& system = parts.physics.system;
  return {parts.space,
          [&system](const Face& face) { return symmetric_norm(system.across(face.normal())); },
          {symmetric_norm(system.a), symmetric_norm(system.b)}};
}

/// A tiny cell of degree 0 would show a point source as a huge value, so a larger one nearby takes
/// it.
CellId roomy_cell_near(const Mesh& mesh, CellId cell) {
  constexpr double roomy_fraction = 0.25;
  for (int hop = 0; hop < 2 && mesh.fraction(cell) < roomy_fraction; ++hop) {
    for (const Face& face : mesh.faces(cell)) {
      cell = face.outer && mesh.area(*face.outer) > mesh.area(cell) ? *face.outer : cell;
    }
  }
  return cell;
}

} // namespace

void check_settings(const Problem& problem, const Scheme& scheme) {
  if (scheme.degree < 0 || scheme.degree > max_degree) {
    throw ProblemError(ProblemPart::degree, fmt::format("the degree must be 0 to {}, not {}",
                                                        max_degree, scheme.degree));
  }
  if (scheme.stabilization == Stabilization::dod_paper && scheme.degree > 0) {
    throw ProblemError(ProblemPart::stabilization,
                       fmt::format("dod-paper is the published scheme, which has degree 0 only; "
                                   "use dod for degree {}",
                                   scheme.degree));
  }
  if (scheme.cfl && (!(*scheme.cfl > 0) || !std::isfinite(*scheme.cfl))) {
    throw ProblemError(ProblemPart::cfl, fmt::format("cfl must be positive, not {}", *scheme.cfl));
  }
  if (!(problem.end_time >= 0) || !std::isfinite(problem.end_time)) {
    throw ProblemError(ProblemPart::end_time,
                       fmt::format("the end time must be 0 or more, not {}", problem.end_time));
  }
}

Discretization::Discretization(Mesh cut_mesh, Problem given_problem, const Scheme& given_scheme,
                               const Threads& threads, const Communicator& ranks)
    : mesh(std::move(cut_mesh)), problem(std::move(given_problem)), scheme(given_scheme),
      physics(checked_physics(mesh, problem, scheme)),
      time(choose_time_step(mesh, physics, scheme, problem.end_time, threads, ranks)),
      face_rule(gauss_rule(scheme.degree + (physics.flow && scheme.degree > 0 ? 2 : 1))),
      space(mesh, scheme.degree, threads) {
  for (const auto& [position, signal] : problem.point_sources) {
    if (!signal) {
      throw ProblemError(ProblemPart::point_source, "a point source has no signal",
                         source_cells.size());
    }
    const CellId cell = cell_holding(mesh, position, "point source", ProblemPart::point_source,
                                     source_cells.size());
    source_cells.push_back(scheme.degree == 0 ? roomy_cell_near(mesh, cell) : cell);
  }
  for (const Point probe : problem.probes) {
    probe_cells.push_back(
        cell_holding(mesh, probe, "probe", ProblemPart::probe, probe_cells.size()));
  }
  if (scheme.degree > 0 && scheme.stabilization == Stabilization::dod) {
    hosts = Hosts(space, stiffness_of(*this));
  }
}

} // namespace kerf
