#include "words.hpp"

#include <fmt/format.h>

#include <charconv>
#include <limits>

namespace kerf {

std::string_view trim_blanks(std::string_view text) {
  constexpr std::string_view blanks = " \t\n\v\f";
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::string ascii_upper(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) {
    c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  }
  return upper;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

std::size_t line_of_offset(std::string_view text, std::size_t offset) {
  return 1 + static_cast<std::size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

std::optional<double> parse_decimal(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) {
    word.remove_prefix(1);
  }
  if (word.empty() || word.back() == ',') {
    return std::nullopt;
  }
  std::string respelled;
  if (const auto odd = [](char c) { return c == ',' || c == 'D' || c == 'd'; };
      std::ranges::any_of(word, odd)) {
    respelled = word;
    for (char& c : respelled) {
      c = c == ',' ? '.' : odd(c) ? 'e' : c;
    }
    word = respelled;
  }
  double value = 0;
  const auto result = std::from_chars(word.data(), word.data() + word.size(), value);
  if (result.ptr != word.data() + word.size()) {
    return std::nullopt;
  }
  return result.ec == std::errc() ? value : std::numeric_limits<double>::quiet_NaN();
}

double parse_coordinate(std::string_view word, std::size_t line) {
  const std::optional<double> value = parse_decimal(word);
  if (!value) {
    throw line_error(line,
                     word.empty() ? "a number is missing" : excerpt(word) + " is not a number");
  }
  if (!(std::abs(*value) <= max_coordinate)) {
    throw line_error(line, fmt::format("{} is not a finite number of size at most {}",
                                       excerpt(word), max_coordinate));
  }
  return *value;
}

std::string excerpt(std::string_view text) {
  text = trim_blanks(text);
  std::size_t length = std::min<std::size_t>(text.size(), 48);
  while (length > 0 && length < text.size() && (text[length] & 0xC0) == 0x80) {
    --length; // not in the middle of a character
  }
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(shown, [](char c) { return static_cast<unsigned char>(c) < ' '; }, ' ');
  return fmt::format("\"{}{}\"", shown, length < text.size() ? "..." : "");
}

std::string point_text(Point point) {
  return fmt::format("({:.12g}, {:.12g})", point.x + 0.0, point.y + 0.0);
}

InputError line_error(std::size_t line, std::string_view cause) {
  return InputError(fmt::format("line {}: {}", line, cause));
}

} // namespace kerf
