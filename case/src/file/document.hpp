#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kerf {

/// A TOML value that remembers where it came from.
struct Value {
  enum class Type : std::uint8_t { boolean, number, string, array, table };

  Type type = Type::table;
  std::string key{};  ///< In its table.
  std::string text{}; ///< A string's content, or a boolean or number as TOML.
  double number = 0;
  std::vector<Value> items{};           ///< Of an array or table, in the order written.
  std::optional<std::size_t> line{};    ///< Empty for the whole file and for what `--set` made.
  std::optional<std::string> setting{}; ///< What was typed, if `--set` gave this value.

  [[nodiscard]] const Value* find(std::string_view name) const;
  [[nodiscard]] Value* find(std::string_view name);
};

inline constexpr std::size_t max_nesting = 16;

/// Throws InputError with the file's name and the line.
Value parse_toml(std::string_view text, const std::string& file_name);

/// Applies `KEY=VALUE`. An empty VALUE removes the key. Throws InputError.
void apply_setting(Value& document, const std::string& setting);

/// Text that reads back as the same document.
std::string to_toml(const Value& document);

/// The key as TOML writes it: in quotes unless it is a plain word.
std::string toml_key(const std::string& key);

} // namespace kerf
