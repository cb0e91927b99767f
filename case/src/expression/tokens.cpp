#include "expression/tokens.hpp"

#include <algorithm>
#include <array>

namespace kerf {
namespace {

// Not those of <cctype>, which follow the locale of whatever program Kerf is part of.
bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_name_letter(char c) {
  return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}
bool is_blank(char c) { return c == ' ' || (c > '\0' && c <= '\r'); }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xc0) == 0x80; }

std::size_t end_of_run(std::string_view text, std::size_t at, bool (*belongs)(char)) {
  while (at < text.size() && belongs(text[at])) {
    ++at;
  }
  return at;
}

/// 0 unless the text starts as 2, 2., .5 or 1.5e-3 do.
std::size_t number_length(std::string_view text) {
  std::size_t end = end_of_run(text, 0, is_digit);
  if (text.substr(end).starts_with('.')) {
    end = end_of_run(text, end + 1, is_digit);
  }
  if (std::ranges::none_of(text.substr(0, end), is_digit)) {
    return 0;
  }
  const std::string_view rest = text.substr(end);
  if (rest.starts_with('e') || rest.starts_with('E')) {
    const std::size_t digits = rest.substr(1).find_first_of("+-") == 0 ? 2 : 1;
    const std::size_t length = end_of_run(rest, digits, is_digit);
    end += length > digits ? length : 0;
  }
  return end;
}

std::size_t symbol_length(std::string_view text) {
  constexpr std::array pairs{"<=", ">=", "==", "!=", "&&", "||", "**"};
  const bool is_pair = std::ranges::find(pairs, text.substr(0, 2)) != pairs.end();
  return is_pair ? 2 : end_of_run(text, 1, continues_character);
}

} // namespace

Token token_at(std::string_view expression, std::size_t position) {
  const std::size_t start = end_of_run(expression, position, is_blank);
  const std::string_view rest = expression.substr(start);
  if (rest.empty()) {
    return {Token::Kind::end, rest, start};
  }
  if (const std::size_t length = number_length(rest); length > 0) {
    return {Token::Kind::number, rest.substr(0, length), start};
  }
  if (const std::size_t length = end_of_run(rest, 0, is_name_letter); length > 0) {
    return {Token::Kind::name, rest.substr(0, length), start};
  }
  return {Token::Kind::symbol, rest.substr(0, symbol_length(rest)), start};
}

bool is_identifier(std::string_view name) {
  return !name.empty() && !is_digit(name.front()) && std::ranges::all_of(name, is_name_letter);
}

} // namespace kerf
