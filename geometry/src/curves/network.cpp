#include "network.hpp"

#include "clusters.hpp"
#include "edge_tree.hpp"
#include "parts.hpp"
#include "vertex_limit.hpp"

namespace kerf {
namespace {

/// Merges the ends of the curves into nodes, and starts a route for each curve.
CurveNetwork network_of_ends(std::span<const DrawnPath> paths, double gap) {
  std::vector<const PlaneCurve*> curves;
  for (const DrawnPath& path : paths) {
    for (const PlaneCurve& curve : path.curves) {
      curves.push_back(&curve);
    }
  }
  // Lines lead, since their ends are as the file gives them.
  std::vector<std::size_t> order(curves.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t k) {
    return std::pair(!std::holds_alternative<StraightCurve>(*curves[k]), k);
  });
  std::vector<Point> ends;
  for (const std::size_t k : order) {
    ends.insert(ends.end(), {curve_start(*curves[k]), curve_end(*curves[k])});
  }
  CurveNetwork network;
  network.routes.resize(curves.size());
  std::vector<std::size_t> nodes = cluster_points(ends, gap);
  for (std::size_t end = 0; end < ends.size(); ++end) {
    if (nodes[end] == end) {
      nodes[end] = network.nodes.size();
      network.nodes.push_back(ends[end]);
    } else {
      nodes[end] = nodes[nodes[end]];
    }
    CurveNetwork::Route& route = network.routes[order[end / 2]];
    (end % 2 == 0 ? route.from : route.to) = nodes[end];
  }
  return network;
}

class NetworkBuilder {
public:
  NetworkBuilder(std::span<const DrawnPath> paths, double gap)
      : gap_(gap), network_(network_of_ends(paths, gap)), tree_(network_.nodes) {
    auto route = network_.routes.begin();
    for (std::size_t path = 0; path < paths.size(); ++path) {
      for (const PlaneCurve& curve : paths[path].curves) {
        add_curve(curve, path, *route++);
      }
    }
  }

  CurveNetwork take() && { return std::move(network_); }

private:
  /// A share of a curve, and the node there.
  using Stop = std::pair<double, std::size_t>;

  [[nodiscard]] std::vector<Stop> stops_on(const PlaneCurve& curve,
                                           const CurveNetwork::Route& route) const {
    std::map<std::size_t, std::pair<double, double>> nearest; // node to distance and share
    const int steps = search_steps(curve);
    LoopEdge chord{{}, curve_start(curve)};
    for (int step = 0; step < steps; ++step) {
      const double first = static_cast<double>(step) / steps;
      const double last = static_cast<double>(step + 1) / steps;
      chord = {chord.to, curve_point(curve, last)};
      const double reach = gap_ + (steps > 1 ? 0.25 * norm(chord.to - chord.from) : 0);
      tree_.search(chord.box(reach), [&](const LoopEdge& node) {
        if (node.position == route.from || node.position == route.to ||
            chord.distance(node.from) > reach) {
          return;
        }
        const double share = nearest_share(curve, node.from, first, last);
        const std::pair found(norm(curve_point(curve, share) - node.from), share);
        if (found.first <= gap_) {
          auto& best = nearest.emplace(node.position, found).first->second;
          best = std::min(best, found);
        }
      });
    }
    std::vector<Stop> stops{{0, route.from}};
    for (const auto& [node, found] : nearest) {
      stops.emplace_back(found.second, node);
    }
    std::sort(stops.begin() + 1, stops.end());
    stops.emplace_back(1, route.to);
    return stops;
  }

  void add_curve(const PlaneCurve& curve, std::size_t path, CurveNetwork::Route& route) {
    const std::vector<Stop> stops = stops_on(curve, route);
    check_point_count(pieces_ += stops.size() - 1);
    for (std::size_t k = 1; k < stops.size(); ++k) {
      const auto [first, from] = stops[k - 1];
      const auto [last, to] = stops[k];
      PlaneCurve piece =
          with_ends(curve_part(curve, first, last), network_.nodes[from], network_.nodes[to]);
      if (from != to || norm(curve_point(piece, 0.5) - network_.nodes[from]) > 2 * gap_) {
        route.steps.push_back(step_along({std::move(piece), from, to, path}));
      }
    }
  }

  CurveNetwork::Step step_along(CurveNetwork::Edge piece) {
    std::vector<CurveNetwork::Step>& known = between_[std::minmax(piece.from, piece.to)];
    for (const CurveNetwork::Step step : known) {
      CurveNetwork::Edge& edge = network_.edges[step / 2];
      const auto coincides = [&](double share) {
        return norm(curve_point(piece.curve, share) -
                    curve_point(edge.curve, step % 2 == 0 ? share : 1 - share)) <= 2 * gap_;
      };
      if (network_.start(step) == piece.from &&
          std::ranges::all_of(std::array{0.25, 0.5, 0.75}, coincides)) {
        edge.shared = edge.shared || edge.path != piece.path;
        return step;
      }
    }
    const CurveNetwork::Step step = 2 * network_.edges.size();
    network_.edges.push_back(std::move(piece));
    if (known.size() < 16) { // keeps the search linear
      known.insert(known.end(), {step, step + 1});
    }
    return step;
  }

  double gap_;
  CurveNetwork network_;
  LoopEdgeTree tree_;
  std::map<std::pair<std::size_t, std::size_t>, std::vector<CurveNetwork::Step>> between_;
  std::size_t pieces_ = 0;
};

} // namespace

PlaneCurve CurveNetwork::curve(Step step) const {
  PlaneCurve along = edges[step / 2].curve;
  if (step % 2 == 1) {
    reverse_curve(along);
  }
  return along;
}

CurveNetwork curve_network(std::span<const DrawnPath> paths, double gap) {
  return NetworkBuilder(paths, gap).take();
}

} // namespace kerf
