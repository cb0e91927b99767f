#pragma once

#include <string>
#include <string_view>

namespace kerf {

/// The bytes of a text file as UTF-8 with LF line ends and no byte-order mark. Bytes that are in
/// no Unicode encoding are in the code page that the file declares, or else Windows-1252. Throws
/// InputError if they are not text.
std::string decode_text(std::string_view bytes);

/// Spells as ASCII the spaces and minus signs that come with text copied from a page.
std::string plain_typography(std::string_view text);

void append_utf8(std::string& text, char32_t code);

} // namespace kerf
