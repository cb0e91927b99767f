#include "specks.hpp"

#include "nodes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>

namespace kerf::detail {
namespace {

constexpr double largest_speck = 0.6; // radius; a larger body is cut up well enough by the grid
constexpr std::size_t most_per_cell = 4;

/// Half the widths of the rings. With these and six sectors, polynomials of degree 3 follow both
/// the logarithm round a soft body and the dipole round a rigid one. The rings end early, since the
/// mass that slowing adds to them would scatter too.
std::vector<double> ring_sizes(double radius) {
  constexpr double most_growth = 3;
  constexpr double least_growth = 1.6;
  const double first = 2 * radius;
  const double last = std::clamp(5.5 * radius, 0.11, 0.6);
  if (last < least_growth * first) {
    return {first};
  }
  const int gaps =
      static_cast<int>(std::ceil(std::log(last / first) / std::log(most_growth) - 1e-6));
  std::vector<double> sizes;
  for (int k = 0; k <= gaps; ++k) {
    sizes.push_back(first * std::pow(last / first, static_cast<double>(k) / gaps));
  }
  return sizes;
}

Speck speck_round(const Outlines& outlines, const PlacedRing& ring) {
  Point lower{HUGE_VAL, HUGE_VAL};
  Point upper{-HUGE_VAL, -HUGE_VAL};
  for (Id at = ring.begin; at < ring.end; ++at) {
    const Point point{outlines.points[at][0].get_d(), outlines.points[at][1].get_d()};
    lower = {std::min(lower.x, point.x), std::min(lower.y, point.y)};
    upper = {std::max(upper.x, point.x), std::max(upper.y, point.y)};
    if (std::max(upper.x - lower.x, upper.y - lower.y) > 2) { // no speck, whatever follows
      break;
    }
  }
  return {lower + 0.5 * (upper - lower), std::max(upper.x - lower.x, upper.y - lower.y) / 2};
}

} // namespace

bool Speck::covers(Point point) const {
  return std::max(std::abs(point.x - centre.x), std::abs(point.y - centre.y)) <= 1.001 * radius;
}

std::vector<Speck> find_specks(const Outlines& outlines, const Grid& grid, Specks which) {
  std::multimap<double, Speck, std::greater<>> by_size; // equals stay in the order of the shapes
  for (const PlacedRing& ring : outlines.rings) {
    const Role role = outlines.shapes[outlines.polygons[ring.polygon].shape].role;
    if (which == Specks::none || (role == Role::interface && which != Specks::all)) {
      continue;
    }
    const Speck speck = speck_round(outlines, ring);
    const auto [x, y] = speck.centre;
    const bool in_box = std::min({x, y, grid.cells[0] - x, grid.cells[1] - y}) > -speck.radius;
    if (in_box && speck.radius >= smallest_speck && speck.radius < largest_speck) {
      by_size.emplace(speck.radius, speck);
    }
  }
  std::map<std::pair<double, double>, std::vector<Speck>> by_cell;
  std::vector<Speck> specks;
  for (const auto& [radius, speck] : by_size) {
    std::vector<Speck>& near = by_cell[{std::floor(speck.centre.x), std::floor(speck.centre.y)}];
    const auto is_round_it = [&](const Speck& larger) { return larger.covers(speck.centre); };
    if (near.size() < most_per_cell && std::ranges::none_of(near, is_round_it)) {
      near.push_back(speck);
      specks.push_back(speck);
    }
  }
  return specks;
}

void add_web(Outlines& outlines, const Speck& speck) {
  // The corners of a hexagon of half width one. No side or diagonal lies along the grid.
  constexpr std::array<Vector, 6> corners{{{1.125, 0.25},
                                           {0.34375, 1.09375},
                                           {-0.78125, 0.84375},
                                           {-1.125, -0.25},
                                           {-0.34375, -1.09375},
                                           {0.78125, -0.84375}}};
  outlines.has_webs = true;
  const auto exact = [](Point point) { return ExactPoint{Rational(point.x), Rational(point.y)}; };
  std::vector<std::vector<ExactPoint>> rings;
  for (const double size : ring_sizes(speck.radius)) {
    auto& ring = rings.emplace_back();
    for (const Vector corner : corners) {
      ring.push_back(exact(speck.centre + size * corner));
    }
    add_split(outlines, ring);
  }
  for (std::size_t k = 0; k < corners.size(); k += 2) { // every other sector
    std::vector<ExactPoint> sector{exact(speck.centre)};
    for (const auto& ring : rings) {
      sector.push_back(ring[k]);
    }
    for (const auto& ring : std::views::reverse(rings)) {
      sector.push_back(ring[k + 1]);
    }
    add_split(outlines, sector);
  }
}

} // namespace kerf::detail
