#include "rims.hpp"

#include "edge_tree.hpp"
#include "flatten.hpp"
#include "network.hpp"
#include "parts.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

class RimFinder {
public:
  RimFinder(std::span<const DrawnPath> paths, double size, const WarningSink& warn)
      : paths_(paths), gap_(1e-5 * size), warn_(warn), network_(curve_network(paths, gap_)),
        leaving_(network_.nodes.size()), group_of_(network_.nodes.size()),
        next_(2 * network_.edges.size()), walked_(next_.size()) {
    for (Step step = 0; step < next_.size(); ++step) {
      leaving_[network_.start(step)].push_back(step);
    }
  }

  std::vector<DrawnPath> find() && {
    for (std::size_t node = 0; node < group_of_.size(); ++node) {
      if (group_of_[node] == nullptr) {
        gather(node, groups_[node]);
      }
    }
    std::size_t route = 0;
    for (const DrawnPath& path : paths_) {
      Group& group = *group_of_[network_.routes[route].from];
      group.paths.push_back(&path);
      group.has_open_path =
          group.has_open_path ||
          network_.routes[route].from != network_.routes[route + path.curves.size() - 1].to;
      route += path.curves.size();
    }
    for (const auto& [node, group] : groups_) {
      if (group.has_open_path && (group.branches || group.overlaps) && !group.steps.empty()) {
        add_rim(group);
      } else {
        std::ranges::transform(group.paths, std::back_inserter(kept_),
                               [](const DrawnPath* path) { return *path; });
      }
    }
    return std::move(kept_);
  }

private:
  using Step = CurveNetwork::Step;

  /// A connected part of the network.
  struct Group {
    std::vector<std::size_t> nodes;
    std::vector<Step> steps;
    std::vector<const DrawnPath*> paths;
    bool branches = false;
    bool overlaps = false;
    bool has_open_path = false;
  };

  [[nodiscard]] const DrawnPath& path_of(Step step) const {
    return paths_[network_.edges[step / 2].path];
  }
  [[nodiscard]] std::string start_text(Step step) const {
    return point_text(network_.nodes[network_.start(step)]);
  }

  void gather(std::size_t first, Group& group) {
    group.nodes = {first};
    group_of_[first] = &group;
    for (std::size_t k = 0; k < group.nodes.size(); ++k) {
      const std::vector<Step>& steps = leaving_[group.nodes[k]];
      group.branches = group.branches || steps.size() > 2;
      for (const Step step : steps) {
        group.steps.push_back(step);
        group.overlaps = group.overlaps || network_.edges[step / 2].shared;
        if (const std::size_t node = network_.end(step); group_of_[node] == nullptr) {
          group_of_[node] = &group;
          group.nodes.push_back(node);
        }
      }
    }
    group.overlaps =
        group.overlaps && group.steps.size() >= 2 * group.nodes.size(); // not mere lines
  }

  /// Curves may leave along one tangent, so they are ordered where they cross a small circle.
  void link_steps_at(std::size_t node) {
    const Point center = network_.nodes[node];
    double radius = empty_box.lower.x;
    for (const Step step : leaving_[node]) {
      radius = std::min(radius, 0.25 * norm(curve_point(network_.curve(step), 0.5) - center));
    }
    std::vector<std::pair<double, Step>> fan;
    for (const Step step : leaving_[node]) {
      const PlaneCurve curve = network_.curve(step);
      const auto offset = [&](double share) { return curve_point(curve, share) - center; };
      const Vector out = offset(
          changing_share(0, 0.5, [&](double share) { return norm(offset(share)) < radius; }));
      fan.emplace_back(std::atan2(out.y, out.x), step);
    }
    std::ranges::sort(fan);
    for (std::size_t k = 0; k < fan.size(); ++k) {
      next_[fan[(k + 1) % fan.size()].second ^ 1U] = fan[k].second;
    }
  }

  /// Each walk keeps one region on its left. That round the outside has the least signed area.
  std::vector<Step> outer_walk(const Group& group) {
    std::vector<Step> outer;
    double least = 0;
    for (const Step first : group.steps) {
      std::vector<Step> walk;
      Ring ring;
      for (Step step = first; !walked_[step]; step = next_[step]) {
        walked_[step] = true;
        walk.push_back(step);
        const PlaneCurve curve = network_.curve(step);
        for (int k = 0; k < search_steps(curve); ++k) {
          ring.push_back(curve_point(curve, static_cast<double>(k) / search_steps(curve)));
        }
      }
      if (const double area = shoelace_area(ring);
          !walk.empty() && (outer.empty() || area < least)) {
        least = area;
        outer = std::move(walk);
      }
    }
    return outer;
  }

