#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace kerf {

/// A PNG file of pixels 0x??RRGGBB, given row by row from the top. Cairo's own encoder takes many
/// times as long as drawing the picture.
std::string encode_png(std::span<const std::uint32_t> pixels, std::size_t width);

/// The part of an animated PNG that shows one of `count` files of `encode_png`, all of one size.
std::string animation_frame(std::string_view png, std::size_t number, std::size_t count,
                            int per_second);

} // namespace kerf
