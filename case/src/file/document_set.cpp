#include "file/document.hpp"

#include <kerf/case/spelling.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <span>

namespace kerf {
namespace {

std::string without_margins(std::string_view text) {
  const std::size_t first = text.find_first_not_of(" \t");
  return first == std::string_view::npos
             ? std::string()
             : std::string(text.substr(first, text.find_last_not_of(" \t") - first + 1));
}

/// Takes `a.b[0]."c d"=` off the front of the text, as a, b, 0 and c d.
std::vector<std::string> take_path(std::string_view& text) {
  std::vector<std::string> path;
  char separator = '.';
  while (separator != '=') {
    const bool in_quotes = text.starts_with('"') || text.starts_with('\'');
    const std::size_t close = in_quotes ? text.find(text.front(), 1) : 0;
    const std::size_t end = text.find_first_of(".[=", close);
    if (end == std::string_view::npos) {
      throw InputError("expected KEY=VALUE");
    }
    std::string part =
        in_quotes ? std::string(text.substr(1, close - 1)) : without_margins(text.substr(0, end));
    if (separator == '[' && !in_quotes && part.ends_with(']')) {
      part.pop_back();
    }
    if (part.empty() || path.size() == max_nesting) {
      throw InputError("this is not a key; write one as grid.cells or shape.0.role");
    }
    path.push_back(std::move(part));
    separator = text[end];
    text.remove_prefix(end + 1);
  }
  return path;
}

void mark_as_set(Value& value, const std::string& typed) {
  value.line.reset();
  value.setting = typed;
  for (Value& item : value.items) {
    mark_as_set(item, item.text);
  }
}

/// A TOML value, or else a string without its quotes.
Value typed_value(const std::string& text) {
  Value value{.type = Value::Type::string, .text = text};
  const bool marked_as_toml = text.find_first_of("[{\"'") == 0;
  if (marked_as_toml || text.find_first_of("#\n") == std::string::npos) {
    try {
      Value document = parse_toml("value = " + text, "");
      value = std::move(document.items.front());
    } catch (const InputError&) {
      if (marked_as_toml) {
        throw InputError("the value is not valid TOML. Inside [] and {}, text needs quotes, which "
                         "the shell must not remove: --set 'equation.velocity=[\"-y\", \"x\"]'");
      }
    }
  }
  mark_as_set(value, text);
  return value;
}

std::optional<std::size_t> as_position(const std::string& part) {
  std::size_t position = 0;
  const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), position);
  return error == std::errc() && end == part.data() + part.size() ? std::optional(position)
                                                                  : std::nullopt;
}

/// The position that a number or a name picks in an array; its size for a new item.
std::size_t position_in_array(const Value& array, const std::string& part) {
  if (const auto position = as_position(part)) {
    if (*position > array.items.size()) {
      throw InputError(fmt::format("there is no item {}: '{}' has {}, counted from 0", part,
                                   array.key, array.items.size()));
    }
    return *position;
  }
  std::vector<std::string> names;
  for (const Value& item : array.items) {
    const Value* name = item.find("name");
    names.push_back(name != nullptr ? name->text : std::to_string(names.size()));
  }
  const auto count = std::ranges::count(names, part);
  if (count == 0) {
    throw InputError(fmt::format("'{}' has no item named '{}'; {}", array.key, part,
                                 names.empty() ? "it is empty" : suggestion(part, names)));
  }
  if (count > 1) {
    throw InputError(fmt::format("{} items are named '{}'; pick one by its number", count, part));
  }
  return static_cast<std::size_t>(std::ranges::find(names, part) - names.begin());
}

void set_at(Value& parent, std::span<const std::string> path, const std::optional<Value>& value) {
  const std::string& part = path.front();
  if (parent.type != Value::Type::table && parent.type != Value::Type::array) {
    // Such as a condition that was "wall" and becomes { inflow = … }.
    parent = Value{.key = parent.key, .setting = ""};
  }
  const bool in_array = parent.type == Value::Type::array;
  auto place =
      in_array ? parent.items.begin() + static_cast<std::ptrdiff_t>(position_in_array(parent, part))
               : std::ranges::find(parent.items, part, &Value::key);
  if (place == parent.items.end()) {
    if (!value) {
      throw InputError(fmt::format("there is no '{}' to remove", part));
    }
    const bool holds_array = path.size() > 1 && as_position(path[1]) == 0;
    place =
        parent.items.insert(place, {.type = holds_array ? Value::Type::array : Value::Type::table,
                                    .key = in_array ? "" : part,
                                    .setting = ""});
  }
  if (path.size() > 1) {
    set_at(*place, path.subspan(1), value);
  } else if (value) {
    *place = *value;
    place->key = in_array ? "" : part;
  } else {
    parent.items.erase(place);
  }
}

} // namespace

void apply_setting(Value& document, const std::string& setting) {
  try {
    std::string_view rest = setting;
    const std::vector<std::string> path = take_path(rest);
    const std::string text = without_margins(rest);
    set_at(document, path, text.empty() ? std::nullopt : std::optional(typed_value(text)));
  } catch (const InputError& error) {
    throw InputError(fmt::format("--set {}: {}", setting, error.what()));
  }
}

} // namespace kerf
