#pragma once

#include "drawn_path.hpp"

namespace kerf {

/// The paths of a drawing as a graph. Each curve is split where another ends on it, and pieces that
/// coincide are one edge. Curves that merely cross have no node there.
struct CurveNetwork {
  struct Edge {
    PlaneCurve curve;
    std::size_t from = 0;
    std::size_t to = 0;
    std::size_t path = 0; ///< The first that runs along it.
    bool shared = false;  ///< Another does too.
  };

  /// An edge in one direction: twice its position, and one more for the way back.
  using Step = std::size_t;

  /// What became of one curve. It has no steps if it is shorter than the gap.
  struct Route {
    std::size_t from = 0;
    std::size_t to = 0;
    std::vector<Step> steps{};
  };

  std::vector<Point> nodes;
  std::vector<Edge> edges;
  std::vector<Route> routes; ///< For the curves of all paths in turn.

  [[nodiscard]] std::size_t start(Step step) const {
    return step % 2 == 0 ? edges[step / 2].from : edges[step / 2].to;
  }
  [[nodiscard]] std::size_t end(Step step) const { return start(step ^ 1U); }
  [[nodiscard]] PlaneCurve curve(Step step) const;
};

/// What is within `gap` coincides.
CurveNetwork curve_network(std::span<const DrawnPath> paths, double gap);

} // namespace kerf
