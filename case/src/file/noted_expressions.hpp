#pragma once

#include "file/case_tables.hpp"

namespace kerf {

/// Compiles a case's expressions and notes down what they say, so that a restart sees a change.
class NotedExpressions {
public:
  explicit NotedExpressions(Case& input)
      : description_(input.output.description), source_(*input.source) {}

  /// `parts` are the entry itself, or the items of its list. Those that are `blank` count as 0.
  Expressions compile(const Entry& entry, const std::vector<Entry>& parts,
                      const std::vector<std::string>& variables,
                      const std::function<bool(const Entry&)>& blank = {});
  void note(const Entry& entry, double number) { description_.numbers[entry.key()] = {number}; }

private:
  CaseDescription& description_;
  const CaseSource& source_;
};

} // namespace kerf
