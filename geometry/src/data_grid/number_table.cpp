#include "number_table.hpp"

#include "../read/cells.hpp"
#include "../read/words.hpp"
#include "point_lattice.hpp"

#include <fmt/format.h>

#include <numeric>

namespace kerf {
namespace {

constexpr std::size_t max_matrix_columns = 1'000'000;

bool is_spelled_as_integer(std::string_view number) {
  return std::ranges::all_of(number, [](char c) { return is_ascii_digit(c) || c == '-'; });
}

/// Such as 1,480.
bool may_group_thousands(std::string_view number) {
  number.remove_prefix(number.starts_with('-') ? 1 : 0);
  const std::size_t comma = number.find(',');
  return comma >= 1 && comma <= 3 && number.size() == comma + 4 && number[0] != '0' &&
         is_spelled_as_integer(number.substr(comma + 1));
}

class NumberTableReader {
public:
  explicit NumberTableReader(std::string_view text)
      : text_(text), separator_(find_separator(text)) {}

  NumberTable read() && {
    for (std::size_t line = 1; !text_.empty(); ++line) {
      const std::string_view whole = take_line(text_);
      const std::string_view content = without_comment(whole);
      const bool has_tab_cells = separator_ == '\t' && content.find('\t') != std::string_view::npos;
      if (trim_blanks(content).empty() && !has_tab_cells) {
        comment_ = has_numbers_ || trim_blanks(whole).empty() ? comment_ : whole;
        continue;
      }
      split(content);
      if (!has_numbers_ && is_heading()) {
        headings_.push_back({line, content});
        table_ = {}; // empty rows above a heading are no data
        empty_lines_.clear();
        first_note_.reset();
        empty_cells_ = empty_ends_ = 0;
      } else {
        add_row(line);
      }
    }
    if (!has_numbers_) {
      throw InputError("there is no table of numbers");
    }
    if (!grouped_.empty() && !has_decimal_comma_) {
      throw InputError(
          fmt::format("the comma in {} may mark decimals or thousands; save the numbers "
                      "with decimal points and no grouping",
                      excerpt(grouped_)));
    }
    choose_names();
    note_settings();
    drop_notes();
    read_comment_names();
    note_spacer();
    drop_line_end_separator();
    return std::move(table_);
  }

private:
  struct Heading {
    std::size_t line;
    std::string_view text;
  };

  /// With the empty cells at the end, which may be pixels without data.
  void split(std::string_view line) {
    split_cells(line, separator_, cells_, max_matrix_columns);
    if (separator_ != ' ') {
      const char* const rest =
          cells_.empty() ? line.data() : cells_.back().data() + cells_.back().size();
      const auto separators = std::count(rest, line.data() + line.size(), separator_);
      cells_.resize(std::max<std::size_t>(cells_.size(), 1) + static_cast<std::size_t>(separators));
    }
  }

  /// It starts with a word, or is mostly words.
  [[nodiscard]] bool is_heading() const {
    const auto is_word = [](std::string_view cell) { return !parse_sample(cell); };
    const auto words = static_cast<std::size_t>(std::ranges::count_if(cells_, is_word));
    return words > 0 && (is_word(cells_.front()) || words > count_numbers(cells_));
  }

  void add_row(std::size_t line) {
    ValueMatrix& body = table_.body;
    if (body.rows == 1 && separator_ == ' ' && cells_.size() == body.columns + 1 &&
        counts_from(0, body.values)) {
      body.values.insert(body.values.begin(), no_value); // blanks hide the corner above an index
      ++body.columns;
    }
    if (body.rows > 0 && cells_.size() != body.columns) {
      throw line_error(line, fmt::format("there are {} cells, and {} in line {}", cells_.size(),
                                         body.columns, table_.lines.front()));
    }
    body.columns = cells_.size();
    check_matrix_size(body.rows + 1, body.columns);
    pass_over_note(line);
    for (std::size_t column = 0; column < cells_.size(); ++column) {
      const auto value = parse_sample(cells_[column]);
      if (!value || std::isinf(*value)) {
        throw line_error(line, excerpt(cells_[column]) + " is not a finite number");
      }
      body.values.push_back(*value);
      if (!std::isnan(*value)) {
        note_spelling(cells_[column], body.rows, column);
      }
      empty_cells_ += cells_[column].empty() ? 1U : 0U;
    }
    empty_ends_ += cells_.empty() || cells_.back().empty() ? 1U : 0U;
    if (std::ranges::all_of(cells_, [](std::string_view cell) { return cell.empty(); })) {
      empty_lines_.push_back(line);
    }
    table_.lines.push_back(line);
    ++body.rows;
  }

