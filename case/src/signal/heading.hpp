#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kerf {

/// Words in capitals, with a blank between each two.
using Words = std::string_view;

/// The first word of a table's heading that is one of those wanted.
inline std::optional<std::string> first_among(const std::vector<std::string>& words, Words wanted) {
  const std::string list = std::string(" ").append(wanted).append(" ");
  for (const std::string& word : words) {
    if (list.find(std::string(" ").append(word).append(" ")) != std::string::npos) {
      return word;
    }
  }
  return std::nullopt;
}

} // namespace kerf
