#pragma once

#include "operator/time_step.hpp"
#include "stabilize/capacity.hpp"
#include "stabilize/hosts.hpp"

#include <vector>

namespace kerf {

/// A problem and a scheme on a mesh: every choice that all ranks make alike.
struct Discretization {
  /// Throws ProblemError.
  Discretization(Mesh cut_mesh, Problem given_problem, const Scheme& given_scheme,
                 Media given_media, const TimeStep& step, const Threads& threads,
                 Springs springs = Springs::included);

  [[nodiscard]] Eigen::Index components() const { return media.components(); }
  /// The coefficients of one cell: component by component, and in each mode by mode.
  [[nodiscard]] Eigen::Index cell_size() const { return components() * space.modes(); }
  [[nodiscard]] Capacities capacities() const {
    return {space, media, scheme.stabilization, time.dt};
  }

  Mesh mesh;
  Problem problem;
  Scheme scheme;
  Media media;
  TimeStep time;
  Space space;
  Collar collar;
  Hosts hosts;
  std::vector<CellId> source_cells; ///< One per point source.
  std::vector<Point> source_points;
  std::vector<CellId> probe_cells;
};

} // namespace kerf
