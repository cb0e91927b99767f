#include "flatten.hpp"

#include "circle.hpp"
#include "planar.hpp"
#include "vertex_limit.hpp"

namespace kerf {
namespace {

constexpr int max_bezier_halvings = 40;

Point arc_point(const ArcCurve& arc, double angle) {
  const double half_sine = std::sin(angle / 2);
  return arc.from + (std::sin(angle) * arc.tangent - 2 * half_sine * half_sine * arc.radial);
}

double arc_chord_count(const ArcCurve& arc, double tolerance) {
  const double semi_major = 0.5 * (norm(arc.radial + turned_left(arc.tangent)) +
                                   norm(arc.radial - turned_left(arc.tangent)));
  // Two chords at the least, so that an arc and the line across it enclose something.
  const double widest = std::min(chord_angle(semi_major, tolerance), std::numbers::pi / 2);
  return 2 * std::max(1.0, std::ceil(arc.sweep / widest / 2));
}

std::pair<BezierCurve, BezierCurve> bezier_halves(const BezierCurve& curve) {
  BezierCurve left = curve;
  BezierCurve right = curve;
  for (std::size_t step = 1; step < curve.controls.size(); ++step) {
    for (std::size_t k = 0; k + step < curve.controls.size(); ++k) {
      right.controls[k] = blend_controls(right.controls[k], right.controls[k + 1], 0.5);
    }
    left.controls[step] = right.controls.front();
  }
  return {std::move(left), std::move(right)};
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
  const auto [left, right] = bezier_halves(curve);
  append_bezier(left, tolerance, halvings + 1, ring);
  check_vertex_estimate(static_cast<double>(ring.size() + 1));
  ring.push_back(right.controls.front().point);
  append_bezier(right, tolerance, halvings + 1, ring);
}

void grow_by_bezier(Box& box, const BezierCurve& curve, int halvings) {
  const auto held = [&](const ControlPoint& control) { return box_holds(box, control.point); };
  if (std::ranges::all_of(curve.controls, held) || halvings == max_bezier_halvings ||
      control_distance(curve) <= 16 * round_off_in(box)) {
    return;
  }
  const auto [left, right] = bezier_halves(curve);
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
    if (const auto* arc = std::get_if<ArcCurve>(&curve)) {
      const double chords = arc_chord_count(*arc, tolerance);
      for (int k = 1; k < chords; ++k) {
        ring.push_back(arc_point(*arc, arc->sweep * k / chords));
      }
    } else if (const auto* bezier = std::get_if<BezierCurve>(&curve)) {
      append_bezier(*bezier, tolerance, 0, ring);
    }
    before = &curve;
  }
  return ring;
}

std::vector<Ring> flatten_paths(std::span<const CurvePath> paths, double tolerance) {
  double estimate = 0;
  for (const CurvePath& path : paths) {
    estimate += flat_vertex_estimate(path, tolerance);
  }
  check_vertex_estimate(estimate);
  std::vector<Ring> rings;
  rings.reserve(paths.size());
  for (const CurvePath& path : paths) {
    rings.push_back(flatten_path(path, tolerance));
  }
  return rings;
}

} // namespace kerf
