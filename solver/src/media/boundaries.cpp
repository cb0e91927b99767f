#include "media/boundaries.hpp"

#include "media/named_equation.hpp"
#include "media/wall_models.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kerf {
namespace {

[[noreturn]] void refuse_boundary(const std::string& name, const std::string& message) {
  throw ProblemError(ProblemError::Part::boundary, message, name);
}

double wall_sign(const std::string& name, const BoundaryCondition& condition,
                 const Equation& equation) {
  const auto waves = named_equation(equation);
  const std::vector<NamedEquation::NamedWall> walls =
      waves ? waves->walls : std::vector<NamedEquation::NamedWall>{{Wall{}, 1}, {Soft{}, -1}};
  for (const auto& [known, sign] : walls) {
    if (known.index() == condition.index()) {
      return sign;
    }
  }
  refuse_boundary(
      name, fmt::format("boundary '{}' cannot be \"{}\": the walls of {} are \"{}\" and \"{}\"",
                        name, name_of(condition), waves ? waves->name : "this equation",
                        name_of(walls[0].condition), name_of(walls[1].condition)));
}

Boundary absorbing_side(const std::string& name, BoundaryId id, Absorbing layer,
                        const Problem& problem) {
  if (id.value() >= box_sides) {
    refuse_boundary(name,
                    fmt::format("only a side of the box can be absorbing, and '{}' is a shape; "
                                "give it a wall, or make it open",
                                name));
  }
  if (layer.cells && (*layer.cells < 1 || *layer.cells > max_layer_cells)) {
    refuse_boundary(name, fmt::format("an absorbing layer has 1 to {} cells, not {}",
                                      max_layer_cells, *layer.cells));
  }
  return {.data = problem.incident, .reflection = {}, .absorbing = layer};
}

/// Nothing for any other condition.
std::optional<Boundary> real_wall(const std::string& name, const BoundaryCondition& condition,
                                  const Equation& equation, const std::optional<Matrix>& mirror) {
  const auto* piston = std::get_if<Piston>(&condition);
  const auto* pressure = std::get_if<GivenPressure>(&condition);
  if (piston == nullptr && pressure == nullptr && !is_yielding(condition)) {
    return std::nullopt;
  }
  const bool needs_air = std::holds_alternative<Porous>(condition);
  if (!std::holds_alternative<Acoustics>(equation) &&
      (needs_air || !std::holds_alternative<WaterWaves>(equation))) {
    refuse_boundary(name,
                    fmt::format("boundary '{}' has the key {}, which is for acoustics{}", name,
                                name_of(condition), needs_air ? "" : " and water waves"));
  }
  if (const auto fault = wall_fault(condition)) {
    refuse_boundary(name, fmt::format("on boundary '{}', {}", name, *fault));
  }
  Boundary wall{.data = {}, .reflection = pressure != nullptr ? Matrix(-*mirror) : *mirror};
  if (is_yielding(condition)) {
    wall.yielding = condition;
    return wall;
  }
  wall.data = piston != nullptr ? piston->velocity : pressure->pressure;
  wall.drive = piston != nullptr ? Boundary::Drive::velocity : Boundary::Drive::pressure;
  if (!wall.data) {
    refuse_boundary(name,
                    fmt::format("the {} on boundary '{}' has no data", name_of(condition), name));
  }
  return wall;
}

Boundary resolve_condition(const std::string& name, BoundaryId id,
                           const BoundaryCondition& condition, const Problem& problem,
                           const std::optional<Matrix>& mirror) {
  if (const auto* layer = std::get_if<Absorbing>(&condition)) {
    return absorbing_side(name, id, *layer, problem);
  }
  if (const auto wall = real_wall(name, condition, problem.equation, mirror)) {
    return *wall;
  }
  Boundary boundary;
  if (std::holds_alternative<Exact>(condition)) {
    if (!problem.exact) {
      refuse_boundary(name, fmt::format("boundary '{}' takes its data from the exact solution, "
                                        "but none is given",
                                        name));
    }
    boundary.data = problem.exact;
    boundary.is_exact = true;
  } else if (const auto* inflow = std::get_if<Inflow>(&condition)) {
    if (!inflow->state) {
      refuse_boundary(name, fmt::format("the inflow on boundary '{}' has no data", name));
    }
    boundary.data = inflow->state;
  } else if (std::holds_alternative<Open>(condition)) {
    return boundary;
  } else if (wall_sign(name, condition, problem.equation) > 0) {
    boundary.reflection = mirror;
    boundary.sealed = !mirror;
  } else {
    if (!mirror) {
      refuse_boundary(name, fmt::format("boundary '{}' cannot be soft: this equation has no "
                                        "reflected waves as acoustics has",
                                        name));
    }
    boundary.reflection = -*mirror;
  }
  return boundary;
}

} // namespace

