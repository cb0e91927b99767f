#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/geometry/point.hpp>

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The small pieces that all readers share. None of them depends on the locale.

namespace kerf {

/// Coordinates stay below this, so that their products are finite.
inline constexpr double max_coordinate = 1e100;

constexpr bool is_ascii_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_ascii_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

std::string_view trim_blanks(std::string_view text);
std::string ascii_upper(std::string_view text);

/// Removes the first line from `text` and returns it without its line end.
std::string_view take_line(std::string_view& text);

/// The number, from 1, of the line that holds `text[offset]`.
std::size_t line_of_offset(std::string_view text, std::size_t offset);

/// The correctly rounded value of a whole word, with a decimal point or comma and an exponent
/// E or D. A word that is a number but has no finite value gives NaN or an infinity.
std::optional<double> parse_decimal(std::string_view word);

/// As `parse_decimal`, but refuses what cannot be a coordinate.
double parse_coordinate(std::string_view word, std::size_t line);

/// The warnings of an attempt, which count only if it succeeds.
class HeldWarnings {
public:
  WarningSink sink() {
    return [this](const std::string& message) { messages_.push_back(message); };
  }
  void release(const WarningSink& warn) const { std::ranges::for_each(messages_, warn); }

private:
  std::vector<std::string> messages_;
};

/// Text from a file, quoted and shortened for a message.
std::string excerpt(std::string_view text);
std::string point_text(Point point);
InputError line_error(std::size_t line, std::string_view cause);

} // namespace kerf