  /// A line that runs a little past a corner is let pass: it is too short to leave a region open.
  void refuse_loose_end(std::span<const Step> walk) const {
    Box box = empty_box;
    for (const Step step : walk) {
      grow_box(box, path_bounds({network_.curve(step)}));
    }
    for (const Step step : walk) {
      if (leaving_[network_.start(step)].size() > 1) {
        continue;
      }
      Box spur = path_bounds({network_.curve(step)});
      Step branch = next_[step];
      while (leaving_[network_.start(branch)].size() == 2) {
        grow_box(spur, path_bounds({network_.curve(branch)}));
        branch = next_[branch];
      }
      if (longer_side(spur) <= 0.02 * longer_side(box)) {
        continue;
      }
      throw InputError(fmt::format(
          "{}: the outline does not close at {}, the loose end of a curve that branches at {}",
          path_of(step).place(), start_text(step), start_text(branch)));
    }
  }

  /// A loop is cut off whenever the walk returns to a node.
  std::vector<DrawnPath> loops_of(std::span<const Step> walk) const {
    std::vector<DrawnPath> loops;
    std::vector<Step> trail;
    std::map<std::size_t, std::size_t> steps_to_node;
    for (const Step step : walk) {
      steps_to_node[network_.start(step)] = trail.size();
      trail.push_back(step);
      const auto met = steps_to_node.find(network_.end(step));
      if (met == steps_to_node.end()) {
        continue;
      }
      const std::size_t kept = met->second;
      DrawnPath loop{{}, path_of(step).line, path_of(step).layer};
      for (const Step part : std::span(trail).subspan(kept)) {
        steps_to_node.erase(network_.start(part));
        loop.curves.push_back(network_.curve(part));
        loop.shares_curves = loop.shares_curves || path_of(part).shares_curves;
      }
      if (trail[kept] == (step ^ 1U)) {
        warn_(fmt::format("{}: the curve from {} bounds no region, and is skipped", loop.place(),
                          start_text(step)));
      } else {
        loops.push_back(std::move(loop));
      }
      trail.resize(kept);
    }
    return loops;
  }

  void add_rim(const Group& group) {
    std::ranges::for_each(group.nodes, [this](std::size_t node) { link_steps_at(node); });
    const std::vector<Step> walk = outer_walk(group);
    refuse_loose_end(walk);
    const std::vector<DrawnPath> loops = loops_of(walk);
    const LoopEdgeTree rim(flatten_paths(loops, gap_));
    std::vector<Step> on_rim = walk;
    std::ranges::sort(on_rim);
    for (const Step step : group.steps) {
      if (std::ranges::binary_search(on_rim, step) ||
          std::ranges::binary_search(on_rim, step ^ 1U)) {
        continue;
      }
      for (const double share : {0.0, 0.25, 0.5}) {
        if (const Point point = curve_point(network_.curve(step), share);
            !rim.covers(point, 4 * gap_)) {
          throw InputError(
              fmt::format("{}: the curve through {} crosses the outline; trim it there",
                          path_of(step).place(), point_text(point)));
        }
      }
    }
    if (const std::size_t regions = group.steps.size() / 2 + 1 - group.nodes.size(); regions > 1) {
      warn_(fmt::format("{}: the curves that meet at {} enclose {} regions, which are united; "
                        "curves within their rim are no walls",
                        path_of(walk.front()).place(), start_text(walk.front()), regions));
    } else {
      warn_(fmt::format(
          "{}: curves that lie on the loop through {}, or end loose inside it, are skipped",
          path_of(walk.front()).place(), start_text(walk.front())));
    }
    kept_.insert(kept_.end(), loops.begin(), loops.end());
  }

  std::span<const DrawnPath> paths_;
  double gap_;
  const WarningSink& warn_;
  CurveNetwork network_;
  std::vector<std::vector<Step>> leaving_; ///< For each node.
  std::map<std::size_t, Group> groups_;
  std::vector<Group*> group_of_;
  std::vector<Step> next_; ///< For each step, the sharpest turn to the left.
  std::vector<bool> walked_;
  std::vector<DrawnPath> kept_;
};

} // namespace

std::vector<DrawnPath> keep_rims_of_regions(std::span<const DrawnPath> paths, double size,
                                            const WarningSink& warn) {
  return RimFinder(paths, size, warn).find();
}

} // namespace kerf