Boundaries::Boundaries(const Mesh& mesh, const Problem& problem,
                       const std::optional<Matrix>& mirror)
    : by_id_(mesh.boundary_names().size()) {
  std::vector<BoundaryId> present;
  std::vector<std::string> names;
  for (const BoundaryId id : indices(BoundaryId(0), BoundaryId(by_id_.size()))) {
    if (mesh.boundary_length(id) > 0) {
      present.push_back(id);
      names.push_back(mesh.name(id));
    }
  }
  for (const auto& [name, condition] : problem.boundaries) {
    const auto sides = mesh.boundary_names().first(box_sides);
    if (const auto side = std::ranges::find(sides, name);
        side != sides.end() && mesh.grid().periodic[(side - sides.begin()) / 2]) {
      refuse_boundary(name, fmt::format("there is a condition on '{}', but the mesh has no such "
                                        "boundary: that side is periodic",
                                        name));
    }
    if (std::ranges::find(names, name) == names.end()) {
      refuse_boundary(
          name, fmt::format("there is a condition on '{}', but the mesh has no such "
                            "boundary; it has {}",
                            name, names.empty() ? "none" : fmt::to_string(fmt::join(names, ", "))));
    }
  }
  for (const BoundaryId id : present) {
    const std::string& name = mesh.name(id);
    const auto given = problem.boundaries.find(name);
    if (given == problem.boundaries.end() && !problem.default_boundary) {
      refuse_boundary(name,
                      fmt::format("boundary '{}' has no condition, and there is no default", name));
    }
    by_id_[id.value()] = resolve_condition(
        name, id, given != problem.boundaries.end() ? given->second : *problem.default_boundary,
        problem, mirror);
  }
  if (problem.incident && std::ranges::none_of(by_id_, [](const Boundary& side) {
        return side.absorbing.has_value();
      })) {
    throw ProblemError(ProblemError::Part::incident,
                       "an incident wave enters through absorbing sides, and there is none");
  }
}

std::vector<Face> sealed_faces(const Mesh& mesh, const Boundaries& boundaries) {
  return faces_on(mesh, [&](BoundaryId id) { return boundaries[id].sealed; });
}

std::vector<Face> faces_on(const Mesh& mesh, const std::function<bool(BoundaryId)>& chosen) {
  std::vector<Face> found;
  const auto ids = indices(BoundaryId(0), BoundaryId(mesh.boundary_names().size()));
  if (std::ranges::none_of(ids, chosen)) {
    return found;
  }
  const auto search = [&](CellId cell) {
    std::ranges::copy_if(mesh.faces(cell), std::back_inserter(found),
                         [&](const Face& face) { return face.boundary && chosen(*face.boundary); });
  };
  std::ranges::for_each(mesh.pieces(), search);
  const auto [columns, rows] = mesh.grid().cells;
  for (int row = 0; row < rows; ++row) {
    const bool on_box = row == 0 || row == rows - 1;
    for (const Run& run : mesh.runs(row)) {
      for (int column = run.begin; column < run.end;) {
        if (on_box || column == 0 || column == columns - 1) {
          search(run.first + (column - run.begin));
        }
        column = on_box ? column + 1 : std::max(column + 1, run.end - 1);
      }
    }
  }
  return found;
}

void refuse_unreflected_wall(const Mesh& mesh, const Face& face) {
  const std::string& name = mesh.name(*face.boundary);
  const Point place = face.midpoint();
  refuse_boundary(
      name,
      fmt::format("waves cross the wall '{}' near ({:.6g}, {:.6g}), and no change of the unknowns' "
                  "signs turns them round; make it open or an inflow",
                  name, place.x, place.y));
}

void refuse_crossed_wall(const Mesh& mesh, const Face& face, double normal_speed) {
  const std::string& name = mesh.name(*face.boundary);
  const Point place = face.midpoint();
  refuse_boundary(name,
                  fmt::format("the flow crosses the wall '{}', at speed {:.3g} near ({:.6g}, "
                              "{:.6g}); make the flow follow it, or make it open or an inflow",
                              name, normal_speed, place.x, place.y));
}

} // namespace kerf
