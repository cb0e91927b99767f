#pragma once

#include "model/physics.hpp"
#include "space/hosts.hpp"
#include "space/space.hpp"
#include "stepping/time_step.hpp"

#include <kerf/solver/communicator.hpp>

#include <vector>

namespace kerf {

/// A problem and a scheme on a mesh: every choice that all ranks make alike.
struct Discretization {
  /// Collective. Throws ProblemError.
  Discretization(Mesh cut_mesh, Problem given_problem, const Scheme& given_scheme,
                 const Threads& threads, const Communicator& ranks);
  Discretization(const Discretization&) = delete;
  Discretization& operator=(const Discretization&) = delete;
  ~Discretization() = default;

  [[nodiscard]] Eigen::Index components() const { return physics.system.size(); }
  /// The coefficients of one cell: component by component, and in each mode by mode.
  [[nodiscard]] Eigen::Index cell_size() const { return components() * space.modes(); }

  Mesh mesh;
  Problem problem;
  Scheme scheme;
  Physics physics;
  TimeStep time;
  LineRule face_rule;
  Space space;
  Hosts hosts;
  std::vector<CellId> source_cells; ///< One per point source.
  std::vector<CellId> probe_cells;
};

/// Throws ProblemError for what can be refused without looking at the mesh.
void check_settings(const Problem& problem, const Scheme& scheme);

} // namespace kerf
