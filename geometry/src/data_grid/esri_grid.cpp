#include "../read/words.hpp"
#include "samples.hpp"

#include <fmt/format.h>

#include <map>

namespace kerf {
namespace {

/// Removes the first word from `line`, and returns it.
std::string_view take_grid_word(std::string_view& line) {
  const auto is_blank = [](char c) { return c == ' ' || c == '\t'; };
  const auto* const begin = std::ranges::find_if_not(line, is_blank);
  const auto* const end = std::find_if(begin, line.end(), is_blank);
  line = {end, line.end()};
  return {begin, end};
}

/// As ESRI has it, in capitals. Empty if the word is no key.
std::string esri_key(std::string_view word) {
  // GeoClaw's lower corner is the place of the first value.
  static const std::map<std::string, std::string> other_names{{"XLLCENTRE", "XLLCENTER"},
                                                              {"YLLCENTRE", "YLLCENTER"},
                                                              {"MX", "NCOLS"},
                                                              {"MY", "NROWS"},
                                                              {"XLOWER", "XLLCENTER"},
                                                              {"YLOWER", "YLLCENTER"},
                                                              {"XLL", "XLLCENTER"},
                                                              {"YLL", "YLLCENTER"},
                                                              {"NODATAVAL", "NODATA_VALUE"}};
  const std::string key = ascii_upper(word.substr(0, 16));
  if (const auto other = other_names.find(key); other != other_names.end()) {
    return other->second;
  }
  return is_one_of(key, {"NCOLS", "NROWS", "XLLCORNER", "YLLCORNER", "XLLCENTER", "YLLCENTER",
                         "CELLSIZE", "DX", "DY", "NODATA_VALUE"})
             ? key
             : "";
}

/// ESRI puts the key first on a line of the header, and GeoClaw last.
struct GridHeaderLine {
  explicit GridHeaderLine(std::string_view line) {
    const std::string_view whole = trim_blanks(line);
    word = take_grid_word(line);
    numbers = trim_blanks(line);
    const std::size_t last = whole.find_last_of(" \t") + 1;
    if (parse_decimal(word) && !esri_key(whole.substr(last)).empty()) {
      word = whole.substr(last);
      numbers = trim_blanks(whole.substr(0, last));
    }
    key = esri_key(word);
  }

  std::string_view word, numbers;
  std::string key; ///< Empty if the word is none.
};

class EsriReader {
public:
  explicit EsriReader(std::string_view text) : rest_(text) {}

  GridSamples read() && {
    read_header();
    GridSamples samples{{count("NROWS"), count("NCOLS")}};
    check_matrix_size(samples.matrix.rows, samples.matrix.columns);
    const auto [left, right] = span('X', samples.matrix.columns);
    const auto [bottom, top] = span('Y', samples.matrix.rows);
    samples.extent = Box{{left, bottom}, {right, top}};
    read_values(samples.matrix);
    return samples;
  }

private:
  void read_header() {
    for (std::string_view after = rest_; !after.empty(); rest_ = after, ++line_) {
      const GridHeaderLine line(take_line(after));
      const auto& [word, numbers, key] = line;
      if (key.empty()) {
        if (header_.empty() || word.empty() || word.starts_with('#')) {
          continue; // a title or a comment
        }
        if (parse_sample(word)) {
          return;
        }
        throw line_error(line_, excerpt(word) + " is neither a number nor a key of an ESRI grid");
      }
      std::string_view second = numbers;
      const std::string_view first = take_grid_word(second);
      if (key == "CELLSIZE" && !second.empty()) { // GeoClaw's may be two
        add("DX", word, first);
        add("DY", word, trim_blanks(second));
      } else {
        add(key, word, numbers);
      }
    }
  }

  void add(const std::string& key, std::string_view word, std::string_view number) {
    const auto value = parse_decimal(number);
    if (!value || (key != "NODATA_VALUE" && !std::isfinite(*value))) {
      throw line_error(line_, fmt::format("{} needs one number, not {}", word, excerpt(number)));
    }
    if (!header_.emplace(key, *value).second) {
      throw line_error(line_, fmt::format("{} is given twice", word));
    }
  }

