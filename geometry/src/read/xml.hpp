#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace kerf {

struct XmlElement {
  std::string name; ///< With its prefix.
  std::size_t line = 0;
  std::map<std::string, std::string, std::less<>> attributes{};
  std::string text{}; ///< Between its tags.
  std::vector<XmlElement> children{};

  [[nodiscard]] std::optional<std::string_view> find(std::string_view attribute) const {
    const auto found = attributes.find(attribute);
    return found == attributes.end() ? std::nullopt
                                     : std::optional<std::string_view>(found->second);
  }
};

/// The root of a document in UTF-8. Nothing outside the text is loaded.
XmlElement parse_xml(std::string_view text);

} // namespace kerf
