#include "file/document.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <utility>

namespace kerf {
namespace {

std::string too_deep(const std::string& file_name, std::size_t line) {
  return fmt::format("{}:{}: tables and arrays are nested deeper than the limit of {}", file_name,
                     line, max_nesting);
}

/// toml++ limits nested brackets but not a.b.c…, on which it can overflow the stack.
void check_dotted_keys(std::string_view text, const std::string& file_name) {
  constexpr std::size_t most_dots = 5000; // more than the longest expression can hold
  std::size_t line = 1;
  std::size_t dots = 0;
  for (const char letter : text) {
    line += letter == '\n' ? 1 : 0;
    dots = letter == '\n' || letter == ',' ? 0 : dots + (letter == '.' ? 1 : 0);
    if (dots > most_dots) {
      throw InputError(too_deep(file_name, line));
    }
  }
}

Value converted(const toml::node& node, const std::string& file_name, std::size_t depth);

std::vector<Value> converted_members(const toml::table& table, const std::string& file_name,
                                     std::size_t depth) {
  std::vector<std::pair<const toml::key*, const toml::node*>> members;
  for (const auto& [key, node] : table) {
    members.emplace_back(&key, &node);
  }
  std::ranges::sort(members, [](const auto& a, const auto& b) {
    return a.first->source().begin < b.first->source().begin;
  });
  std::vector<Value> items;
  for (const auto& [key, node] : members) {
    items.push_back(converted(*node, file_name, depth + 1));
    items.back().key = key->str();
  }
  return items;
}

Value converted(const toml::node& node, const std::string& file_name, std::size_t depth) {
  Value value{.line = node.source().begin.line};
  if (depth > max_nesting) {
    throw InputError(too_deep(file_name, *value.line));
  }
  if (const auto* table = node.as_table()) {
    value.items = converted_members(*table, file_name, depth);
  } else if (const auto* array = node.as_array()) {
    value.type = Value::Type::array;
    for (const toml::node& item : *array) {
      value.items.push_back(converted(item, file_name, depth + 1));
    }
  } else if (const auto* string = node.as_string()) {
    value.type = Value::Type::string;
    value.text = string->get();
  } else if (const auto* boolean = node.as_boolean()) {
    value.type = Value::Type::boolean;
    value.text = boolean->get() ? "true" : "false";
  } else if (node.is_number()) {
    value.type = Value::Type::number;
    value.number = node.is_integer() ? static_cast<double>(node.as_integer()->get())
                                     : node.as_floating_point()->get();
    value.text = fmt::format("{}", value.number);
  } else {
    throw InputError(fmt::format("{}:{}: no key takes a date or a time of day; put text in quotes",
                                 file_name, *value.line));
  }
  return value;
}

std::string_view line_of(std::string_view text, std::size_t line) {
  constexpr std::size_t longest = 160;
  for (; line > 1 && text.find('\n') != std::string_view::npos; --line) {
    text.remove_prefix(text.find('\n') + 1);
  }
  return text.substr(0, std::min(text.find('\n'), longest));
}

} // namespace

const Value* Value::find(std::string_view name) const {
  const auto found = std::ranges::find(items, name, &Value::key);
  return type == Type::table && found != items.end() ? &*found : nullptr;
}

Value* Value::find(std::string_view name) {
  return const_cast<Value*>(std::as_const(*this).find(name));
}

Value parse_toml(std::string_view text, const std::string& file_name) {
  check_dotted_keys(text, file_name);
  try {
    Value document = converted(toml::parse(text), file_name, 0);
    document.line.reset();
    return document;
  } catch (const toml::parse_error& error) {
    const auto [line, column] = error.source().begin;
    const std::string_view shown = line_of(text, line);
    const bool has_hard_space = shown.find("\u00a0") != std::string_view::npos;
    throw InputError(fmt::format("{}:{}: not valid TOML at column {} ({}): {}\n    {}", file_name,
                                 line, column,
                                 has_hard_space ? "the line holds a no-break space"
                                                : "text and expressions go in straight quotes",
                                 error.description(), shown));
  }
}

} // namespace kerf
