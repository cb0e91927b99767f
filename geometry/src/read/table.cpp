#include "table.hpp"

#include "../curves/vertex_limit.hpp"
#include "cells.hpp"
#include "columns.hpp"
#include "labels.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <array>
#include <map>
#include <utility>

namespace kerf {
namespace {

using TableCells = std::vector<std::string_view>;

/// Whether a number could be 1,234 with a separator of thousands.
bool may_group_thousands(std::string_view cell) {
  cell.remove_prefix(cell.starts_with('-') || cell.starts_with('+') ? 1 : 0);
  const std::size_t comma = cell.find(',');
  return comma >= 1 && comma <= 3 && cell.size() == comma + 4 && cell.front() != '0';
}

/// Whether a cell starts like a number, or is what programs write for a missing one.
bool stands_for_number(std::string_view cell) {
  const std::size_t digit = cell.find_first_not_of("+-.([");
  return parse_decimal(cell) || (digit < cell.size() && is_ascii_digit(cell[digit])) ||
         cell.starts_with('#') || is_one_of(ascii_upper(cell), {"N/A", "NA", "NULL", "NONE"});
}

/// Whether words between blanks could be a mistyped point, and are not plainly a title or a note.
bool resembles_point(const TableCells& cells) {
  if (cells.size() > 3 && !stands_for_number(cells[1])) {
    return false;
  }
  const std::string_view first = cells.front();
  const bool is_numeral =
      first.find_first_not_of("0123456789+-.,eEdDOl()[]") == std::string_view::npos &&
      first.find_first_of("0123456789.") != std::string_view::npos;
  const bool is_placeholder =
      stands_for_number(first) && first.find_first_of("0123456789") == std::string_view::npos;
  return (is_numeral && (stands_for_number(first) || first.find('.') != std::string_view::npos)) ||
         is_placeholder ||
         (stands_for_number(first) && cells.size() == 2 && parse_decimal(cells[1]));
}

bool is_nan_cell(std::string_view cell) { return ascii_upper(cell) == "NAN"; }

/// Curves that stood side by side: two with the same ends are one loop, and else each is its own.
std::vector<PointRow> curves_in_turn(std::vector<std::vector<PointRow>> curves) {
  std::erase_if(curves, [](const auto& curve) { return curve.empty(); });
  bool is_one_loop = false;
  if (curves.size() == 2) {
    const auto miss = [&] {
      return norm(curves[0].back().point - curves[1].front().point) +
             norm(curves[0].front().point - curves[1].back().point);
    };
    const double as_given = miss();
    std::ranges::reverse(curves[1]);
    if (as_given <= miss()) {
      std::ranges::reverse(curves[1]);
    }
    is_one_loop = miss() < norm(curves[0].back().point - curves[0].front().point);
  }
  std::vector<PointRow> rows;
  for (std::vector<PointRow>& curve : curves) {
    curve.front().before = is_one_loop || rows.empty() ? RowBreak::none : RowBreak::certain;
    rows.insert(rows.end(), curve.begin(), curve.end());
  }
  return rows;
}

class TableReader {
public:
  TableReader(std::string_view text, const WarningSink& warn)
      : rest_(text), separator_(find_separator(text)), warn_(warn) {}

