#pragma once

#include <filesystem>
#include <string>

namespace kerf {

/// A file as it is. Throws InputError, without the file's name, if it cannot be read or is longer
/// than `max_bytes`.
std::string read_bytes(const std::filesystem::path& file, std::size_t max_bytes);

} // namespace kerf
