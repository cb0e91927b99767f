#include "markup.hpp"

#include <boost/locale/encoding_utf.hpp>

namespace kerf {

std::string printable_text(std::string_view text) {
  using boost::locale::conv::utf_to_utf;
  std::u32string codes = utf_to_utf<char32_t>(std::string(text));
  for (char32_t& code : codes) {
    const bool is_noncharacter = (code & 0xFFFE) == 0xFFFE || (code >= 0xFDD0 && code <= 0xFDEF);
    code = code < U' ' || is_noncharacter ? U' ' : code;
  }
  return utf_to_utf<char>(codes);
}

std::string xml_text(std::string_view text) {
  std::string escaped;
  for (const char c : printable_text(text)) {
    escaped += c == '&'   ? "&amp;"
               : c == '<' ? "&lt;"
               : c == '>' ? "&gt;"
               : c == '"' ? "&quot;"
                          : std::string(1, c);
  }
  return escaped;
}

} // namespace kerf
