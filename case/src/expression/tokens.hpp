#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace kerf {

struct Token {
  enum class Kind : std::uint8_t { number, name, symbol, end };
  Kind kind = Kind::end;
  std::string_view text;
  std::size_t start = 0; ///< In the expression.
};

/// The first token at or after `position`. Any character that starts no other token is a symbol.
Token token_at(std::string_view expression, std::size_t position);

/// Letters, digits and '_', with no digit first.
bool is_identifier(std::string_view name);

} // namespace kerf
