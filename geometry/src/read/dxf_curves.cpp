#include "dxf_curves.hpp"

#include "../curves/planar.hpp"
#include "words.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

constexpr int max_spline_degree = 11;

// Bits of group 70.
constexpr int polyline_is_closed = 1;
constexpr int polyline_is_3d = 8;
constexpr int polyline_is_mesh = 16 | 64;
constexpr int vertex_is_control_point = 16;

struct BulgedVertex {
  Point point;
  double bulge = 0;
};

double positive_group(const DxfRecord& entity, int code, std::string_view meaning) {
  const double value = entity.number(code);
  if (value <= 0) {
    throw entity.error(fmt::format("needs a positive {}, not {}", meaning, value));
  }
  return value;
}

CurvePath dxf_arc(const DxfRecord& entity) {
  const Circle circle{entity.point(10), positive_group(entity, 40, "radius")};
  const double start = entity.number(50);
  const double end = entity.number(51);
  const double turn = std::fmod(end - start, 360);
  if (std::abs(std::remainder(turn, 360)) < 1e-9) { // 152.2 + 360 is rounded
    return std::abs(end - start) < 180 ? CurvePath() : CurvePath{circle};
  }
  const auto at = [&](double degrees) {
    return AffineMap{{circle.radius, 0}, {0, circle.radius}, circle.center}(
        Point{} + unit_at_degrees(degrees));
  };
  const Vector radial = circle.radius * unit_at_degrees(start);
  return {ArcCurve{at(start), at(end), radial, turned_left(radial),
                   (turn < 0 ? turn + 360 : turn) * std::numbers::pi / 180}};
}

/// Its centre and axis are in world coordinates; seen from below, it runs the other way.
CurvePath dxf_ellipse(const DxfRecord& entity) {
  constexpr double full = 2 * std::numbers::pi;
  const Point center = entity.point(10);
  const Vector major = entity.point(11) - Point{};
  const double ratio = positive_group(entity, 40, "ratio of axes");
  const Vector minor = (is_mirrored(entity) ? -ratio : ratio) * turned_left(major);
  const auto radial = [&](double t) { return std::cos(t) * major + std::sin(t) * minor; };
  const double start = entity.number(41, 0);
  const double end = entity.number(42, full);
  if (std::abs(end - start) > full + 1e-3) {
    throw entity.error(fmt::format("runs from {} to {}, which are not radians", start, end));
  }
  if (start == end) {
    return {};
  }
  const bool whole = std::abs(end - start) > full - 1e-5; // 2π is often rounded
  return {ArcCurve{center + radial(start), center + radial(whole ? start : end), radial(start),
                   std::cos(start) * minor - std::sin(start) * major,
                   whole ? full : end - start + (end < start ? full : 0)}};
}

/// The points of groups 10 and 20 in turn, each with the group `extra` that follows it.
std::vector<BulgedVertex> listed_vertices(const DxfRecord& entity, int count_code, int extra) {
  std::vector<BulgedVertex> vertices;
  std::size_t ordinates = 0;
  for (const DxfGroup& group : entity.groups) {
    if (group.code == 10 && ordinates == vertices.size()) {
      vertices.push_back({{group.number(), 0}});
    } else if (group.code == 20 && ordinates + 1 == vertices.size()) {
      vertices[ordinates++].point.y = group.number();
    } else if (group.code == 10 || group.code == 20) {
      throw line_error(group.line, "a vertex lacks its x or its y");
    } else if (group.code == extra && !vertices.empty()) {
      vertices.back().bulge = group.number();
    }
  }
  const int stated = entity.integer(count_code, 0);
  if (ordinates != vertices.size() || (stated != 0 && stated != std::ssize(vertices))) {
    throw entity.error(fmt::format("should have {} points, but has {}",
                                   stated != 0 ? stated : std::ssize(vertices), ordinates));
  }
  return vertices;
}

CurvePath dxf_polyline(const DxfRecord& entity, std::span<const BulgedVertex> vertices) {
  CurvePath path;
  const bool closed = (entity.integer(70, 0) & polyline_is_closed) != 0;
  for (std::size_t k = 0; k + (closed ? 0 : 1) < vertices.size(); ++k) {
    const Point to = vertices[(k + 1) % vertices.size()].point;
    if (to != vertices[k].point) {
      path.push_back(bulged_curve(vertices[k].point, to, vertices[k].bulge));
    }
  }
  return path;
}

CurvePath dxf_old_polyline(const DxfRecord& entity, std::span<const DxfRecord> records) {
  std::vector<BulgedVertex> vertices;
  for (const DxfRecord& vertex : records) {
    if ((vertex.integer(70, 0) & vertex_is_control_point) == 0) {
      vertices.push_back({vertex.point(10), vertex.number(42, 0)});
    }
  }
  return dxf_polyline(entity, vertices);
}

