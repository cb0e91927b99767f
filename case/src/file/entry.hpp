#pragma once

#include "expression/expression.hpp"
#include "file/document.hpp"

#include <kerf/geometry/point.hpp>

#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace kerf {

/// A value of a case file, read as the type that its key needs.
/// Every refusal is an InputError that names the file, the line and the key.
class Entry {
public:
  /// The whole document. The arguments must outlive this entry and those made from it.
  Entry(const Value& document, const std::string& file_name, const Scope& scope)
      : value_(&document), file_name_(&file_name), scope_(&scope) {}

  /// The last part of its key.
  [[nodiscard]] const std::string& name() const { return value_->key; }
  /// Such as `shape[0].line`.
  [[nodiscard]] const std::string& key() const { return key_; }
  /// Such as `case.toml:12: shape[0].line`.
  [[nodiscard]] std::string origin() const;
  [[noreturn]] void refuse(const std::string& cause) const;

  [[nodiscard]] bool is(Value::Type type) const { return value_->type == type; }
  [[nodiscard]] const Scope& scope() const { return *scope_; }

  /// Refuses a table with any other key.
  void allow(const std::vector<std::string>& names) const;
  [[nodiscard]] std::optional<Entry> find(const std::string& name) const;
  /// Refuses a table without this key.
  [[nodiscard]] Entry at(const std::string& name) const;
  [[nodiscard]] std::vector<Entry> members() const;

  /// `what` completes "expected …".
  [[nodiscard]] std::vector<Entry> items(const std::string& what) const;
  [[nodiscard]] std::vector<Entry> items(const std::string& what, std::size_t count) const;
  /// The `[[name]]` tables in this one.
  [[nodiscard]] std::vector<Entry> tables(const std::string& name) const;

  [[nodiscard]] bool boolean() const;
  [[nodiscard]] double number() const;
  [[nodiscard]] double positive() const;
  [[nodiscard]] int integer(int least, int most) const;
  [[nodiscard]] Point point() const;
  /// Not empty.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] ExpressionText expression() const;
  /// From `lower` and `upper` in this table.
  [[nodiscard]] Box box() const;

  /// What the entry's word stands for.
  template <class T>
  [[nodiscard]] T choice(const std::vector<std::pair<std::string, T>>& options) const {
    std::vector<std::string> words;
    words.reserve(options.size());
    for (const auto& option : options) {
      words.push_back(option.first);
    }
    return options[position_among(words)].second;
  }

private:
  [[nodiscard]] Entry child(const Value& value, std::string key) const;
  [[nodiscard]] Entry member(const Value& value) const;
  [[nodiscard]] std::size_t position_among(const std::vector<std::string>& words) const;
  void expect(bool holds, const std::string& what) const;

  const Value* value_;
  const std::string* file_name_;
  const Scope* scope_;
  std::string key_;
};

} // namespace kerf
