#include "run/doubts.hpp"

#include "file/case_tables.hpp"

#include <kerf/geometry/detail/cut.hpp>
#include <kerf/solver/resolution.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numbers>

namespace kerf {
namespace {

/// The lengths in cells of the shapes' outlines that are in the mesh, by name.
std::map<std::string, double> outlines_in_cells(const Mesh& mesh) {
  std::map<std::string, double> outlines;
  for (const BoundaryId id :
       indices(BoundaryId(detail::box_names.size()), BoundaryId(mesh.boundary_names().size()))) {
    if (std::ranges::count(mesh.shape_names(), mesh.name(id)) > 0 && mesh.boundary_length(id) > 0) {
      outlines.emplace(mesh.name(id), mesh.boundary_length(id) / mesh.grid().h());
    }
  }
  return outlines;
}

/// A soft body scatters much however small it is, but cells are not refined round the very
/// smallest.
void warn_of_dust(const Simulation& simulation, const WarningSink& warn) {
  if (!needs_split_corners(simulation.problem().equation, simulation.scheme())) {
    return;
  }
  for (const auto& [name, cells] : outlines_in_cells(simulation.mesh())) {
    if (cells < 2 * std::numbers::pi * detail::smallest_speck) {
      warn(fmt::format("the outline of '{}' is only {:.2g} of a cell long, so it scatters less "
                       "than it should; use a finer grid",
                       name, cells));
    }
  }
}

/// What a small rigid body scatters falls with the fourth power of its size, and below degree 3 the
/// error of the incident wave soon hides it.
void warn_of_faint_scatterers(const Simulation& simulation, const WarningSink& warn) {
  constexpr double faint_outline = 2 * std::numbers::pi * 0.2;
  const Problem& problem = simulation.problem();
  const auto outlines = outlines_in_cells(simulation.mesh());
  if (problem.incident && problem.analysis.far_field > 0 && simulation.scheme().degree < 3 &&
      !outlines.empty() &&
      std::ranges::all_of(outlines, [](const auto& each) { return each.second < faint_outline; })) {
    warn(fmt::format("'{}' is far smaller than a cell, so the scheme's own error may hide its far "
                     "field; set scheme.degree = 3",
                     outlines.begin()->first));
  }
}

} // namespace

void warn_of_unseen_shapes(const Mesh& mesh, const std::vector<Shape>& shapes,
                           const WarningSink& warn) {
  const auto names = mesh.boundary_names();
  const auto has_face = [&](const Shape& shape) {
    const BoundaryId id(std::ranges::find(names, shape.name) - names.begin());
    return id.value() < names.size() && mesh.boundary_length(id) > 0;
  };
  for (const Shape& shape : shapes) {
    if (shape.role == Role::solid && !has_face(shape)) {
      tell(warn, fmt::format("the solid '{}' has no face in the mesh: it lies outside the box, or "
                             "within what is already removed",
                             shape.name));
    }
  }
  const auto fluid = std::ranges::find(shapes, Role::fluid, &Shape::role);
  if (fluid != shapes.end() && std::ranges::none_of(shapes, [&](const Shape& shape) {
        return shape.role == Role::fluid && has_face(shape);
      })) {
    tell(warn,
         fmt::format(
             "the fluid '{}' covers the whole box, so the box's sides bound the domain and its "
             "own outline does not; check its units, scale and place against the grid",
             fluid->name));
  }
}

void warn_of_doubts(const Case& input, const Simulation& simulation, const WarningSink& warn) {
  if (!warn) {
    return;
  }
  if (const std::size_t hairs = simulation.setup().hair_cells; hairs > 0) {
    warn(fmt::format("{} cells lie in gaps narrower than 1e-7 of a cell, which slow waves down; if "
                     "shapes were meant to meet, let them overlap",
                     hairs));
  }
  std::ranges::for_each(input.source->warnings, warn);
  warn_of_silent_signals(input, simulation, warn);
  warn_of_dust(simulation, warn);
  warn_of_faint_scatterers(simulation, warn);
  for (std::size_t index = 0; const std::size_t cells : simulation.setup().material_cells) {
    if (const std::string& name = input.problem.materials[index++].shape; cells == 0) {
      warn(fmt::format("the material of '{}' fills no cell: its shape lies outside the domain, or "
                       "under a later material",
                       name));
    }
  }
  std::ranges::for_each(simulation.setup().warnings, warn);
  const auto scheme = input.source->root().find("scheme");
  const bool by_default = simulation.scheme().degree == 0 && !(scheme && scheme->find("degree")) &&
                          simulation.scheme().stabilization == Stabilization::dod;
  const Analysis& analysis = input.problem.analysis;
  std::vector<double> asked = analysis.all_frequencies();
  if (analysis.resonances) {
    asked.push_back((*analysis.resonances)[1]);
  }
  if (const auto doubt = short_wave_warning(simulation, asked)) {
    warn(*doubt);
  }
  if (const auto doubt = resolution_warning(simulation, asked)) {
    warn(by_default ? fmt::format("{} (scheme.degree is 0 by default)", *doubt) : *doubt);
  } else if (by_default && radiates(input.problem.equation)) {
    warn("the default degree 0 damps waves within a few wavelengths; set scheme.degree = 2, or to "
         "0 if you mean it");
  }
}

} // namespace kerf