  PointTable read() {
    while (!rest_.empty()) {
      ++line_;
      const std::string_view line = take_line(rest_);
      // Airfoil plotters list the camber line and the chord after the outline.
      if (!rows_.empty() && ascii_upper(line.substr(0, 11)) == "CAMBER LINE") {
        warn_(line_error(line_, "the camber line and all below it are skipped").what());
        break;
      }
      read_line(line);
    }
    if (numbers_columns_ && rows_.size() > 1 && rows_.back().point != rows_.front().point) {
      warn_(line_error(rows_.front().line, "taken as a point, though pandas writes such a header; "
                                           "if it is one, replace it by x,y")
                .what());
    }
    if (rows_.empty()) {
      throw InputError(doubt_.value_or("no line holds the two coordinates of a point"));
    }
    warn_of_doubtful_line();
    if (comma_line_ != 0 && !comma_is_decimal_ && separator_ != ';') {
      throw line_error(comma_line_, "a comma may mark decimals or thousands here; write the "
                                    "numbers with a decimal point and no other mark");
    }
    if (!side_by_side_.empty()) {
      rows_ = curves_in_turn(std::move(side_by_side_));
    } else {
      for (const auto& entry : labels_) {
        if (named_) {
          entry.second.mark_loops(rows_, warn_);
        }
      }
      choose_plane();
    }
    const bool has_units = header_ && header_->units;
    return {std::move(rows_),
            has_units ? std::optional(DeclaredUnit{*header_->units}) : std::nullopt};
  }

private:
  void read_line(std::string_view line) {
    split_cells(without_comment(line), separator_, cells_);
    if (rows_.empty() && !under_header()) {
      if (const auto header = parse_header(line, separator_)) {
        header_ = header;
        doubt_.reset(); // what stands above a header is no point
        return;
      }
    }
    if (parts_loops()) {
      break_ = RowBreak::certain;
      return;
    }
    if (rows_.empty() && !header_ && is_one_of(trim_blanks(line), {"0,1", "0,1,2"})) {
      // Under pandas' header, a column of floats has a decimal point in every row.
      std::string_view below = rest_;
      if (const std::string_view row = take_line(below);
          static_cast<std::size_t>(std::ranges::count(row, '.')) == cells_.size() &&
          row.find(".0,") != std::string_view::npos) {
        return;
      }
      numbers_columns_ = true;
    }
    if (rows_.empty() ? under_header() : named_ && under_header()) {
      read_named_row();
      return;
    }
    const bool has_empty_cell = std::erase(cells_, std::string_view()) > 0;
    if (!named_ && cells_.size() >= 2 && count_numbers(cells_) == cells_.size()) {
      read_plain_row();
    } else {
      read_other_line(line, has_empty_cell);
    }
  }

  [[nodiscard]] std::string_view cell(std::optional<std::size_t> column) const {
    return column && *column < cells_.size() ? cells_[*column] : std::string_view();
  }

  /// A row of NaN, which pandas writes as its index alone.
  [[nodiscard]] bool parts_loops() const {
    if (!header_ || header_->pairs.size() > 1) {
      return cells_.size() >= 2 && std::ranges::all_of(cells_, is_nan_cell);
    }
    const auto [x, y] = header_->pairs.front();
    return (is_nan_cell(cell(x)) && is_nan_cell(cell(y))) ||
           (header_->names.front().empty() && cells_.size() == 1 && parse_decimal(cells_.front()) &&
            !rows_.empty() && rows_.back().line + 1 == line_ &&
            rest_.find(separator_) != std::string_view::npos);
  }

  [[nodiscard]] bool under_header() const {
    return header_ && cells_.size() <= header_->names.size() &&
           std::ranges::any_of(header_->pairs, [&](TableHeader::Pair pair) {
             return parse_decimal(cell(pair.x)) && parse_decimal(cell(pair.y));
           });
  }

  void read_named_row() {
    named_ = true;
    if (header_->pairs.size() > 1) {
      read_side_by_side();
      return;
    }
    const auto [x, y] = header_->pairs.front();
    for (std::size_t column = 0; column < header_->names.size(); ++column) {
      if (column != x && column != y) {
        add_label(column, header_->names[column]);
      }
    }
    add({number(cell(x)), number(cell(y))},
        cell(header_->z).empty() ? 0 : number(cell(header_->z)));
  }

  /// A shorter curve leaves its cells empty.
  void read_side_by_side() {
    if (separator_ == ' ' && cells_.size() < header_->names.size()) {
      throw line_error(
          line_,
          "a number is missing, and blanks do not show which; separate the columns by commas");
    }
    side_by_side_.resize(header_->pairs.size());
    const bool share_x = header_->pairs[0].x == header_->pairs[1].x;
    for (std::size_t k = 0; k < side_by_side_.size(); ++k) {
      if (const auto [x, y] = header_->pairs[k];
          !cell(y).empty() || (!cell(x).empty() && !share_x)) {
        add({number(cell(x)), number(cell(y))}, 0);
        side_by_side_[k].push_back({rows_.back().point, line_});
      }
    }
  }

