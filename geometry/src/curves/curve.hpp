#pragma once

#include <kerf/geometry/shape.hpp>

#include <span>

namespace kerf {

struct AffineMap {
  Vector x_axis{1, 0};
  Vector y_axis{0, 1};
  Point origin{};

  Vector operator()(Vector v) const { return v.x * x_axis + v.y * y_axis; }
  Point operator()(Point p) const;
};

struct StraightCurve {
  Point from;
  Point to;
};

/// Part of an ellipse: from + (cos t - 1) radial + (sin t) tangent, for t from 0 to `sweep`.
/// Without the centre in it, a nearly straight arc keeps its digits.
struct ArcCurve {
  Point from;
  Point to;
  Vector radial;
  Vector tangent;
  double sweep = 0;
  bool backwards = false; ///< It runs from `to` to `from`, through the very same points.
};

struct ControlPoint {
  Point point;
  double weight = 1; ///< Positive.
};

struct BezierCurve {
  std::vector<ControlPoint> controls;
};

using PlaneCurve = std::variant<StraightCurve, ArcCurve, BezierCurve, Circle>;

/// Each curve starts where the one before it ends, or a gap's width from there.
using CurvePath = std::vector<PlaneCurve>;

Point curve_start(const PlaneCurve& curve);
Point curve_end(const PlaneCurve& curve);
/// Whether all the numbers that make the curve are finite, and no larger than this.
bool is_within_reach(const PlaneCurve& curve, double reach);
void reverse_curve(PlaneCurve& curve);
void reverse_path(CurvePath& path);
PlaneCurve mapped_curve(const PlaneCurve& curve, const AffineMap& map);

/// The arc whose angle is 4 atan(bulge), anticlockwise if that is positive.
PlaneCurve bulged_curve(Point from, Point to, double bulge);

/// A rational B-spline as one curve per span. There are degree + 1 more knots than controls, in
/// rising order.
CurvePath spline_path(std::size_t degree, std::span<const double> knots,
                      std::span<const ControlPoint> controls);

Point arc_point(const ArcCurve& arc, double angle);

/// The parts of a curve before and after a share of its parameter.
std::pair<BezierCurve, BezierCurve> split_bezier(const BezierCurve& curve, double share);

/// The point that divides a → b at `share`, in homogeneous coordinates.
ControlPoint blend_controls(const ControlPoint& a, const ControlPoint& b, double share);

} // namespace kerf
