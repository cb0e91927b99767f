#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace kerf {

/// The bytes as UTF-8, if they name their encoding as DXF and XML do, and the system knows it.
std::optional<std::string> from_declared_code_page(std::string_view bytes);

} // namespace kerf
