#include "table.hpp"

#include "../curves/vertex_limit.hpp"
#include "cells.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <utility>

namespace kerf {
namespace {

using TableCells = std::vector<std::string_view>;

struct TableHeader {
  std::size_t x = 0;
  std::size_t y = 0;
  std::optional<std::size_t> z{};
  std::optional<std::size_t> loop{};
  std::size_t width = 0;
};

/// "x (mm)", "X/c" and "x_coord" are all X.
std::string column_name(std::string_view cell) {
  std::string name = ascii_upper(cell);
  name.erase(std::find_if_not(name.begin(), name.end(), is_ascii_letter), name.end());
  const std::string whole = ascii_upper(cell);
  if (is_one_of(name, {"LON", "LNG", "LONG", "LONGITUDE", "EAST", "EASTING"}) ||
      whole.ends_with("_X") || whole.ends_with(" X")) {
    return "X";
  }
  if (is_one_of(name, {"LAT", "LATITUDE", "NORTH", "NORTHING"}) || whole.ends_with("_Y") ||
      whole.ends_with(" Y")) {
    return "Y";
  }
  return name;
}

std::optional<TableHeader> parse_header(std::string_view line, char separator) {
  line.remove_prefix(std::min(line.find_first_not_of("#%!/ "), line.size()));
  TableCells cells;
  split_cells(line, separator, cells);
  std::vector<std::string> names;
  for (const std::string_view cell : cells) {
    const bool is_unit = separator == ' ' && (cell.starts_with('(') || cell.starts_with('['));
    if (!is_unit) {
      names.push_back(column_name(cell));
    }
  }
  const auto column = [&](std::string_view name) -> std::optional<std::size_t> {
    if (std::ranges::count(names, name) != 1) {
      return std::nullopt;
    }
    return static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  };
  if (!column("X") || !column("Y")) {
    return std::nullopt;
  }
  TableHeader header{*column("X"), *column("Y"), column("Z"), std::nullopt, names.size()};
  for (const char* name : {"RING", "LOOP", "PART", "ELEMENT", "POLYGON", "BODY"}) {
    header.loop = header.loop ? header.loop : column(name);
  }
  return header;
}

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

class TableReader {
public:
  TableReader(std::string_view text, const WarningSink& warn)
      : rest_(text), separator_(find_separator(text)), warn_(warn) {}

  std::vector<PointRow> read() {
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
    if (rows_.empty()) {
      throw InputError(doubt_.value_or("no line holds the two coordinates of a point"));
    }
    warn_of_doubtful_line();
    if (comma_line_ != 0 && !comma_is_decimal_ && separator_ != ';') {
      throw line_error(comma_line_, "a comma may mark decimals or thousands here; write the "
                                    "numbers with a decimal point and no other mark");
    }
    choose_plane();
    return std::move(rows_);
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

  [[nodiscard]] bool under_header() const {
    return header_ && cells_.size() <= header_->width &&
           std::max(header_->x, header_->y) < cells_.size() && parse_decimal(cells_[header_->x]) &&
           parse_decimal(cells_[header_->y]);
  }

  void read_named_row() {
    named_ = true;
    const auto cell = [&](std::optional<std::size_t> column) {
      return column && *column < cells_.size() ? cells_[*column] : std::string_view();
    };
    if (!cell(header_->loop).empty() && cell(header_->loop) != loop_name_) {
      loop_name_ = cell(header_->loop);
      break_ = RowBreak::certain;
    }
    const Point point{number(cells_[header_->x]), number(cells_[header_->y])};
    add(point, cell(header_->z).empty() ? 0 : number(cell(header_->z)));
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
    if (header_ && header_->y < header_->x) {
      throw line_error(line_, "the row does not fit the header, which names y before x");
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
    const Point point{number(cells_[0]), number(cells_[1])};
    add(point, columns_ == 3 ? number(cells_[2]) : 0);
  }

  /// A title, a name or prose, unless it looks like a point that was mistyped.
  void read_other_line(std::string_view line, bool has_empty_cell) {
    break_ = std::max(break_, RowBreak::possible);
    if (cells_.empty()) {
      return;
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
    const InputError error = line_error(line_, excerpt(line) + " is not a point of plain numbers");
    const bool follows_point = !rows_.empty() && rows_.back().line + 1 == line_;
    const bool follows_header = rows_.empty() && header_ && separator_ != ' ';
    if ((follows_header && has_row_shape) ||
        (follows_point && starts_as_number && (has_row_shape || cells_.size() == 1))) {
      throw InputError(error.what());
    }
    doubt_ = doubt_.value_or(error.what());
  }

  void warn_of_doubtful_line() {
    if (doubt_) {
      warn_(*doubt_ + ", and is skipped");
      doubt_.reset();
    }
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
      if (!all_rows([](Point a, Point b) { return b.x == a.x + 1; })) {
        throw line_error(line, "all three columns vary; name two of them x and y in a header");
      }
      warn_("the first of three columns is taken to number the points");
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
  std::string_view loop_name_;
  RowBreak break_ = RowBreak::none;
  std::optional<std::string> doubt_; ///< An error between points, and a warning round them.

  std::size_t point_line_ = 0;
  std::size_t comma_line_ = 0;
  bool comma_is_decimal_ = false;

  std::vector<PointRow> rows_;
  std::vector<double> thirds_;
};

} // namespace

std::vector<PointRow> read_point_rows(std::string_view text, const WarningSink& warn) {
  std::size_t rows = 0;
  for (std::string_view rest = text; !rest.empty();) {
    check_point_count(rows += take_line(rest).empty() ? 0U : 1U);
  }
  return TableReader(text, warn).read();
}

} // namespace kerf
