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

using XmlPrefixes = std::map<std::string, std::string, std::less<>>;

/// A file may call a namespace what it likes. This gives the names in some namespaces the prefixes
/// that a reader looks for, each with its colon.
void use_usual_prefixes(XmlElement& root, const XmlPrefixes& by_namespace);

} // namespace kerf
