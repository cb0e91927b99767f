#include "file/noted_expressions.hpp"

#include <fmt/format.h>

#include <cctype>

namespace kerf {
namespace {

std::string without_spaces(std::string text) {
  std::erase_if(text, [](unsigned char letter) { return std::isspace(letter) != 0; });
  return text;
}

} // namespace

Expressions NotedExpressions::compile(const Entry& entry, const std::vector<Entry>& parts,
                                      const std::vector<std::string>& variables,
                                      const std::function<bool(const Entry&)>& blank) {
  std::vector<ExpressionText> sources;
  std::string& noted = description_.texts[entry.key()];
  for (const Entry& part : parts) {
    sources.push_back(blank && blank(part) ? ExpressionText{"0", part.origin()}
                                           : part.expression());
    noted += noted.empty() ? "" : ";";
    noted += without_spaces(sources.back().text);
  }
  Expressions expressions(sources, variables, entry.scope());
  for (const std::string& name : expressions.code().names_used) {
    const Scope::Named& named = entry.scope().names().at(name);
    if (named.value) {
      description_.numbers["constants." + name] = {*named.value};
    } else {
      description_.texts["definitions." + name] = without_spaces(named.source.text);
    }
  }
  for (const std::string& name : expressions.code().signals_used) {
    source_.with_signals.emplace(entry.key(), expressions);
    const NamedSignal& signal = *entry.scope().signals().at(name);
    if (signal.is_read()) { // it is not for a mesh
      description_.texts["signals." + name] =
          fmt::format("{} samples with the digest {:016x}", signal.samples().sample_count(),
                      signal.samples().digest());
    }
  }
  return expressions;
}

} // namespace kerf
