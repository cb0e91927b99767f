#include <kerf/solver/resolution.hpp>

#include "media/boundaries.hpp"
#include "media/matter.hpp"
#include "media/placing.hpp"
#include "numerics/modes.hpp"
#include "observe/content.hpp"
#include "operator/bending.hpp"
#include "operator/dispersion.hpp"
#include "operator/time_step.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

constexpr double faithful = 0.01;
constexpr double hopeless = 0.25;

/// No wave runs across a grid of one row or column.
Vector spacing_to_analyse(const Mesh& mesh) {
  const auto [dx, dy] = mesh.spacing();
  const auto [columns, rows] = mesh.grid().cells;
  return {columns == 1 ? std::min(dx, dy) : dx, rows == 1 ? std::min(dx, dy) : dy};
}

bool is_uniform(const Problem& problem) {
  return problem.materials.empty() && !has_varying_property(problem);
}

/// The equation; among materials, sound as slow as their slowest waves; and in place of a varying
/// flow or a very large system, its fastest wave along the coarser axis.
ConstantSystem system_to_analyse(const Simulation& simulation) {
  const Problem& problem = simulation.problem();
  if (is_uniform(problem)) {
    const auto system = Matter(problem, {}).system({});
    if (system && system->size() * mode_count(max_degree) <= Stencil::most_unknowns_to_analyse) {
      return *system;
    }
  } else if (named_equation(problem.equation)) {
    return sound_system(simulation.setup().slowest_speed);
  }
  const Vector spacing = spacing_to_analyse(simulation.mesh());
  const Vector axis = spacing.x >= spacing.y ? Vector{1, 0} : Vector{0, 1};
  return constant_system(Advection{simulation.setup().slowest_speed * axis});
}

/// Those of some cell, to weigh the unknowns against each other.
Variables typical_variables(const Simulation& simulation) {
  const Matter matter(simulation.problem(), simulation.material(CellId(0)));
  const Point place = matter.is_graded() ? point_inside(simulation.mesh(), CellId(0)) : Point{};
  return matter.system(place).value_or(constant_system(Advection{})).variables;
}

/// Where nothing turns a wave round, it is gone once it has crossed the box.
double time_in_domain(const Simulation& simulation) {
  const Mesh& mesh = simulation.mesh();
  const Grid& grid = mesh.grid();
  const Boundaries boundaries(mesh, simulation.problem(), Matrix::Identity(1, 1));
  double open = 0;
  double all = 0;
  for (const BoundaryId id : indices(BoundaryId(0), BoundaryId(mesh.boundary_names().size()))) {
    open += boundaries[id].closed() ? 0 : mesh.boundary_length(id);
    all += mesh.boundary_length(id);
  }
  const double crossing = norm(grid.upper - grid.lower) / (is_uniform(simulation.problem())
                                                               ? simulation.setup().wave_speed
                                                               : simulation.setup().slowest_speed);
  const bool leaves = open > 0 && !grid.periodic[0] && !grid.periodic[1];
  return std::min(simulation.problem().end_time, leaves ? crossing * all / open : HUGE_VAL);
}

/// How many times finer than the resolution the demand is. That holds for the coarser axis.
double excess(const Demand& demand, const Resolution& resolution, Vector spacing) {
  const double per_cell =
      std::hypot(demand.wavenumber.x * spacing.x, demand.wavenumber.y * spacing.y);
  return std::max(demand.frequency / resolution.highest_frequency,
                  per_cell * resolution.shortest_wavelength / std::max(spacing.x, spacing.y));
}

/// What is carried both in open space and along any plate, on a grid that is so many times finer.
/// It is given in the units of the present grid, as if the problem had grown instead.
Resolution carried_by(const Simulation& simulation, const Dispersion& dispersion, int degree,
                      double duration, double tolerance, double finer = 1) {
  const Resolution open = dispersion.resolution(duration * finer, tolerance);
  std::optional<Plate> plate = simulation.setup().plate;
  if (!plate) {
    return open;
  }
  plate->thickness *= finer;
  const Vector spacing = spacing_to_analyse(simulation.mesh());
  const Resolution bending = bending_resolution(*plate, std::max(spacing.x, spacing.y), degree,
                                                duration * finer, tolerance);
  return {std::max(open.shortest_wavelength, bending.shortest_wavelength),
          std::min(open.highest_frequency, bending.highest_frequency),
          bending.highest_frequency < open.highest_frequency};
}