std::vector<ControlPoint> spline_controls(const DxfRecord& entity) {
  std::vector<ControlPoint> controls;
  for (const BulgedVertex& vertex : listed_vertices(entity, 73, 0)) {
    controls.push_back({vertex.point});
  }
  if (controls.empty()) {
    throw entity.error("has no control points, and fit points alone do not fix a curve; save it "
                       "with control points, or as a polyline");
  }
  const std::vector<double> weights = entity.numbers(41);
  if (!weights.empty() && weights.size() != controls.size()) {
    throw entity.error(
        fmt::format("has {} weights for {} control points", weights.size(), controls.size()));
  }
  for (std::size_t k = 0; k < weights.size(); ++k) {
    if (weights[k] < 1e-6 || weights[k] > 1e6) {
      throw entity.error(fmt::format("needs weights from 1e-6 to 1e6, not {}", weights[k]));
    }
    controls[k].weight = weights[k];
  }
  return controls;
}

CurvePath dxf_spline(const DxfRecord& entity) {
  const std::vector<ControlPoint> controls = spline_controls(entity);
  const int stated_degree = entity.integer(71, 3);
  if (stated_degree < 1 || stated_degree > max_spline_degree) {
    throw entity.error(
        fmt::format("needs a degree from 1 to {}, not {}", max_spline_degree, stated_degree));
  }
  const auto degree = static_cast<std::size_t>(stated_degree);
  const std::vector<double> knots = entity.numbers(40);
  if (controls.size() <= degree || knots.size() != controls.size() + degree + 1) {
    throw entity.error(fmt::format("of degree {} cannot have {} control points and {} knots",
                                   degree, controls.size(), knots.size()));
  }
  if (!std::ranges::is_sorted(knots) || knots[degree] == knots[controls.size()]) {
    throw entity.error("needs knots that rise");
  }
  CurvePath path = spline_path(degree, knots, controls);
  for (std::size_t k = 1; k < path.size(); ++k) {
    const Point end = curve_end(path[k - 1]);
    const double scale = norm(end - Point{}) + norm(end - controls.front().point) +
                         norm(end - curve_start(path[k - 1]));
    if (norm(curve_start(path[k]) - end) > 1e-9 * scale) {
      throw entity.error("breaks off at " + point_text(end));
    }
  }
  return path;
}

void warn_of_height(const DxfRecord& entity, std::span<const DxfRecord> vertices,
                    const WarningSink& warn) {
  std::vector<double> heights =
      entity.type == "POLYLINE" ? std::vector<double>() : entity.numbers(30);
  if (entity.type == "LINE") {
    heights = {entity.number(30, 0), entity.number(31, 0)};
  }
  for (const DxfRecord& vertex : vertices) {
    heights.push_back(vertex.number(30, 0));
  }
  if (!heights.empty() && std::ranges::max(heights) - std::ranges::min(heights) > 1e-9) {
    warn(entity.error("is not level, and is taken as seen from above").what());
  }
}

void warn_of_width(const DxfRecord& entity, const WarningSink& warn) {
  if (std::ranges::any_of(entity.groups, [](const DxfGroup& group) {
        return (group.code == 40 || group.code == 41 || group.code == 43) && group.number() != 0;
      })) {
    warn(entity.error("has a width; its centre line is used").what());
  }
}

} // namespace

bool is_mirrored(const DxfRecord& entity) {
  const Vector tilt{entity.number(210, 0), entity.number(220, 0)};
  const double up = entity.number(230, 1);
  if (norm(tilt) > 1e-9 * std::abs(up)) {
    throw entity.error(fmt::format(
        "is not in the xy plane: its extrusion direction is ({}, {}, {})", tilt.x, tilt.y, up));
  }
  return up < 0;
}

std::optional<CurvePath> entity_curves(const DxfRecord& entity, std::span<const DxfRecord> vertices,
                                       const WarningSink& warn) {
  CurvePath path;
  bool own_coordinates = true;
  if (entity.type == "LINE") {
    path = {StraightCurve{entity.point(10), entity.point(11)}};
    own_coordinates = false;
  } else if (entity.type == "ELLIPSE") {
    path = dxf_ellipse(entity);
    own_coordinates = false;
  } else if (entity.type == "SPLINE") {
    path = dxf_spline(entity);
    own_coordinates = false;
  } else if (entity.type == "CIRCLE") {
    path = {Circle{entity.point(10), positive_group(entity, 40, "radius")}};
  } else if (entity.type == "ARC") {
    path = dxf_arc(entity);
  } else if (entity.type == "LWPOLYLINE") {
    path = dxf_polyline(entity, listed_vertices(entity, 90, 42));
    warn_of_width(entity, warn);
  } else if (entity.type == "POLYLINE" && (entity.integer(70, 0) & polyline_is_mesh) == 0) {
    path = dxf_old_polyline(entity, vertices);
    warn_of_width(entity, warn);
    own_coordinates = (entity.integer(70, 0) & polyline_is_3d) == 0;
  } else {
    return std::nullopt;
  }
  if (path.empty() && (entity.type == "ARC" || entity.type == "ELLIPSE")) {
    warn(entity.error("has equal angles, so it spans nothing and is skipped").what());
  }
  warn_of_height(entity, vertices, warn);
  if (own_coordinates && is_mirrored(entity)) {
    for (PlaneCurve& curve : path) {
      curve = mapped_curve(curve, {{-1, 0}, {0, 1}});
    }
  }
  return path;
}

} // namespace kerf
