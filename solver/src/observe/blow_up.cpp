#include "observe/blow_up.hpp"

#include "observe/energy_watch.hpp"
#include "stabilize/neighbours.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

std::string likely_cause(const Discretization& discretization, CellId cell) {
  const Stabilization stabilization = discretization.scheme.stabilization;
  if (stabilization == Stabilization::dod) {
    return discretization.scheme.degree == 0
               ? "The data is too large for double precision."
               : fmt::format("The cfl of {} is too large for the cells there; lower it.",
                             discretization.time.cfl);
  }
  const CellId smallest = first_by_area(discretization.mesh, cell, std::less());
  const Point place = discretization.mesh.centroid(smallest);
  return fmt::format("The cause is the small cell at ({:.6g}, {:.6g}), which has {:.3g} of a whole "
                     "cell's area and is too small for this time step {}. Use the "
                     "stabilization dod.",
                     place.x, place.y, discretization.mesh.fraction(smallest),
                     stabilization == Stabilization::none ? "without stabilization"
                                                          : "with dod-paper");
}

} // namespace

double blow_up_limit(const Discretization& discretization, double data_scale, double time) {
  constexpr double largest = std::numeric_limits<double>::max();
  const bool stabilized = discretization.scheme.stabilization == Stabilization::dod;
  if (stabilized && (discretization.scheme.degree == 0 ||
                     EnergyWatch::suits(discretization))) { // only overflow is left
    return largest;
  }
  const double growth = (stabilized ? 1e4 : 1e3) * std::exp(discretization.time.compression * time);
  return std::min(largest, growth * data_scale);
}

RunError blow_up_error(const Discretization& discretization, std::int64_t step, CellId cell,
                       double size) {
  const Point place = discretization.mesh.centroid(cell);
  return RunError(
      fmt::format("the solution blew up in step {} of {}: it {} at ({:.6g}, {:.6g}). {}", step,
                  discretization.time.steps,
                  std::isfinite(size) ? fmt::format("reached {:.3g}", size) : "is no longer finite",
                  place.x, place.y, likely_cause(discretization, cell)));
}

} // namespace kerf