/// The lowest degree that would do on this grid, or else the grid for the highest.
std::string remedy(const Simulation& simulation, const Demand& demand, double duration) {
  const ConstantSystem system = system_to_analyse(simulation);
  const Vector spacing = spacing_to_analyse(simulation.mesh());
  for (int degree = std::min(simulation.scheme().degree + 1, max_degree);; ++degree) {
    const Dispersion dispersion(system, spacing, degree,
                                default_step(Stencil(system, spacing, degree), degree));
    const auto lack_at = [&](double finer) {
      return excess(demand, carried_by(simulation, dispersion, degree, duration, faithful, finer),
                    spacing);
    };
    double finer = lack_at(1);
    if (finer <= 1) {
      return fmt::format("degree {} would do on this grid", degree);
    }
    if (degree == max_degree) {
      // A finer grid has as many more cells to cross, and more of them across a plate.
      for (int round = 0; round < 12; ++round) {
        finer = std::sqrt(finer * lack_at(finer));
      }
      const auto [columns, rows] = simulation.mesh().grid().cells;
      return fmt::format("degree {} would do on {:.0f} x {:.0f} cells", degree,
                         std::ceil(1.02 * finer * columns), std::ceil(1.02 * finer * rows));
    }
  }
}

std::optional<Dispersion> dispersion_of(const Simulation& simulation) {
  if (simulation.setup().steps == 0 || simulation.setup().wave_speed == 0) {
    return std::nullopt;
  }
  return Dispersion(system_to_analyse(simulation), spacing_to_analyse(simulation.mesh()),
                    simulation.scheme().degree, simulation.setup().dt);
}

} // namespace

std::optional<Resolution> resolution_of(const Simulation& simulation) {
  const auto dispersion = dispersion_of(simulation);
  return dispersion ? std::optional(carried_by(simulation, *dispersion, simulation.scheme().degree,
                                               simulation.problem().end_time, faithful))
                    : std::nullopt;
}

std::optional<std::string> resolution_warning(const Simulation& simulation,
                                              std::span<const double> frequencies) {
  const auto dispersion = dispersion_of(simulation);
  if (!dispersion) {
    return std::nullopt;
  }
  std::vector<Demand> demands =
      demands_of(simulation.mesh(), simulation.problem(), typical_variables(simulation));
  for (const double frequency : frequencies) {
    demands.push_back({"the output", frequency});
  }
  const double duration = time_in_domain(simulation);
  const Vector spacing = spacing_to_analyse(simulation.mesh());
  const Resolution limit =
      carried_by(simulation, *dispersion, simulation.scheme().degree, duration, hopeless);
  const auto worst = std::ranges::max_element(
      demands, {}, [&](const Demand& demand) { return excess(demand, limit, spacing); });
  if (worst == demands.end() || excess(*worst, limit, spacing) <= 1) {
    return std::nullopt;
  }
  const Resolution carried = resolution_of(simulation).value();
  const std::string contrast =
      worst->frequency > 0
          ? fmt::format("frequencies of about {:.3g}, but this run carries only those up to {:.3g}",
                        worst->frequency, carried.highest_frequency)
          : fmt::format(
                "wavelengths of about {:.3g}, but this run carries only those down to {:.3g}",
                1 / norm(worst->wavenumber), carried.shortest_wavelength);
  return fmt::format("{} has {}{}, so the result cannot be trusted; {}", worst->what, contrast,
                     carried.by_bending ? " as the bending wave of a plate" : "",
                     remedy(simulation, *worst, duration));
}

std::optional<std::string> short_wave_warning(const Simulation& simulation,
                                              std::span<const double> frequencies) {
  constexpr double noticeable = 0.03;
  const auto* water = std::get_if<WaterWaves>(&simulation.problem().equation);
  const double speed = simulation.setup().wave_speed;
  if (water == nullptr || simulation.setup().steps == 0) {
    return std::nullopt;
  }
  double frequency = frequencies.empty() ? 0 : std::ranges::max(frequencies);
  for (const Demand& demand :
       frequencies.empty()
           ? demands_of(simulation.mesh(), simulation.problem(), typical_variables(simulation))
           : std::vector<Demand>()) {
    frequency = std::max({frequency, demand.frequency, speed * norm(demand.wavenumber)});
  }
  const double depth = speed * speed / water->gravity;
  const double long_wave =
      2 * std::numbers::pi * frequency / speed * depth; // kh, as the run has it
  double airy = long_wave;                              // the true kh
  for (int round = 0; round < 50 && airy > 0; ++round) {
    airy = long_wave * std::sqrt(airy / std::tanh(airy));
  }
  if (!(airy > (1 + noticeable) * long_wave)) {
    return std::nullopt;
  }
  return fmt::format(
      "water_waves is for waves that are long beside the depth, but at the frequency {:.3g} they "
      "are only {:.2g} times the greatest depth of {:.3g}. There they run {:.0f}% too fast; the "
      "equation holds to {:.0f}% below the frequency {:.3g}",
      frequency, 2 * std::numbers::pi / airy, depth, 100 * (airy / long_wave - 1), 100 * noticeable,
      std::sqrt(6 * noticeable) * speed / (2 * std::numbers::pi * depth));
}

bool radiates(const Equation& equation) {
  if (const auto* given = std::get_if<System>(&equation)) {
    const ConstantSystem system = constant_system(*given);
    return !system.commuting || system.mirror;
  }
  return named_equation(equation).has_value();
}

} // namespace kerf
