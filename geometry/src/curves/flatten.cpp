#include "flatten.hpp"

#include "circle.hpp"
#include "planar.hpp"
#include "vertex_limit.hpp"

namespace kerf {
namespace {

constexpr int max_bezier_halvings = 40;

double arc_chord_count(const ArcCurve& arc, double tolerance) {
  const double semi_major = 0.5 * (norm(arc.radial + turned_left(arc.tangent)) +
                                   norm(arc.radial - turned_left(arc.tangent)));
  // Two chords at the least, so that an arc and the line across it enclose something.
  const double widest = std::min(chord_angle(semi_major, tolerance), std::numbers::pi / 2);
  return 2 * std::max(1.0, std::ceil(arc.sweep / widest / 2));
}

/// With positive weights a curve stays in the hull of its controls, so this bounds its distance.
double control_distance(const BezierCurve& curve) {
  double distance = 0;
  for (const ControlPoint& control : curve.controls) {
    distance = std::max(distance, distance_to_segment(control.point, curve.controls.front().point,
                                                      curve.controls.back().point));
  }
  return distance;
}

void append_bezier(const BezierCurve& curve, double tolerance, int halvings, Ring& ring) {
  // As for arcs, anything curved is halved at least once.
  if (halvings == max_bezier_halvings ||
      control_distance(curve) <= (halvings == 0 ? 0 : tolerance)) {
    return;
  }
  const auto [left, right] = split_bezier(curve, 0.5);
  append_bezier(left, tolerance, halvings + 1, ring);
  check_vertex_estimate(static_cast<double>(ring.size() + 1));
  ring.push_back(right.controls.front().point);
  append_bezier(right, tolerance, halvings + 1, ring);
}

/// The same points whichever way the curve runs, so that loops which share it leave no gap.
void append_inner_points(const PlaneCurve& curve, double tolerance, Ring& ring) {
  const auto first = std::ssize(ring);
  bool backwards = false;
  if (const auto* arc = std::get_if<ArcCurve>(&curve)) {
    backwards = arc->backwards;
    const double chords = arc_chord_count(*arc, tolerance);
    for (int k = 1; k < chords; ++k) {
      ring.push_back(arc_point(*arc, arc->sweep * k / chords));
    }
  } else if (const auto* bezier = std::get_if<BezierCurve>(&curve)) {
    const BezierCurve reversed{{bezier->controls.rbegin(), bezier->controls.rend()}};
    const auto place = [](const ControlPoint& c) { return std::pair(c.point.x, c.point.y); };
    backwards =
        std::ranges::lexicographical_compare(reversed.controls, bezier->controls, {}, place, place);
    append_bezier(backwards ? reversed : *bezier, tolerance, 0, ring);
  }
  if (backwards) {
    std::reverse(ring.begin() + first, ring.end());
  }
}

void grow_by_bezier(Box& box, const BezierCurve& curve, int halvings) {
  const auto held = [&](const ControlPoint& control) { return box_holds(box, control.point); };
  if (std::ranges::all_of(curve.controls, held) || halvings == max_bezier_halvings ||
      control_distance(curve) <= 16 * round_off_in(box)) {
    return;
  }
  const auto [left, right] = split_bezier(curve, 0.5);
  grow_box(box, right.controls.front().point);
  grow_by_bezier(box, left, halvings + 1);
  grow_by_bezier(box, right, halvings + 1);
}

void grow_by_arc(Box& box, const ArcCurve& arc) {
  for (const double extreme :
       {std::atan2(arc.tangent.x, arc.radial.x), std::atan2(arc.tangent.y, arc.radial.y)}) {
    for (const double half_turns : {0, 1, 2}) {
      const double angle = extreme + half_turns * std::numbers::pi;
      if (angle > 0 && angle < arc.sweep) {
        grow_box(box, arc_point(arc, angle));
      }
    }
  }
}

} // namespace

Box path_bounds(const CurvePath& path) {
  Box box = empty_box;
  for (const PlaneCurve& curve : path) {
    if (const auto* circle = std::get_if<Circle>(&curve)) {
      return box_round(circle_ring(*circle, circle->radius));
    }
    grow_box(box, curve_start(curve));
    grow_box(box, curve_end(curve));
  }
  for (const PlaneCurve& curve : path) {
    if (const auto* arc = std::get_if<ArcCurve>(&curve)) {
      grow_by_arc(box, *arc);
    } else if (const auto* bezier = std::get_if<BezierCurve>(&curve)) {
      grow_by_bezier(box, *bezier, 0);
    }
  }
  return box;
}

Box paths_bounds(std::span<const DrawnPath> paths) {
  Box box = empty_box;
  for (const DrawnPath& path : paths) {
    grow_box(box, path_bounds(path.curves));
  }
  return box;
}

double flat_vertex_estimate(const CurvePath& path, double tolerance) {
  double count = 0;
  for (const PlaneCurve& curve : path) {
    if (const auto* circle = std::get_if<Circle>(&curve)) {
      count += circle_vertex_count(circle->radius, tolerance);
    } else if (const auto* arc = std::get_if<ArcCurve>(&curve)) {
      count += arc_chord_count(*arc, tolerance);
    } else if (const auto* bezier = std::get_if<BezierCurve>(&curve)) {
      count += 1 + 2 * std::sqrt(control_distance(*bezier) / tolerance); // halving can double it
    } else {
      ++count;
    }
  }
  return count;
}

Ring flatten_path(const CurvePath& path, double tolerance) {
  Ring ring;
  const PlaneCurve* before = &path.back();
  for (const PlaneCurve& curve : path) {
    if (const auto* circle = std::get_if<Circle>(&curve)) {
      return circle_ring(*circle, tolerance);
    }
    // A line's ends are as the file gives them, while an arc's are computed.
    const bool follows_line = std::holds_alternative<StraightCurve>(*before);
    ring.push_back(follows_line ? curve_end(*before) : curve_start(curve));
    append_inner_points(curve, tolerance, ring);
    before = &curve;
  }
  return ring;
}

std::vector<Ring> flatten_paths(std::span<const DrawnPath> paths, double tolerance) {
  double estimate = 0;
  for (const DrawnPath& path : paths) {
    estimate += flat_vertex_estimate(path.curves, tolerance);
  }
  check_vertex_estimate(estimate);
  std::vector<Ring> rings;
  rings.reserve(paths.size());
  for (const DrawnPath& path : paths) {
    rings.push_back(flatten_path(path.curves, tolerance));
  }
  return rings;
}

} // namespace kerf