  /// A last column may hold remarks, if it has a name and starts with one, and has no number.
  void pass_over_note(std::size_t line) {
    const bool is_word = cells_.size() > 2 && !parse_sample(cells_.back());
    if (table_.body.rows == 0 && is_word && is_ascii_letter(cells_.back().front()) &&
        std::ranges::none_of(cells_.back(), is_ascii_digit)) {
      first_note_ = {line, cells_.back()};
    }
    if (first_note_ && is_word) {
      cells_.back() = "NaN";
    }
  }

  void drop_notes() {
    if (!first_note_) {
      return;
    }
    const std::size_t last = table_.body.columns - 1;
    if (table_.names.empty() || parse_sample(table_.names.back()) ||
        !std::ranges::all_of(table_.column(last), [](double value) { return std::isnan(value); })) {
      throw line_error(first_note_->line, excerpt(first_note_->text) + " is not a finite number");
    }
    table_.drop_column(last);
  }

  void note_spelling(std::string_view number, std::size_t row, std::size_t column) {
    has_numbers_ = true;
    if (is_spelled_as_integer(number)) {
      table_.has_inner_integers = table_.has_inner_integers || (row > 0 && column > 0);
      return;
    }
    table_.edge_is_integers[0] = table_.edge_is_integers[0] && row > 0;
    table_.edge_is_integers[1] = table_.edge_is_integers[1] && column > 0;
    if (!has_decimal_comma_ && number.find(',') != std::string_view::npos) {
      grouped_ = number;
      has_decimal_comma_ = separator_ == ';' || !may_group_thousands(number);
    }
  }

  /// The first heading with a name for each column. Units may follow it, and a title precede it.
  void choose_names() {
    const std::size_t columns = table_.body.columns;
    for (const auto& [line, text] : headings_) {
      split(text);
      const std::size_t numbers = count_numbers(cells_);
      if (separator_ == ' ' && cells_.size() + 1 == columns && line == headings_.back().line &&
          starts_with_index()) {
        cells_.insert(cells_.begin(), ""); // blanks hide its empty name
      }
      const auto filled = static_cast<std::size_t>(
          std::ranges::count_if(cells_, [](auto cell) { return !cell.empty(); }));
      const bool fits = cells_.size() == columns && filled > 1 && filled + 2 >= columns;
      const bool may_hold_axis = fits && line == headings_.back().line;
      if (numbers > 1 && 2 * numbers > filled && !may_hold_axis) {
        throw line_error(line, excerpt(cells_.front()) + " is not a finite number");
      }
      // Blanks also part the words of a title.
      if (fits && (table_.names.empty() || separator_ == ' ' || numbers > 1) &&
          !is_line_of_units()) {
        table_.names_line = line;
        table_.names.resize(columns);
        std::ranges::transform(cells_, table_.names.begin(), ascii_upper);
      }
    }
  }

  void note_settings() {
    for (const auto& [line, text] : headings_) {
      std::string plain(text);
      std::ranges::replace_if(plain, [](char c) { return c == '=' || c == ':' || c == ','; }, ' ');
      std::vector<std::string_view> words;
      split_cells(plain, ' ', words);
      const std::size_t numbers = count_numbers(words);
      if (numbers > 0 && numbers <= 2 && words.size() <= numbers + 1) {
        table_.setting_lines.push_back(line);
      }
    }
  }

