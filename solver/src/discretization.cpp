#include "discretization.hpp"

#include "space/voices.hpp"

#include <fmt/format.h>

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

/// Whether the rates on a cell's faces describe the velocity in it. They do not in a cell thinner
/// than the gap between a wall and its streamline, or than their own round-off.
bool rates_match_velocity(const Discretization& parts, CellId cell) {
  constexpr double allowed_share_of_speed = 0.25;
  const Flow& flow = *parts.physics.flow;
  const Frame frame = parts.space.frame(cell);
  Vector moment; // ∮ (β·n) x = ∫ β + x ∇·β
  for (const Face& face : parts.mesh.faces(cell)) {
    const Column rates = flow.rates(face, parts.face_rule);
    const std::vector<Vector> points = face_points(frame, face, parts.face_rule);
    for (Eigen::Index k = 0; k < rates.size(); ++k) {
      moment = moment + rates(k) / parts.mesh.area(cell) * frame.turned_out(points[k]);
    }
  }
  const CellRule rule = parts.space.rule(cell);
  const Skeleton samples = sample_points(rule.points, 2);
  const Column weights = samples.weights * rule.weights;
  for (Eigen::Index k = 0; k < weights.size(); ++k) {
    const Vector local = rule.points[samples.columns[k]];
    const Point point = frame.global(local);
    moment = moment -
             weights(k) * (flow.velocity(point) + flow.divergence(point) * frame.turned_out(local));
  }
  return norm(moment) <= allowed_share_of_speed * parts.time.wave_speed;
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
    source_cells.push_back(cell_holding(mesh, position, "point source", ProblemPart::point_source,
                                        source_cells.size()));
  }
  for (const Point probe : problem.probes) {
    probe_cells.push_back(
        cell_holding(mesh, probe, "probe", ProblemPart::probe, probe_cells.size()));
  }
  if (scheme.degree > 0 && scheme.stabilization == Stabilization::dod) {
    hosts = Hosts(
        space, [this](CellId cell) { return !physics.flow || rates_match_velocity(*this, cell); });
  }
}

} // namespace kerf
