#include "chain.hpp"

#include "../read/words.hpp"
#include "clusters.hpp"
#include "flatten.hpp"
#include "planar.hpp"

#include <fmt/format.h>

#include <array>
#include <iterator>
#include <map>

namespace kerf {
namespace {

/// Shares of the drawing's size. Narrow gaps close first, so that short lines keep their ends.
constexpr std::array bridged_gaps{1e-12, 1e-10, 1e-8, 1e-6, 1e-5};
constexpr double unremarkable_gap = 1e-6;

/// Ends are numbered 2 × path for the start, and one more for the other.
class PathChainer {
public:
  PathChainer(std::vector<DrawnPath> paths, double size, const WarningSink& warn)
      : paths_(std::move(paths)), size_(size), warn_(warn), used_(paths_.size()),
        joint_(2 * paths_.size()) {
    for (const DrawnPath& path : paths_) {
      ends_.push_back(curve_start(path.curves.front()));
      ends_.push_back(curve_end(path.curves.back()));
    }
  }

  std::vector<DrawnPath> chain() {
    std::vector<std::size_t> loose = take_closed_paths();
    drop_repeats(loose);
    for (const double share : bridged_gaps) {
      loose = join_ends(loose, share * size_);
    }
    check_loose_ends(loose);
    for (std::size_t end = 0; end < ends_.size(); ++end) {
      if (!used_[end / 2]) {
        unwalked_.emplace(joint_[end], end);
      }
    }
    for (std::size_t path = 0; path < paths_.size(); ++path) {
      walk_from(2 * path);
    }
    return std::move(loops_);
  }

private:
  [[nodiscard]] std::string place(std::size_t end) const { return paths_[end / 2].place(); }

  [[nodiscard]] std::vector<std::size_t> cluster(std::span<const std::size_t> ends,
                                                 double gap) const {
    std::vector<Point> points;
    points.reserve(ends.size());
    for (const std::size_t end : ends) {
      points.push_back(ends_[end]);
    }
    return cluster_points(points, gap);
  }

  /// Returns the ends of the others.
  std::vector<std::size_t> take_closed_paths() {
    std::vector<std::size_t> loose;
    for (std::size_t path = 0; path < paths_.size(); ++path) {
      if (norm(ends_[2 * path] - ends_[2 * path + 1]) <= bridged_gaps.front() * size_) {
        used_[path] = true;
        add_loop(std::move(paths_[path].curves), paths_[path]);
      } else {
        loose.insert(loose.end(), {2 * path, 2 * path + 1});
      }
    }
    return loose;
  }

  /// The path from one of its ends, closed by a line.
  [[nodiscard]] Ring sampled_from(std::size_t end) const {
    CurvePath path = paths_[end / 2].curves;
    if (end % 2 == 1) {
      reverse_path(path);
    }
    path.emplace_back(StraightCurve{ends_[end ^ 1U], ends_[end]});
    return flatten_path(path, 0.01 * size_);
  }

  void drop_repeats(std::vector<std::size_t>& loose) {
    const double gap = bridged_gaps.front() * size_;
    const auto coincide = [&](Point a, Point b) { return norm(a - b) <= 100 * gap; };
    const std::vector<std::size_t> clusters = cluster(loose, gap);
    std::map<std::pair<std::size_t, std::size_t>, std::vector<std::size_t>> between;
    for (std::size_t k = 0; k < loose.size(); k += 2) {
      const std::size_t end = loose[clusters[k] < clusters[k + 1] ? k : k + 1];
      std::vector<std::size_t>& others = between[std::minmax(clusters[k], clusters[k + 1])];
      const auto twin = std::ranges::find_if(others, [&](std::size_t other) {
        return std::ranges::equal(sampled_from(end), sampled_from(other), coincide);
      });
      if (twin != others.end()) {
        used_[end / 2] = true;
        warn_(fmt::format("{}: the curve at {} repeats that of {}, and is used once", place(end),
                          point_text(ends_[end]), place(*twin)));
      } else if (others.size() < 8) { // keeps the search linear
        others.push_back(end);
      }
    }
    std::erase_if(loose, [&](std::size_t end) { return used_[end / 2]; });
  }

  /// An even number of ends make a joint. Returns the ends that are left.
  std::vector<std::size_t> join_ends(std::span<const std::size_t> loose, double gap) {
    const std::vector<std::size_t> clusters = cluster(loose, gap);
    std::vector<bool> odd(loose.size());
    for (const std::size_t leader : clusters) {
      odd[leader].flip();
    }
    std::vector<std::size_t> left;
    for (std::size_t k = 0; k < loose.size(); ++k) {
      const std::size_t end = loose[k];
      joint_[end] = loose[clusters[k]];
      const double width = norm(ends_[end] - ends_[joint_[end]]);
      if (odd[clusters[k]]) {
        left.push_back(end);
      } else if (width > unremarkable_gap * size_) {
        warn_(fmt::format("{}: a gap of {:.3g} at {} is closed", place(end), width,
                          point_text(ends_[end])));
      }
    }
    return left;
  }

