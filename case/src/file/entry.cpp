#include "file/entry.hpp"

#include <kerf/case/spelling.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

std::string in_words(const Value& value) {
  constexpr std::size_t longest = 60;
  switch (value.type) {
  case Value::Type::table:
    return "a table";
  case Value::Type::array:
    return fmt::format("a list of {}", value.items.size());
  case Value::Type::string:
    return fmt::format("\"{}\"", value.text.substr(0, longest));
  default:
    return value.text;
  }
}

} // namespace

std::string Entry::origin() const {
  std::string place = *file_name_;
  if (value_->line) {
    place += fmt::format(":{}", *value_->line);
  } else if (value_->setting) {
    place += " (--set)";
  }
  return key_.empty() ? place : fmt::format("{}: {}", place, key_);
}

void Entry::refuse(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}", origin(), cause));
}

void Entry::expect(bool holds, const std::string& what) const {
  if (!holds) {
    refuse(fmt::format("expected {}, but found {}", what, in_words(*value_)));
  }
}

Entry Entry::child(const Value& value, std::string key) const {
  Entry entry(value, *file_name_, *scope_);
  entry.key_ = std::move(key);
  return entry;
}

Entry Entry::member(const Value& value) const {
  return child(value, (key_.empty() ? "" : key_ + ".") + toml_key(value.key));
}

void Entry::allow(const std::vector<std::string>& names) const {
  for (const Entry& entry : members()) {
    if (std::ranges::find(names, entry.name()) == names.end()) {
      entry.refuse("unknown key; " + suggestion(entry.name(), names));
    }
  }
}

std::optional<Entry> Entry::find(const std::string& name) const {
  expect(is(Value::Type::table), "a table");
  const Value* found = value_->find(name);
  return found != nullptr ? std::optional(member(*found)) : std::nullopt;
}

Entry Entry::at(const std::string& name) const {
  const std::optional<Entry> found = find(name);
  if (!found) {
    refuse(key_.empty() ? fmt::format("the table [{}] is missing", name)
                        : fmt::format("the key {}.{} is missing", key_, name));
  }
  return *found;
}

std::vector<Entry> Entry::members() const {
  expect(is(Value::Type::table), "a table");
  std::vector<Entry> entries;
  entries.reserve(value_->items.size());
  for (const Value& item : value_->items) {
    entries.push_back(member(item));
  }
  return entries;
}

std::vector<Entry> Entry::items(const std::string& what) const {
  expect(is(Value::Type::array), what);
  std::vector<Entry> entries;
  entries.reserve(value_->items.size());
  for (const Value& item : value_->items) {
    entries.push_back(child(item, fmt::format("{}[{}]", key_, entries.size())));
  }
  return entries;
}

std::vector<Entry> Entry::items(const std::string& what, std::size_t count) const {
  expect(value_->items.size() == count, what);
  return items(what);
}

std::vector<Entry> Entry::tables(const std::string& name) const {
  const std::optional<Entry> list = find(name);
  return list ? list->items(fmt::format("[[{0}]] with double brackets, or {0}.0 in --set", name))
              : std::vector<Entry>{};
}

bool Entry::boolean() const {
  expect(is(Value::Type::boolean), "true or false");
  return value_->text == "true";
}

ExpressionText Entry::expression() const {
  expect(is(Value::Type::number) || is(Value::Type::string), "a number or an expression in quotes");
  expect(std::isfinite(value_->number), "a finite number");
  return {value_->text, origin()};
}

double Entry::number() const {
  if (is(Value::Type::number) && std::isfinite(value_->number)) {
    return value_->number;
  }
  return scope_->constant(expression());
}

double Entry::positive() const {
  const double result = number();
  expect(result > 0, "a number above 0");
  return result;
}

int Entry::integer(int least, int most) const {
  const double exact = number();
  const double whole = std::round(exact);
  // "0.3/0.1" is 3 to its author.
  expect(std::abs(exact - whole) <= 1e-13 * std::abs(whole) && whole >= least && whole <= most,
         fmt::format("a whole number from {} to {}", least, most));
  return static_cast<int>(whole);
}

Point Entry::point() const {
  const std::vector<Entry> pair = items("two numbers, [x, y]", 2);
  return {pair[0].number(), pair[1].number()};
}

std::string Entry::text() const {
  if (value_->setting && (is(Value::Type::number) || is(Value::Type::boolean))) {
    return *value_->setting; // a bare word that happens to look like something else
  }
  expect(is(Value::Type::string), "text in quotes");
  expect(!value_->text.empty() && value_->text.find('\0') == std::string::npos,
         "text that is not empty and has no null character");
  return value_->text;
}

Box Entry::box() const {
  const Box result{at("lower").point(), at("upper").point()};
  if (result.upper.x <= result.lower.x || result.upper.y <= result.lower.y) {
    at("upper").refuse(fmt::format("both coordinates must be above those of lower, [{}, {}]",
                                   result.lower.x, result.lower.y));
  }
  return result;
}

std::size_t Entry::position_among(const std::vector<std::string>& words) const {
  const std::string word = text();
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) {
    refuse(fmt::format("unknown value '{}'; {}", word, suggestion(word, words)));
  }
  return static_cast<std::size_t>(found - words.begin());
}

} // namespace kerf
