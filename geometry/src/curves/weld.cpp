#include "weld.hpp"

#include "flatten.hpp"
#include "network.hpp"
#include "parts.hpp"
#include "planar.hpp"
#include "side.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

/// A stray entity far away must not widen it.
double welding_gap(std::span<const DrawnPath> paths) {
  double largest = 0;
  for (const DrawnPath& path : paths) {
    largest = std::max(largest, longer_side(path_bounds(path.curves)));
  }
  const Box box = paths_bounds(paths);
  return std::max({1e-6 * std::min(longer_side(box), largest), round_off_in(box), 1e-200});
}

/// A point of the route that is off the line which it replaces.
std::optional<Point> departure(const PlaneCurve& curve, const CurveNetwork::Route& route,
                               const CurveNetwork& network) {
  if (const auto* line = std::get_if<StraightCurve>(&curve)) {
    for (const CurveNetwork::Step step : route.steps) {
      for (const std::size_t node : {network.start(step), network.end(step)}) {
        if (side_of_line(line->from, line->to, network.nodes[node]) != 0) {
          return network.nodes[node];
        }
      }
    }
  }
  return std::nullopt;
}

void weld_together(std::span<DrawnPath> paths) {
  if (paths.size() < 2) {
    return;
  }
  const CurveNetwork network = curve_network(paths, welding_gap(paths));
  const auto is_shared = [&](const CurveNetwork::Route& route) {
    return std::ranges::any_of(route.steps,
                               [&](auto step) { return network.edges[step / 2].shared; });
  };
  std::vector<bool> welded(network.nodes.size());
  for (const CurveNetwork::Route& route : network.routes) {
    if (is_shared(route)) {
      welded[route.from] = welded[route.to] = true;
    }
  }
  auto route = network.routes.begin();
  for (DrawnPath& path : paths) {
    CurvePath curves;
    for (const PlaneCurve& curve : path.curves) {
      if (is_shared(*route)) {
        path.shares_curves = true;
        path.welded_at = path.welded_at ? path.welded_at : departure(curve, *route, network);
        for (const CurveNetwork::Step step : route->steps) {
          curves.push_back(network.curve(step));
        }
      } else {
        curves.push_back(
            with_ends(curve, welded[route->from] ? network.nodes[route->from] : curve_start(curve),
                      welded[route->to] ? network.nodes[route->to] : curve_end(curve)));
      }
      ++route;
    }
    path.curves = std::move(curves);
  }
}

} // namespace

double weld_paths(std::span<std::vector<DrawnPath>* const> groups) {
  std::vector<DrawnPath> paths;
  for (std::vector<DrawnPath>* group : groups) {
    std::ranges::move(*group, std::back_inserter(paths));
  }
  weld_together(paths);
  const double size = longer_side(paths_bounds(paths));
  auto next = paths.begin();
  for (std::vector<DrawnPath>* group : groups) {
    std::ranges::generate(*group, [&] { return std::move(*next++); });
  }
  return size;
}

void warn_of_welds(std::span<const DrawnPath> paths, const WarningSink& warn) {
  const auto is_moved = [](const DrawnPath& path) { return path.welded_at.has_value(); };
  if (const auto first = std::ranges::find_if(paths, is_moved); first != paths.end()) {
    warn(fmt::format(
        "{}: edges that overlap or part by a rounding error near {} are made one ({} in all)",
        first->place(), point_text(*first->welded_at), std::ranges::count_if(paths, is_moved)));
  }
}

} // namespace kerf