  [[nodiscard]] bool starts_with_index() const {
    const std::vector<double> first = table_.column(0);
    return table_.edge_is_integers[1] && first.size() > 1 &&
           (counts_from(0, first) || counts_from(1, first) ||
            lists_lattice(table_.body, {.column = 1}));
  }

  [[nodiscard]] bool is_line_of_units() const {
    return !table_.names.empty() && cells_[0] == cells_[1];
  }

  /// NumPy writes a header as a comment.
  void read_comment_names() {
    comment_.remove_prefix(std::min(comment_.find_first_not_of("#%/! \t"), comment_.size()));
    for (const char separator : {',', separator_, ' '}) {
      split_cells(comment_, separator, cells_);
      if (cells_.size() == table_.body.columns) {
        table_.comment_names.resize(cells_.size());
        std::ranges::transform(cells_, table_.comment_names.begin(), ascii_upper);
        return;
      }
    }
  }

  void note_spacer() {
    if (!empty_lines_.empty() && empty_cells_ == empty_lines_.size() * table_.body.columns) {
      table_.spacer_line = empty_lines_.front();
    }
  }

  /// Some programs end each line with a separator. Where other cells are empty, it marks no data.
  void drop_line_end_separator() {
    const ValueMatrix& body = table_.body;
    if (body.columns > 1 && empty_ends_ == body.rows &&
        (table_.names.empty() ? empty_cells_ == body.rows : table_.names.back().empty())) {
      table_.drop_column(body.columns - 1);
      table_.may_lack_last_column = table_.names.empty();
    }
  }

  std::string_view text_;
  char separator_;
  std::vector<std::string_view> cells_;
  std::vector<Heading> headings_;
  std::optional<Heading> first_note_;
  NumberTable table_;
  bool has_numbers_ = false;
  bool has_decimal_comma_ = false;
  std::string_view grouped_;             ///< A number with a comma.
  std::string_view comment_;             ///< The last above the numbers.
  std::vector<std::size_t> empty_lines_; ///< Rows that have separators only.
  std::size_t empty_cells_ = 0;
  std::size_t empty_ends_ = 0; ///< Rows whose last cell is empty.
};

} // namespace

std::vector<double> NumberTable::row(std::size_t index) const {
  const double* const first = body.values.data() + index * body.columns;
  return {first, first + body.columns};
}

std::vector<double> NumberTable::column(std::size_t index) const {
  std::vector<double> values(body.rows);
  for (std::size_t k = 0; k < body.rows; ++k) {
    values[k] = at(k, index);
  }
  return values;
}

void NumberTable::drop_first_row() {
  body.values.erase(body.values.begin(),
                    body.values.begin() + static_cast<std::ptrdiff_t>(body.columns));
  lines.erase(lines.begin());
  check_matrix_size(--body.rows, body.columns);
}

void NumberTable::keep_columns(const std::vector<std::size_t>& kept) {
  check_matrix_size(body.rows, kept.size());
  ValueMatrix narrower{body.rows, kept.size()};
  narrower.values.reserve(body.rows * kept.size());
  for (std::size_t k = 0; k < body.rows; ++k) {
    for (const std::size_t index : kept) {
      narrower.values.push_back(at(k, index));
    }
  }
  body = std::move(narrower);
  if (!names.empty()) {
    std::vector<std::string> kept_names(kept.size());
    std::ranges::transform(kept, kept_names.begin(),
                           [&](std::size_t index) { return names[index]; });
    names = std::move(kept_names);
  }
}

void NumberTable::drop_column(std::size_t index) {
  std::vector<std::size_t> kept(body.columns);
  std::iota(kept.begin(), kept.end(), 0);
  std::erase(kept, index);
  keep_columns(kept);
}

bool counts_from(double first, std::span<const double> values) {
  return std::ranges::all_of(values, [&first](double value) { return value == first++; });
}

NumberTable read_number_table(std::string_view text) { return NumberTableReader(text).read(); }

} // namespace kerf