  void add_label(std::size_t column, std::string_view name) {
    labels_.try_emplace(column, name).first->second.add(cell(column), rows_.size());
  }

  /// An MSES blade file gives xmin, xmax, ymin and ymax before the points.
  [[nodiscard]] bool is_flow_domain() const {
    return (separator_ == ' ' || separator_ == '\t') && cells_.size() == 4 &&
           parse_decimal(cells_[0]) < parse_decimal(cells_[1]) &&
           parse_decimal(cells_[2]) < parse_decimal(cells_[3]);
  }

  void read_plain_row() {
    if (rows_.empty() && !domain_seen_ && is_flow_domain()) {
      domain_seen_ = true;
      return;
    }
    if (header_ && header_->pairs.front().y < header_->pairs.front().x) {
      throw line_error(line_, "the row does not fit the header, which names y before x");
    }
    if (header_ && separator_ != ' ' &&
        cells_.size() <= std::max(header_->pairs.front().x, header_->pairs.front().y)) {
      throw line_error(line_, "the row has no value in a column that the header names x or y");
    }
    if (cells_.size() > 3) {
      throw line_error(line_, fmt::format("{} numbers, where a point has two; name the columns x "
                                          "and y in a header, and use semicolons between numbers "
                                          "with decimal commas",
                                          cells_.size()));
    }
    if (!rows_.empty() && cells_.size() != columns_) {
      throw line_error(line_, fmt::format("{} numbers, but line {} has {}", cells_.size(),
                                          rows_.front().line, columns_));
    }
    columns_ = cells_.size();
    if (columns_ == 3) {
      add_label(0, "1");
      add_label(2, "3");
    }
    const Point point{number(cells_[0]), number(cells_[1])};
    add(point, columns_ == 3 ? number(cells_[2]) : 0);
  }

  /// Whether other columns stand where they should, round coordinates that are no numbers.
  [[nodiscard]] bool is_damaged_named_row(std::string_view line) const {
    if (!named_ || header_->names.size() < 3 || separator_ == ' ') {
      return false;
    }
    TableCells cells;
    split_cells(without_comment(line), separator_, cells);
    const auto [x, y] = header_->pairs.front();
    return std::ranges::any_of(std::array{x, y}, [&](std::size_t column) {
      return column < cells.size() && stands_for_number(cells[column]);
    });
  }

  /// A title, a name or prose, unless it looks like a point that was mistyped.
  void read_other_line(std::string_view line, bool has_empty_cell) {
    break_ = std::max(break_, RowBreak::possible);
    if (cells_.empty()) {
      return;
    }
    const bool follows_point = !rows_.empty() && rows_.back().line + 1 == line_;
    const InputError error = line_error(line_, excerpt(line) + " is not a point of plain numbers");
    if (follows_point && is_damaged_named_row(line)) {
      throw InputError(error.what());
    }
    const bool starts_as_number = stands_for_number(cells_.front());
    const bool has_row_shape =
        (header_ || cells_.size() <= 3) && (has_empty_cell || cells_.size() > 1) &&
        (count_numbers(cells_) > 0 || std::ranges::all_of(cells_, stands_for_number));
    // "NACA 2412", "Element 2", or on the first line "RAF 6.5".
    const bool is_name = separator_ == ' ' && cells_.front().size() > 2 &&
                         is_ascii_letter(cells_.front()[0]) && is_ascii_letter(cells_.front()[1]) &&
                         !starts_as_number &&
                         (line_ == 1 || line.find_first_of(".,") == std::string_view::npos);
    const bool is_doubtful = has_row_shape || (starts_as_number && line_ > 1);
    if (is_name || !is_doubtful) {
      return;
    }
    const bool follows_header = rows_.empty() && header_ && separator_ != ' ';
    if ((follows_header && has_row_shape) ||
        (follows_point && starts_as_number && (has_row_shape || cells_.size() == 1))) {
      throw InputError(error.what());
    }
    const bool is_alarming =
        separator_ == ',' || separator_ == ';' || separator_ == '|' || resembles_point(cells_);
    if (!doubt_ || (is_alarming && !doubt_is_alarming_)) {
      doubt_ = error.what();
      doubt_is_alarming_ = is_alarming;
    }
  }

