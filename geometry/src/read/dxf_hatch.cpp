#include "dxf_hatch.hpp"

#include "../curves/planar.hpp"
#include "dxf_curves.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <deque>

// Each edge is respelled as the entity of its kind, and read as that.

namespace kerf {
namespace {

using DxfGroups = std::span<const DxfGroup>;

// Bits of group 92.
constexpr int boundary_is_external = 1;
constexpr int boundary_is_polyline = 2;
constexpr int boundary_is_text_box = 8;
constexpr int boundary_is_outermost = 16;

/// The runs that start with a group of this code.
std::vector<DxfGroups> runs_from(DxfGroups groups, int code) {
  std::vector<DxfGroups> runs;
  for (auto at = std::ranges::find(groups, code, &DxfGroup::code); at != groups.end();) {
    const auto next = std::ranges::find(at + 1, groups.end(), code, &DxfGroup::code);
    runs.emplace_back(at, next);
    at = next;
  }
  return runs;
}

class HatchReader {
public:
  HatchReader(const DxfRecord& hatch, const WarningSink& warn) : hatch_(hatch), warn_(warn) {}

  std::vector<CurvePath> read() && {
    const int style = hatch_.integer(75, 0);
    const DxfGroups groups(hatch_.groups.begin(),
                           std::ranges::find(hatch_.groups, 75, &DxfGroup::code));
    const std::vector<DxfGroups> boundaries = runs_from(groups, 92);
    for (const DxfGroups boundary : boundaries) {
      const int flags = record("HATCH", boundary).integer(92, 0);
      const int drawn =
          style == 2 ? boundary_is_external : boundary_is_external | boundary_is_outermost;
      const bool is_inner_island =
          style != 0 && (flags & drawn) == 0 && boundary.data() != boundaries.front().data();
      if ((flags & boundary_is_text_box) != 0 || is_inner_island) {
        continue;
      }
      if ((flags & boundary_is_polyline) != 0) {
        DxfRecord polyline = record("LWPOLYLINE", boundary);
        set(polyline, 70, 1);
        add(polyline);
      } else {
        std::ranges::for_each(runs_from(boundary, 72), [this](DxfGroups edge) { add_edge(edge); });
      }
    }
    if (is_mirrored(hatch_)) {
      for (CurvePath& edge : edges_) {
        for (PlaneCurve& curve : edge) {
          curve = mapped_curve(curve, {{-1, 0}, {0, 1}});
        }
      }
    }
    return std::move(edges_);
  }

private:
  static DxfRecord record(std::string type, DxfGroups groups) {
    return {std::move(type), groups.front().line, {groups.begin(), groups.end()}};
  }

  void set(DxfRecord& entity, int code, double value) {
    std::erase_if(entity.groups, [&](const DxfGroup& group) { return group.code == code; });
    entity.groups.push_back({code, values_.emplace_back(fmt::format("{}", value)), entity.line});
  }

  void add(const DxfRecord& entity) {
    if (CurvePath path = entity_curves(entity, {}, warn_).value(); !path.empty()) {
      edges_.push_back(std::move(path));
    }
  }

  /// Anticlockwise. A clockwise edge counts its angles clockwise too.
  static std::pair<double, double> edge_angles(const DxfRecord& edge) {
    return edge.integer(73, 1) != 0 ? std::pair(edge.number(50), edge.number(51))
                                    : std::pair(-edge.number(51), -edge.number(50));
  }

  void add_edge(DxfGroups groups) {
    DxfRecord edge = record("LINE", groups);
    const int type = edge.integer(72, 0);
    if (type == 2) {
      edge.type = "ARC";
      const auto [start, end] = edge_angles(edge);
      set(edge, 50, start);
      set(edge, 51, end);
    } else if (type == 3) {
      edge.type = "ELLIPSE";
      const auto [start, end] = edge_angles(edge);
      const auto parameter = [&](double degrees) {
        const Vector ray = unit_at_degrees(degrees);
        return std::atan2(ray.y, edge.number(40) * ray.x);
      };
      const bool whole = std::abs(end - start) > 360 - 1e-9;
      set(edge, 41, whole ? 0 : parameter(start));
      set(edge, 42, whole ? 2 * std::numbers::pi : parameter(end));
    } else if (type == 4) {
      edge.type = "SPLINE";
      set(edge, 71, edge.integer(94, 3));
      set(edge, 73, edge.integer(96, 0));
      for (DxfGroup& group : edge.groups) {
        group.code = group.code == 42 ? 41 : group.code; // the weights
      }
    } else if (type != 1) {
      throw hatch_.error(fmt::format("has an edge of the unknown type {}", type));
    }
    add(edge);
  }

  const DxfRecord& hatch_;
  const WarningSink& warn_;
  std::deque<std::string> values_;
  std::vector<CurvePath> edges_;
};

} // namespace

std::vector<CurvePath> hatch_edges(const DxfRecord& hatch, const WarningSink& warn) {
  return HatchReader(hatch, warn).read();
}

} // namespace kerf
