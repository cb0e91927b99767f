#include "curve.hpp"

#include "circle.hpp"
#include "planar.hpp"

namespace kerf {
namespace {

template <class... Cases> struct CurveCases : Cases... {
  using Cases::operator()...;
};
template <class... Cases> CurveCases(Cases...) -> CurveCases<Cases...>;

Point circle_start(const Circle& circle) { return circle.center + Vector{circle.radius, 0}; }

/// The polar form of a span: de Boor's algorithm with the span's end for `at_end` of its steps.
ControlPoint span_blossom(std::span<const double> knots, std::span<const ControlPoint> controls,
                          std::size_t at_end) {
  const std::size_t degree = controls.size() - 1;
  std::vector<ControlPoint> points(controls.begin(), controls.end());
  for (std::size_t step = 1; step <= degree; ++step) {
    const double at = knots[step <= at_end ? degree + 1 : degree];
    for (std::size_t k = degree; k >= step; --k) {
      const double share = (at - knots[k]) / (knots[k + degree + 1 - step] - knots[k]);
      points[k] = blend_controls(points[k - 1], points[k], share);
    }
  }
  return points.back();
}

} // namespace

Point AffineMap::operator()(Point p) const {
  const Vector offset = (*this)(p - Point{});
  return {decimal_sum(origin.x, offset.x), decimal_sum(origin.y, offset.y)};
}

ControlPoint blend_controls(const ControlPoint& a, const ControlPoint& b, double share) {
  if (share == 1) {
    return b;
  }
  const double weight = (1 - share) * a.weight + share * b.weight;
  return {a.point + (share * b.weight / weight) * (b.point - a.point), weight};
}

Point curve_start(const PlaneCurve& curve) {
  return std::visit(CurveCases{[](const BezierCurve& c) { return c.controls.front().point; },
                               [](const Circle& c) { return circle_start(c); },
                               [](const ArcCurve& c) { return c.backwards ? c.to : c.from; },
                               [](const StraightCurve& c) { return c.from; }},
                    curve);
}

Point curve_end(const PlaneCurve& curve) {
  return std::visit(CurveCases{[](const BezierCurve& c) { return c.controls.back().point; },
                               [](const Circle& c) { return circle_start(c); },
                               [](const ArcCurve& c) { return c.backwards ? c.from : c.to; },
                               [](const StraightCurve& c) { return c.to; }},
                    curve);
}

bool is_within_reach(const PlaneCurve& curve, double reach) {
  const auto fits = [&](auto... pairs) {
    return ((std::abs(pairs.x) <= reach && std::abs(pairs.y) <= reach) && ...);
  };
  return std::visit(
      CurveCases{[&](const StraightCurve& c) { return fits(c.from, c.to); },
                 [&](const ArcCurve& c) { return fits(c.from, c.to, c.radial, c.tangent); },
                 [&](const BezierCurve& c) {
                   return std::ranges::all_of(c.controls, fits, &ControlPoint::point);
                 },
                 [&](const Circle& c) { return fits(c.center, Vector{c.radius, 0}); }},
      curve);
}

void reverse_curve(PlaneCurve& curve) {
  std::visit(CurveCases{[](StraightCurve& c) { std::swap(c.from, c.to); },
                        [](ArcCurve& c) { c.backwards = !c.backwards; },
                        [](BezierCurve& c) { std::ranges::reverse(c.controls); },
                        [](Circle& /*symmetric*/) {}},
             curve);
}

void reverse_path(CurvePath& path) {
  std::ranges::reverse(path);
  std::ranges::for_each(path, reverse_curve);
}

Point arc_point(const ArcCurve& arc, double angle) {
  const double half_sine = std::sin(angle / 2);
  return arc.from + (std::sin(angle) * arc.tangent - 2 * half_sine * half_sine * arc.radial);
}

std::pair<BezierCurve, BezierCurve> split_bezier(const BezierCurve& curve, double share) {
  BezierCurve left = curve;
  BezierCurve right = curve;
  for (std::size_t step = 1; step < curve.controls.size(); ++step) {
    for (std::size_t k = 0; k + step < curve.controls.size(); ++k) {
      right.controls[k] = blend_controls(right.controls[k], right.controls[k + 1], share);
    }
    left.controls[step] = right.controls.front();
  }
  return {std::move(left), std::move(right)};
}

PlaneCurve mapped_curve(const PlaneCurve& curve, const AffineMap& map) {
  const CurveCases mapped{
      [&](const StraightCurve& c) -> PlaneCurve { return StraightCurve{map(c.from), map(c.to)}; },
      [&](const ArcCurve& c) -> PlaneCurve {
        return ArcCurve{map(c.from),    map(c.to), map(c.radial),
                        map(c.tangent), c.sweep,   c.backwards};
      },
      [&](BezierCurve c) -> PlaneCurve {
        for (ControlPoint& control : c.controls) {
          control.point = map(control.point);
        }
        return c;
      },
      [&](const Circle& c) -> PlaneCurve {
        if (map.y_axis == turned_left(map.x_axis) || map.y_axis == -turned_left(map.x_axis)) {
          return Circle{map(c.center), c.radius * norm(map.x_axis)};
        }
        const Point start = map(circle_start(c));
        return ArcCurve{start, start, c.radius * map.x_axis, c.radius * map.y_axis,
                        2 * std::numbers::pi};
      }};
  return std::visit(mapped, curve);
}

PlaneCurve bulged_curve(Point from, Point to, double bulge) {
  if (std::abs(bulge) < 1e-15 || from == to) { // the arc is within round-off of its chord
    return StraightCurve{from, to};
  }
  const Vector chord = to - from;
  const Vector radial = -0.5 * chord - 0.25 * (1 / bulge - bulge) * turned_left(chord);
  return ArcCurve{from, to, radial, (bulge > 0 ? 1 : -1) * turned_left(radial),
                  4 * std::atan(std::abs(bulge))};
}

CurvePath spline_path(std::size_t degree, std::span<const double> knots,
                      std::span<const ControlPoint> controls) {
  CurvePath path;
  for (std::size_t first = 0; first + degree < controls.size(); ++first) {
    if (knots[first + degree] == knots[first + degree + 1]) {
      continue;
    }
    BezierCurve span;
    for (std::size_t k = 0; k <= degree; ++k) {
      span.controls.push_back(
          span_blossom(knots.subspan(first), controls.subspan(first, degree + 1), k));
    }
    path.emplace_back(std::move(span));
  }
  return path;
}

} // namespace kerf
