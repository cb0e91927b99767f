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
                               [](const auto& c) { return c.from; }},
                    curve);
}

Point curve_end(const PlaneCurve& curve) {
  return std::visit(CurveCases{[](const BezierCurve& c) { return c.controls.back().point; },
                               [](const Circle& c) { return circle_start(c); },
                               [](const auto& c) { return c.to; }},
                    curve);
}

void reverse_path(CurvePath& path) {
  const CurveCases reverse{[](StraightCurve& c) { std::swap(c.from, c.to); },
                           [](ArcCurve& c) {
                             const double cos = std::cos(c.sweep);
                             const double sin = std::sin(c.sweep);
                             c = {c.to, c.from, cos * c.radial + sin * c.tangent,
                                  sin * c.radial - cos * c.tangent, c.sweep};
                           },
                           [](BezierCurve& c) { std::ranges::reverse(c.controls); },
                           [](Circle& /*symmetric*/) {}};
  std::ranges::reverse(path);
  for (PlaneCurve& curve : path) {
    std::visit(reverse, curve);
  }
}

PlaneCurve mapped_curve(const PlaneCurve& curve, const AffineMap& map) {
  const CurveCases mapped{
      [&](const StraightCurve& c) -> PlaneCurve { return StraightCurve{map(c.from), map(c.to)}; },
      [&](const ArcCurve& c) -> PlaneCurve {
        return ArcCurve{map(c.from), map(c.to), map(c.radial), map(c.tangent), c.sweep};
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
