#include "point_loops.hpp"

#include "../curves/mended_loops.hpp"
#include "../curves/planar.hpp"
#include "words.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

std::vector<PointRows> blocks_of_rows(PointRows rows) {
  std::vector<PointRows> blocks;
  std::size_t begin = 0;
  for (std::size_t end = 1; end <= rows.size(); ++end) {
    if (end == rows.size() || rows[end].before != RowBreak::none) {
      blocks.push_back(rows.subspan(begin, end - begin));
      begin = end;
    }
  }
  return blocks;
}

/// Decides a break by the edge that would close the loop and the edge that would continue it.
bool break_ends_loop(PointRows loop, double size, PointRows next, const WarningSink& warn) {
  const PointRow& first = next.front();
  if (first.before == RowBreak::certain || loop.size() < 3) {
    return first.before == RowBreak::certain;
  }
  const double closing = norm(loop.back().point - loop.front().point);
  const double onward = norm(first.point - loop.back().point);
  if (closing <= 0.1 * size && size > 0 &&
      (onward > 2 * closing || (closing == 0 && next.size() > 2))) {
    return true;
  }
  const double step = norm(loop.back().point - loop[loop.size() - 2].point);
  if (next.size() < 3 || onward == 0 ||
      (onward <= 3 * step && closing > 2 * std::max(step, onward))) {
    return false;
  }
  const double next_closing = norm(next.back().point - first.point);
  if (onward >= 2 * std::max(closing, next_closing)) {
    warn(line_error(first.line, "taken to start a new loop; to be sure, end each loop with its "
                                "first point")
             .what());
    return true;
  }
  throw line_error(first.line, "after the break, this point may start a new loop or continue the "
                               "last; end each loop with its first point, or remove the break");
}

/// Loops that each end with their first point need no break between them.
void append_closed_parts(PointRows rows, std::vector<PointRows>& loops) {
  std::vector<PointRows> parts;
  std::size_t begin = 0;
  bool has_left = false;
  for (std::size_t at = 0; at < rows.size(); ++at) {
    const Point start = rows[begin].point;
    has_left = has_left || rows[at].point != start;
    if (has_left && rows[at].point == start &&
        (at + 1 == rows.size() || rows[at + 1].point != start)) {
      parts.push_back(rows.subspan(begin, at + 1 - begin));
      begin = at + 1;
      has_left = false;
    }
  }
  if (begin == rows.size()) {
    loops.insert(loops.end(), parts.begin(), parts.end());
  } else {
    loops.push_back(rows);
  }
}

} // namespace

std::vector<PointRows> split_into_loops(PointRows rows, const WarningSink& warn) {
  std::vector<PointRows> loops;
  PointRows loop;
  Box box = empty_box;
  for (const PointRows block : blocks_of_rows(rows)) {
    if (!loop.empty() && break_ends_loop(loop, longer_side(box), block, warn)) {
      append_closed_parts(loop, loops);
      loop = {};
      box = empty_box;
    }
    loop = {loop.empty() ? block.data() : loop.data(), loop.size() + block.size()};
    for (const PointRow& row : block) {
      grow_box(box, row.point);
    }
  }
  append_closed_parts(loop, loops);
  return loops;
}

Ring points_of_rows(PointRows rows) {
  Ring ring;
  ring.reserve(rows.size());
  for (const PointRow& row : rows) {
    ring.push_back(row.point);
  }
  return ring;
}

Region region_of_loops(const std::vector<PointRows>& loops, LoopOverlap overlap,
                       const WarningSink& warn) {
  std::vector<Ring> rings;
  for (const PointRows loop : loops) {
    if (on_one_line(rings.emplace_back(points_of_rows(loop)))) {
      throw line_error(loop.front().line, "the loop that starts here encloses no area; it needs "
                                          "three points that are not on one line");
    }
  }
  const LoopPlace nearest_line = [&](std::size_t loop, Point near) {
    const auto distance = [&](const PointRow& row) { return norm(row.point - near); };
    return fmt::format("line {}", std::ranges::min(loops[loop], {}, distance).line);
  };
  return mended_region(std::move(rings), overlap, nearest_line, warn);
}

std::optional<std::size_t> second_surface(PointRows rows) {
  std::size_t second = 0;
  double longest = 0;
  for (std::size_t k = 1; k < rows.size(); ++k) {
    if (rows[k].before == RowBreak::certain) {
      return std::nullopt;
    }
    if (const double step = norm(rows[k].point - rows[k - 1].point); step > longest) {
      longest = step;
      second = k;
    }
  }
  if (second < 3 || rows.size() - second < 3) {
    return std::nullopt;
  }
  const double chord = norm(rows[second - 1].point - rows.front().point);
  const auto [near, far] = std::minmax({norm(rows[second].point - rows.front().point),
                                        norm(rows.back().point - rows[second - 1].point)});
  return near < 0.05 * chord && far < 0.3 * chord ? std::optional(second) : std::nullopt;
}

std::vector<PointRow> joined_surfaces(PointRows rows, std::size_t second) {
  std::vector<PointRow> joined(rows.begin(), rows.end());
  std::reverse(joined.begin(), joined.begin() + static_cast<std::ptrdiff_t>(second));
  return joined;
}

std::optional<std::string> describe_open_curve(PointRows rows) {
  Box box = empty_box;
  double longest = 0;
  Point last = rows.front().point;
  for (const PointRow& row : rows) {
    grow_box(box, row.point);
    longest = std::max(longest, norm(row.point - last));
    last = row.point;
  }
  const double gap = norm(last - rows.front().point);
  if (rows.size() < 8 || gap <= 0.25 * longer_side(box) || gap <= 2 * longest) {
    return std::nullopt;
  }
  return fmt::format("line {}: the outline does not close: it ends at {}, far from its start {}",
                     rows.back().line, point_text(last), point_text(rows.front().point));
}

} // namespace kerf
