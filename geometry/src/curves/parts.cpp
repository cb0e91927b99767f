#include "parts.hpp"

#include "planar.hpp"

namespace kerf {
namespace {

/// Of an arc or a circle.
ArcCurve as_arc(const PlaneCurve& curve) {
  if (const auto* circle = std::get_if<Circle>(&curve)) {
    const Point start = circle->center + Vector{circle->radius, 0};
    return {start, start, {circle->radius, 0}, {0, circle->radius}, 2 * std::numbers::pi};
  }
  return std::get<ArcCurve>(curve);
}

} // namespace

Point curve_point(const PlaneCurve& curve, double share) {
  if (const auto* line = std::get_if<StraightCurve>(&curve)) {
    return share == 1 ? line->to : line->from + share * (line->to - line->from);
  }
  if (const auto* bezier = std::get_if<BezierCurve>(&curve)) {
    return split_bezier(*bezier, share).second.controls.front().point;
  }
  const ArcCurve arc = as_arc(curve);
  return arc_point(arc, arc.sweep * (arc.backwards ? 1 - share : share));
}

PlaneCurve curve_part(const PlaneCurve& curve, double first, double last) {
  if (first == 0 && last == 1) {
    return curve;
  }
  if (std::holds_alternative<StraightCurve>(curve)) {
    return StraightCurve{curve_point(curve, first), curve_point(curve, last)};
  }
  if (const auto* bezier = std::get_if<BezierCurve>(&curve)) {
    return split_bezier(split_bezier(*bezier, last).first, last > 0 ? first / last : 0).second;
  }
  const ArcCurve arc = as_arc(curve);
  const double start = arc.sweep * (arc.backwards ? 1 - last : first);
  const double sweep = arc.sweep * (last - first);
  return ArcCurve{arc_point(arc, start),
                  arc_point(arc, start + sweep),
                  std::cos(start) * arc.radial + std::sin(start) * arc.tangent,
                  std::cos(start) * arc.tangent - std::sin(start) * arc.radial,
                  sweep,
                  arc.backwards};
}

PlaneCurve with_ends(PlaneCurve curve, Point start, Point end) {
  if (auto* line = std::get_if<StraightCurve>(&curve)) {
    *line = {start, end};
  } else if (auto* bezier = std::get_if<BezierCurve>(&curve)) {
    bezier->controls.front().point = start;
    bezier->controls.back().point = end;
  } else if (auto* arc = std::get_if<ArcCurve>(&curve)) {
    arc->from = arc->backwards ? end : start;
    arc->to = arc->backwards ? start : end;
  }
  return curve;
}

double nearest_share(const PlaneCurve& curve, Point point, double first, double last) {
  if (const auto* line = std::get_if<StraightCurve>(&curve)) {
    const Vector along = line->to - line->from;
    const double squared = dot(along, along);
    return squared > 0 ? std::clamp(dot(point - line->from, along) / squared, first, last) : first;
  }
  // The secant method, on the foot of the perpendicular.
  const double step = 1e-3 * (last - first);
  double share = (first + last) / 2;
  for (int round = 0; round < 6; ++round) {
    const Point here = curve_point(curve, share);
    const double other = share + step <= last ? step : -step;
    const Vector along = curve_point(curve, share + other) - here;
    if (const double squared = dot(along, along); squared > 0) {
      share = std::clamp(share + other * (dot(point - here, along) / squared), first, last);
    }
  }
  return share;
}

} // namespace kerf
