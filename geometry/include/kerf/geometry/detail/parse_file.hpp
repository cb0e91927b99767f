#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string_view>

namespace kerf {

/// Gives a file's bytes to `parse`. An InputError, from it or because the file cannot be read or is
/// longer than `max_bytes`, gets the file's name in front.
void parse_file(const std::filesystem::path& file, std::size_t max_bytes,
                const std::function<void(std::string_view)>& parse);

} // namespace kerf