  /// Whichever of two keys the header has, and its value.
  [[nodiscard]] std::pair<std::string, double> either(const std::string& key,
                                                      const std::string& other) const {
    if (header_.contains(key) == header_.contains(other)) {
      throw InputError(fmt::format("the header needs either {} or {}", key, other));
    }
    return *header_.find(header_.contains(key) ? key : other);
  }

  [[nodiscard]] std::size_t count(const std::string& key) const {
    if (!header_.contains(key)) {
      throw InputError("the header lacks " + key);
    }
    const double value = header_.at(key);
    if (value < 1 || value > max_grid_values || value != std::floor(value)) {
      throw InputError(fmt::format("{} must be a whole number from 1 to {}, not {}", key,
                                   max_grid_values, value));
    }
    return static_cast<std::size_t>(value);
  }

  [[nodiscard]] std::pair<double, double> span(char axis, std::size_t pixels) const {
    const auto [size_key, size] = either("CELLSIZE", std::string("D") + axis);
    if (size <= 0) {
      throw InputError(fmt::format("{} must be positive, not {}", size_key, size));
    }
    const auto [key, origin] =
        either(axis + std::string("LLCORNER"), axis + std::string("LLCENTER"));
    const double lower = key.ends_with("CENTER") ? origin - size / 2 : origin;
    return {lower, lower + size * static_cast<double>(pixels)};
  }

  /// Rows may be wrapped or joined.
  void read_values(ValueMatrix& matrix) {
    const std::size_t expected = matrix.rows * matrix.columns;
    const double mark = header_.contains("NODATA_VALUE") ? header_.at("NODATA_VALUE") : -9999;
    matrix.values.reserve(std::min(expected, rest_.size() / 2 + 1));
    std::map<std::size_t, std::size_t> lines_by_length;
    for (; !rest_.empty(); ++line_) {
      std::string_view line = take_line(rest_);
      const std::size_t before = matrix.values.size();
      for (auto word = take_grid_word(line); !word.empty() && word != "#";
           word = take_grid_word(line)) {
        const auto value = parse_sample(word);
        if (!value || (std::isinf(*value) && *value != mark)) {
          throw line_error(line_, excerpt(word) + " is not a finite number");
        }
        if (matrix.values.size() == expected) {
          throw line_error(line_,
                           fmt::format("there are more than the header's {} rows of {} values",
                                       matrix.rows, matrix.columns));
        }
        matrix.values.push_back(marks_no_data(*value, mark) ? no_value : *value);
      }
      ++lines_by_length[matrix.values.size() - before];
    }
    if (matrix.values.size() < expected) {
      throw InputError(fmt::format("the file is cut short: it has {} values, and its header "
                                   "promises {} rows of {}",
                                   matrix.values.size(), matrix.rows, matrix.columns));
    }
    if (matrix.rows != matrix.columns && std::min(matrix.rows, matrix.columns) > 1 &&
        lines_by_length[matrix.rows] == matrix.columns) {
      throw InputError(fmt::format("there are {} lines of {} values, so NCOLS and NROWS seem to be "
                                   "swapped",
                                   matrix.columns, matrix.rows));
    }
  }

  std::string_view rest_;
  std::size_t line_ = 1;
  std::map<std::string, double> header_;
};

} // namespace

bool looks_like_esri_grid(std::string_view text) {
  for (int count = 0; count < 30 && !text.empty(); ++count) {
    const GridHeaderLine line(take_line(text));
    if (is_one_of(ascii_upper(line.word.substr(0, 5)), {"NCOLS", "NROWS", "XLLCO", "XLLCE"}) ||
        (line.key == "XLLCENTER" && parse_decimal(line.numbers))) {
      return true;
    }
  }
  return false;
}

GridSamples read_esri_grid(std::string_view text) { return EsriReader(text).read(); }

} // namespace kerf
