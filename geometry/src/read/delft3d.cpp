#include "../curves/planar.hpp"
#include "../curves/vertex_limit.hpp"
#include "cells.hpp"
#include "columns.hpp"
#include "date_line.hpp"
#include "formats.hpp"
#include "point_loops.hpp"
#include "words.hpp"

#include <fmt/format.h>

// Polygons and land boundaries of Delft3D: blocks of a name, "rows columns", and so many rows.

namespace kerf {
namespace {

struct DelftBlock {
  std::string_view name;
  PointRow counts;
  std::vector<PointRow> rows{};
};

class DelftScanner {
public:
  explicit DelftScanner(std::string_view text) : rest_(text) {}

  std::vector<DelftBlock> blocks() {
    std::vector<DelftBlock> all;
    while (next_line()) {
      DelftBlock block{text_, {}};
      // The name may be blank, or have titles above it.
      const bool is_named = !holds_counts();
      while (!holds_counts()) {
        if (cells_.size() >= 2 && count_numbers(cells_) == cells_.size()) {
          throw line_error(
              line_, "expected a block's name, or its numbers of rows and columns, but found " +
                         excerpt(text_));
        }
        block.name = text_;
        if (!next_line()) {
          return all;
        }
      }
      block.name = is_named ? block.name : "";
      block.counts = row();
      read_rows(all.emplace_back(std::move(block)));
    }
    return all;
  }

  /// Whether the first line of numbers holds counts, and has a name above it.
  bool starts_with_block() {
    bool is_named = false;
    while (next_line() && (cells_.size() < 2 || count_numbers(cells_) < cells_.size())) {
      is_named = !parse_header(text_, ' ');
    }
    return holds_counts() && row().point.x > 0 && is_named;
  }

private:
  bool next_line() {
    while (!rest_.empty()) {
      ++line_;
      text_ = trim_blanks(without_comment(take_line(rest_)));
      if (!text_.empty() && !text_.starts_with('*')) {
        split_cells(text_, ' ', cells_);
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool holds_counts() const {
    return cells_.size() >= 2 && cells_.size() <= 3 &&
           std::ranges::all_of(cells_,
                               [](std::string_view cell) {
                                 return !cell.empty() && std::ranges::all_of(cell, is_ascii_digit);
                               }) &&
           parse_decimal(cells_[1]) >= 2 && parse_decimal(cells_[1]) <= 20;
  }

  [[nodiscard]] PointRow row() const {
    return {{parse_coordinate(cells_[0], line_), parse_coordinate(cells_[1], line_)}, line_};
  }

  void read_rows(DelftBlock& block) {
    const auto [rows, columns] = block.counts.point;
    while (static_cast<double>(block.rows.size()) < rows) {
      if (!next_line() || static_cast<double>(cells_.size()) < columns) {
        throw line_error(
            line_, fmt::format("line {} announces {} rows of {} columns, but there are only {}",
                               block.counts.line, rows, columns, block.rows.size()));
      }
      check_point_count(++points_);
      block.rows.push_back(row());
    }
  }

  std::string_view rest_;
  std::size_t line_ = 0;
  std::string_view text_;
  std::vector<std::string_view> cells_;
  std::size_t points_ = 0;
};

bool lifts_pen(const PointRow& row) {
  return row.point.x == row.point.y && (std::abs(row.point.x) == 999.999 || row.point.x == -999);
}

/// Joins the stretches of a block to the one before, where they continue it.
void append_stretches(const DelftBlock& block, std::vector<std::vector<PointRow>>& lines) {
  bool starts = true;
  for (const PointRow& row : block.rows) {
    if (!lifts_pen(row)) {
      if (starts && (lines.empty() || lines.back().back().point != row.point ||
                     lines.back().front().point == row.point)) {
        lines.emplace_back();
      }
      lines.back().push_back(row);
    }
    starts = lifts_pen(row);
  }
}

} // namespace

bool looks_like_delft3d(std::string_view text, const WarningSink& warn) {
  std::vector<DelftBlock> blocks;
  try {
    blocks = DelftScanner(text).blocks();
  } catch (const InputError&) {
    return false;
  }
  const auto is_regular = [](const DelftBlock& block) {
    return !block.name.empty() && !parse_header(block.name, ' ') && block.rows.size() >= 2;
  };
  if (blocks.empty() || !std::ranges::all_of(blocks, is_regular)) {
    return false;
  }
  const auto& [name, counts, rows] = blocks.front();
  if (blocks.size() == 1 && rows.front().point != rows.back().point &&
      norm(counts.point - rows.front().point) < 2 * longer_side(box_round(points_of_rows(rows)))) {
    warn(line_error(counts.line, "taken as the numbers of rows and columns; if it is a point, put "
                                 "the header x y above it")
             .what());
  }
  return true;
}

bool starts_like_delft3d(std::string_view text) { return DelftScanner(text).starts_with_block(); }

Region read_delft3d(std::string_view text, Projection projection, const WarningSink& warn) {
  const std::vector<DelftBlock> blocks = DelftScanner(text).blocks();
  std::vector<std::vector<PointRow>> lines;
  for (const DelftBlock& block : blocks) {
    append_stretches(block, lines);
  }
  std::vector<PointRows> loops;
  for (std::vector<PointRow>& line : lines) {
    if (projection == Projection::local) {
      join_across_date_line(line);
    }
    if (on_one_line(points_of_rows(line))) {
      warn(line_error(line.front().line,
                      "the line that starts here encloses no area, and is skipped")
               .what());
      continue;
    }
    if (const auto open = describe_open_curve(line)) {
      warn(*open + "; a straight edge closes it");
    }
    loops.emplace_back(line);
  }
  if (loops.empty()) {
    throw InputError("no Delft3D block holds a polygon; a block is a name, the numbers of rows and "
                     "columns, and the rows");
  }
  return region_of_loops(loops, LoopOverlap::unite, warn);
}

} // namespace kerf