  void warn_of_doubtful_line() {
    if (doubt_ && doubt_is_alarming_) {
      warn_(*doubt_ + ", and is skipped");
    }
    doubt_.reset();
  }

  double number(std::string_view cell) {
    if (cell.find(',') != std::string_view::npos) {
      comma_line_ = line_;
      comma_is_decimal_ = comma_is_decimal_ || !may_group_thousands(cell);
    } else if (cell.find('.') != std::string_view::npos) {
      point_line_ = line_;
    }
    if (comma_line_ != 0 && point_line_ != 0) {
      throw line_error(line_, fmt::format("numbers have a decimal point (line {}) and a comma "
                                          "(line {}); use one decimal mark and none for thousands",
                                          point_line_, comma_line_));
    }
    return parse_coordinate(cell, line_);
  }

  void add(Point point, double third) {
    if (doubt_ && !rows_.empty()) {
      throw InputError(*doubt_);
    }
    warn_of_doubtful_line();

    rows_.push_back({point, line_, std::exchange(break_, RowBreak::none)});
    thirds_.push_back(third);
  }

  /// Of three columns that vary and have no names, the first or the last must tell loops apart.
  void drop_label_column(std::size_t line) {
    std::vector<PointRow> shifted = rows_;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      shifted[k].point = {rows_[k].point.y, thirds_[k]};
    }
    if (labels_.at(0).mark_loops(shifted, warn_)) {
      rows_ = std::move(shifted);
    } else if (!labels_.at(2).mark_loops(rows_, warn_)) {
      throw line_error(line, "all three columns vary; in a header, name two of them x and y, or "
                             "name them x, upper and lower if they hold two surfaces");
    }
  }

  /// Of three columns, the outline is in the two that vary.
  void choose_plane() {
    const auto all_rows = [&](const auto& holds) {
      for (std::size_t k = 1; k < rows_.size(); ++k) {
        if (!holds(rows_[k - 1].point, rows_[k].point)) {
          return false;
        }
      }
      return true;
    };
    const auto varies = std::ranges::adjacent_find(thirds_, std::not_equal_to());
    if (varies == thirds_.end()) {
      return;
    }
    const std::size_t line = rows_[static_cast<std::size_t>(varies - thirds_.begin()) + 1].line;
    const bool y_is_fixed = all_rows([](Point a, Point b) { return a.y == b.y; });
    const bool x_is_fixed = all_rows([](Point a, Point b) { return a.x == b.x; });
    if (!x_is_fixed && !y_is_fixed) {
      if (named_) {
        warn_(line_error(line, "z varies, and is ignored").what());
        return;
      }
      if (all_rows([](Point a, Point b) { return b.x == a.x + 1; })) {
        warn_("the first of three columns is taken to number the points");
      } else {
        drop_label_column(line);
        return;
      }
    }
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      rows_[k].point = {y_is_fixed ? rows_[k].point.x : rows_[k].point.y, thirds_[k]};
    }
  }

  std::string_view rest_;
  char separator_;
  const WarningSink& warn_;
  std::size_t line_ = 0;
  TableCells cells_;

  std::optional<TableHeader> header_;
  bool named_ = false; ///< Whether the rows are read by the header.
  std::size_t columns_ = 0;
  bool domain_seen_ = false;
  bool numbers_columns_ = false; ///< The first row is 0,1.
  std::map<std::size_t, LabelColumn> labels_;
  RowBreak break_ = RowBreak::none;
  std::optional<std::string> doubt_; ///< An error between points, and a warning round them.
  bool doubt_is_alarming_ = false;   ///< If not, it needs no warning.

  std::size_t point_line_ = 0;
  std::size_t comma_line_ = 0;
  bool comma_is_decimal_ = false;

  std::vector<PointRow> rows_;
  std::vector<double> thirds_;
  std::vector<std::vector<PointRow>> side_by_side_;
};

} // namespace

PointTable read_point_table(std::string_view text, const WarningSink& warn) {
  std::size_t rows = 0;
  for (std::string_view rest = text; !rest.empty();) {
    check_point_count(rows += take_line(rest).empty() ? 0U : 1U);
  }
  return TableReader(text, warn).read();
}

} // namespace kerf
