#pragma once

#include <cstddef>
#include <filesystem>
#include <string>

namespace kerf {

/// A text file as UTF-8 with LF line ends and no byte-order mark, however it was saved.
/// Throws InputError if it cannot be read, is not text, or is longer than `max_bytes`.
std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes);

} // namespace kerf
