#pragma once

#include <string>
#include <string_view>

namespace kerf {

/// The bytes of a text file as UTF-8 with LF line ends and no byte-order mark. Bytes that are in
/// no Unicode encoding are taken as Windows-1252. Throws InputError if they are not text.
std::string decode_text(std::string_view bytes);

} // namespace kerf
