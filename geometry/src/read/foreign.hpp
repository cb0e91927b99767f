#pragma once

#include <filesystem>
#include <optional>
#include <string>

// Formats that are not read. The advice names the format, and what to export in its place.

namespace kerf {

std::optional<std::string> advice_by_content(const std::filesystem::path& file);
std::optional<std::string> advice_by_extension(const std::filesystem::path& file);

} // namespace kerf
