#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace kerf {

enum class Compression : std::uint8_t { none, fast };

/// The bytes as a zlib stream, which is what both PNG and VTK's files hold.
std::string zlib_stream(std::span<const std::byte> bytes, Compression compression);

} // namespace kerf
