#include "file/document.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

namespace kerf {
namespace {

std::string toml_string(const std::string& text) {
  std::string result = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') {
      result += {'\\', letter};
    } else if (letter == '\n') {
      result += "\\n";
    } else if (std::iscntrl(static_cast<unsigned char>(letter)) != 0) {
      result += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      result += letter;
    }
  }
  return result + '"';
}

std::string toml_inline(const Value& value) {
  if (value.type == Value::Type::string) {
    return toml_string(value.text);
  }
  if (value.type != Value::Type::array && value.type != Value::Type::table) {
    return value.text;
  }
  const bool is_table = value.type == Value::Type::table;
  std::vector<std::string> parts;
  parts.reserve(value.items.size());
  for (const Value& item : value.items) {
    parts.push_back((is_table ? toml_key(item.key) + " = " : "") + toml_inline(item));
  }
  return is_table ? fmt::format("{{ {} }}", fmt::join(parts, ", "))
                  : fmt::format("[{}]", fmt::join(parts, ", "));
}

std::string toml_line(const Value& member) {
  return fmt::format("{} = {}\n", toml_key(member.key), toml_inline(member));
}

std::string toml_section(const std::string& header, const Value& table) {
  std::string text = "\n" + header + "\n";
  for (const Value& member : table.items) {
    text += toml_line(member);
  }
  return text;
}

bool is_array_of_tables(const Value& value) {
  const auto is_table = [](const Value& item) { return item.type == Value::Type::table; };
  return value.type == Value::Type::array && !value.items.empty() &&
         std::ranges::all_of(value.items, is_table);
}

} // namespace

std::string toml_key(const std::string& key) {
  const auto plain = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_' || c == '-'; };
  return !key.empty() && std::ranges::all_of(key, plain) ? key : toml_string(key);
}

std::string to_toml(const Value& document) {
  std::string loose; // must come before the first header
  std::string sections;
  for (const Value& member : document.items) {
    if (member.type == Value::Type::table) {
      sections += toml_section(fmt::format("[{}]", toml_key(member.key)), member);
    } else if (is_array_of_tables(member)) {
      for (const Value& table : member.items) {
        sections += toml_section(fmt::format("[[{}]]", toml_key(member.key)), table);
      }
    } else {
      loose += toml_line(member);
    }
  }
  return loose + sections;
}

} // namespace kerf
