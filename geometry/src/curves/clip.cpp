#include "clip.hpp"

#include "drawing.hpp"
#include "edge_tree.hpp"
#include "flatten.hpp"
#include "parts.hpp"

namespace kerf {
namespace {

class PathClipper {
public:
  explicit PathClipper(const Ring& window)
      : window_(window), border_(std::span(&window, 1)),
        margin_(std::max(1e-9 * longer_side(box_round(window)), 1e-100)) {}

  /// Of one layer.
  void clip(const std::vector<DrawnPath>& paths, std::vector<DrawnPath>& kept) {
    stops_.assign(window_.size(), {});
    for (const DrawnPath& path : paths) {
      CurvePath inside;
      bool whole = true;
      for (const PlaneCurve& curve : path.curves) {
        whole = append_inner_parts(curve, inside) && whole;
      }
      if (whole) {
        kept.push_back(path);
        continue;
      }
      for (PlaneCurve& part : inside) {
        kept.push_back({{std::move(part)}, path.line, path.layer});
      }
    }
    close_along_border(paths, kept);
  }

private:
  [[nodiscard]] bool is_inside(Point point) const {
    return !border_.passes_near(point, margin_) && !border_.windings(point).empty();
  }

  /// Returns whether all of the curve is inside.
  bool append_inner_parts(const PlaneCurve& curve, CurvePath& inside) {
    std::vector<std::pair<double, Point>> cuts{{0, curve_start(curve)}, {1, curve_end(curve)}};
    const int steps = search_steps(curve) == 1 ? 1 : 512;
    for (int step = 0; step < steps; ++step) {
      const double first = static_cast<double>(step) / steps;
      const double last = static_cast<double>(step + 1) / steps;
      const LoopEdge chord{curve_point(curve, first), curve_point(curve, last)};
      border_.search(chord.box(margin_), [&](const LoopEdge& side) {
        const Vector along = side.to - side.from;
        const auto is_left = [&](double share) {
          return cross(along, curve_point(curve, share) - side.from) > 0;
        };
        for (const double share :
             {first, last,
              is_left(first) == is_left(last) ? last : changing_share(first, last, is_left)}) {
          if (Point point = curve_point(curve, share); side.distance(point) <= margin_) {
            point = {along.x == 0 ? side.from.x : point.x, along.y == 0 ? side.from.y : point.y};
            cuts.emplace_back(share, point);
            stops_[side.position].push_back(point);
          }
        }
      });
    }
    std::ranges::sort(cuts, {}, &std::pair<double, Point>::first);
    bool whole = true;
    for (std::size_t k = 1; k < cuts.size(); ++k) {
      if (cuts[k].first - cuts[k - 1].first < 1e-9) {
        continue;
      }
      const PlaneCurve part = curve_part(curve, cuts[k - 1].first, cuts[k].first);
      if (is_inside(curve_point(part, 0.5))) {
        inside.push_back(with_ends(part, cuts[k - 1].second, cuts[k].second));
      } else {
        whole = false;
      }
    }
    return whole;
  }

  void close_along_border(const std::vector<DrawnPath>& paths, std::vector<DrawnPath>& kept) {
    const double depth = 1e4 * margin_;
    std::vector<Ring> rings;
    try {
      const auto loops = closed_loops(paths, [](const std::string& /*given for what is kept*/) {});
      rings = flatten_paths(loops, std::max(depth / 4, 1e-7 * longer_side(paths_bounds(paths))));
    } catch (const InputError&) {
      return; // open curves enclose nothing
    }
    const LoopEdgeTree enclosed(rings);
    for (std::size_t side = 0; side < window_.size(); ++side) {
      const Point start = window_[side];
      std::vector<Point>& stops = stops_[side];
      stops.insert(stops.end(), {start, window_[(side + 1) % window_.size()]});
      std::ranges::sort(stops, {}, [&](Point point) { return norm(point - start); });
      for (std::size_t k = 1; k < stops.size(); ++k) {
        const Vector along = stops[k] - stops[k - 1];
        const auto is_filled = [&](double offset) {
          const Point probe =
              stops[k - 1] + 0.5 * along + offset / norm(along) * turned_left(along);
          return is_inside(probe) && enclosed.windings(probe).size() % 2 == 1;
        };
        if (norm(along) > margin_ && is_filled(depth) != is_filled(-depth)) {
          kept.push_back(
              {{StraightCurve{stops[k - 1], stops[k]}}, paths.front().line, paths.front().layer});
        }
      }
    }
  }

  const Ring& window_;
  LoopEdgeTree border_;
  double margin_;
  std::vector<std::vector<Point>> stops_; ///< Where curves meet each side of the window.
};

} // namespace

std::vector<DrawnPath> clip_paths(std::span<const DrawnPath> paths, const Ring& window) {
  std::map<std::string, std::vector<DrawnPath>> layers;
  for (const DrawnPath& path : paths) {
    layers[path.layer].push_back(path);
  }
  std::vector<DrawnPath> kept;
  PathClipper clipper(window);
  for (const auto& layer : layers) {
    clipper.clip(layer.second, kept);
  }
  return kept;
}

} // namespace kerf
