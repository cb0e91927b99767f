#pragma once

#include <string>
#include <string_view>

namespace kerf {

/// Valid UTF-8, with a space for each control character.
std::string printable_text(std::string_view text);

/// Printable, and safe in an XML element or attribute.
std::string xml_text(std::string_view text);

} // namespace kerf
