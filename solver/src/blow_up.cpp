#include "blow_up.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

std::string likely_cause(const Discretization& parts, CellId cell) {
  const Stabilization stabilization = parts.scheme.stabilization;
  if (stabilization == Stabilization::dod) {
    return parts.scheme.degree == 0
               ? "The data is too large for double precision."
               : fmt::format("The cfl of {} is too large for the cells there; lower it.",
                             parts.time.cfl);
  }
  CellId smallest = cell;
  for (const Face& face : parts.mesh.faces(cell)) {
    if (face.outer && parts.mesh.area(*face.outer) < parts.mesh.area(smallest)) {
      smallest = *face.outer;
    }
  }
  const Point place = parts.mesh.centroid(smallest);
  return fmt::format("The cause is the small cell at ({:.6g}, {:.6g}), which has {:.3g} of a whole "
                     "cell's area and is too small for this time step {}. Use the "
                     "stabilization dod.",
                     place.x, place.y, parts.mesh.fraction(smallest),
                     stabilization == Stabilization::none ? "without stabilization"
                                                          : "with dod-paper");
}

} // namespace

double blow_up_limit(const Discretization& parts, double data_scale, double time) {
  constexpr double largest = std::numeric_limits<double>::max();
  const bool stabilized = parts.scheme.stabilization == Stabilization::dod;
  if (stabilized && parts.scheme.degree == 0) { // stable on every mesh, so only overflow is left
    return largest;
  }
  const double growth = (stabilized ? 1e4 : 1e3) * std::exp(parts.time.compression * time);
  return std::min(largest, growth * data_scale);
}

RunError blow_up_error(const Discretization& parts, std::int64_t step, CellId cell, double size) {
  const Point place = parts.mesh.centroid(cell);
  return RunError(
      fmt::format("the solution blew up in step {} of {}: it {} at ({:.6g}, {:.6g}). {}", step,
                  parts.time.steps,
                  std::isfinite(size) ? fmt::format("reached {:.3g}", size) : "is no longer finite",
                  place.x, place.y, likely_cause(parts, cell)));
}

} // namespace kerf