  /// A centre line or a mark, unless another loose end is near enough to make it part of an
  /// outline.
  [[nodiscard]] bool is_lone_line(std::size_t end, std::span<const std::size_t> loose) const {
    const CurvePath& curves = paths_[end / 2].curves;
    const double reach = 0.1 * norm(ends_[end] - ends_[end ^ 1U]);
    const auto is_neighbour = [&](std::size_t other) {
      return other / 2 != end / 2 && std::min(norm(ends_[other] - ends_[end]),
                                              norm(ends_[other] - ends_[end ^ 1U])) < reach;
    };
    return curves.size() == 1 && std::holds_alternative<StraightCurve>(curves.front()) &&
           loose.size() <= 4000 && std::ranges::binary_search(loose, end ^ 1U) &&
           std::ranges::none_of(loose, is_neighbour);
  }

  void check_loose_ends(std::span<const std::size_t> loose) {
    for (const std::size_t end : loose) {
      if (joint_[end] != end) {
        throw InputError(
            fmt::format("{}: the outline branches at {}, where an odd number of curves end",
                        place(end), point_text(ends_[end])));
      }
    }
    for (const std::size_t end : loose) {
      if (used_[end / 2]) {
        continue;
      }
      if (!is_lone_line(end, loose)) {
        const std::size_t nearest = std::ranges::min(loose, {}, [&](std::size_t other) {
          return other == end ? empty_box.lower.x : norm(ends_[other] - ends_[end]);
        });
        throw InputError(fmt::format(
            "{}: the outline does not close at {}; the nearest loose end is {}, on {}", place(end),
            point_text(ends_[end]), point_text(ends_[nearest]), place(nearest)));
      }
      used_[end / 2] = true;
      warn_(fmt::format("{}: the line from {} to {} joins nothing, and is skipped", place(end),
                        point_text(ends_[end]), point_text(ends_[end ^ 1U])));
    }
  }

  std::optional<std::size_t> next_end_at(std::size_t joint) {
    for (auto at = unwalked_.lower_bound(joint); at != unwalked_.end() && at->first == joint;) {
      if (!used_[at->second / 2]) {
        return at->second;
      }
      at = unwalked_.erase(at);
    }
    return std::nullopt;
  }

  /// A loop is cut off whenever the walk returns to a joint, so loops that touch stay apart.
  void walk_from(std::size_t start) {
    std::vector<std::size_t> trail;
    std::map<std::size_t, std::size_t> steps_to_joint;
    for (std::optional end = start; end && !used_[*end / 2];) {
      used_[*end / 2] = true;
      steps_to_joint[joint_[*end]] = trail.size();
      trail.push_back(*end);
      const std::size_t reached = joint_[*end ^ 1U];
      if (steps_to_joint.contains(reached)) {
        const std::size_t kept = steps_to_joint[reached];
        CurvePath loop;
        for (const std::size_t step : std::span(trail).subspan(kept)) {
          steps_to_joint.erase(joint_[step]);
          CurvePath& curves = paths_[step / 2].curves;
          if (step % 2 == 1) {
            reverse_path(curves);
          }
          std::ranges::move(curves, std::back_inserter(loop));
        }
        add_loop(std::move(loop), paths_[*end / 2]);
        trail.resize(kept);
      }
      end = next_end_at(reached);
    }
  }

  void add_loop(CurvePath loop, const DrawnPath& source) {
    const double extent = longer_side(path_bounds(loop));
    if (extent <= bridged_gaps.front() * size_) {
      return; // a line of no length
    }
    if (on_one_line(flatten_path(loop, 0.01 * extent))) {
      warn_(fmt::format("{}: the loop at {} encloses no area, and is skipped", source.place(),
                        point_text(curve_start(loop.front()))));
      return;
    }
    loops_.push_back({std::move(loop), source.line, source.layer, source.shares_curves});
  }

  std::vector<DrawnPath> paths_;
  double size_;
  const WarningSink& warn_;
  std::vector<Point> ends_;
  std::vector<bool> used_;
  std::vector<std::size_t> joint_; ///< For each end, the first end at the same place.
  std::multimap<std::size_t, std::size_t> unwalked_;
  std::vector<DrawnPath> loops_;
};

} // namespace

std::vector<DrawnPath> chain_into_loops(std::vector<DrawnPath> paths, double size,
                                        const WarningSink& warn) {
  return PathChainer(std::move(paths), size, warn).chain();
}

} // namespace kerf
