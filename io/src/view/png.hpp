#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace kerf {

/// A PNG file of pixels 0x??RRGGBB, given row by row from the top. Cairo's own encoder takes many
/// times as long as drawing the picture.
std::string encode_png(std::span<const std::uint32_t> pixels, std::size_t width);

} // namespace kerf
