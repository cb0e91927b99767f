#pragma once

#include "operator/incident_reach.hpp"
#include "operator/linings.hpp"
#include "operator/springs.hpp"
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
                 Memory memory = Memory::included);

  [[nodiscard]] Eigen::Index components() const { return media.components(); }
  /// The coefficients of one cell: component by component, and in each mode by mode.
  [[nodiscard]] Eigen::Index cell_size() const { return components() * space.modes(); }
  [[nodiscard]] Capacities capacities() const {
    return {space, media, scheme.stabilization, time.dt};
  }

  [[nodiscard]] const Memories& kind_of(const Item& memory) const {
    return memories[memory.index() - 1];
  }
  /// The cell itself, or that of a memory.
  [[nodiscard]] CellId seat(const Item& item) const {
    return item.index() == 0 ? std::get<CellId>(item) : kind_of(item).seats[number_of(item)];
  }
  [[nodiscard]] const Column& mass(const Item& memory) const {
    return kind_of(memory).masses[number_of(memory)];
  }

  /// Whether a layer lies behind an absorbing side. Where waves are only carried along, none need.
  [[nodiscard]] bool has_layer(BoundaryId boundary) const {
    return media.conditions()[boundary].absorbing && !media.commuting();
  }
  /// Whether there are inputs on a boundary.
  [[nodiscard]] bool is_fed(BoundaryId boundary) const {
    return media.conditions()[boundary].data || has_layer(boundary);
  }

  Mesh mesh;
  Problem problem;
  Scheme scheme;
  Media media;
  TimeStep time;
  Space space;
  std::optional<Plate> plate; ///< The one with the slowest bending waves.
  Collar collar;
  Hosts hosts;
  Springs springs;
  Linings linings;
  std::vector<Memories> memories;   ///< In the order of Item.
  std::vector<CellId> source_cells; ///< One per point source.
  std::vector<Point> source_points;
  std::vector<CellId> probe_cells;
  std::vector<Aperture> ports;
  IncidentReach reach;
};

} // namespace kerf
