#pragma once

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kerf {

/// The first word of a table's heading that is one of those wanted.
inline std::optional<std::string> first_among(const std::vector<std::string>& words,
                                              std::initializer_list<std::string_view> wanted) {
  const auto found = std::find_first_of(words.begin(), words.end(), wanted.begin(), wanted.end());
  return found != words.end() ? std::optional(*found) : std::nullopt;
}

} // namespace kerf
