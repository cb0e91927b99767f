#include "png.hpp"

#include "deflate.hpp"

#include <libdeflate.h>

#include <string_view>
#include <vector>

namespace kerf {
namespace {

std::string big_endian(std::size_t number) {
  std::string bytes;
  for (const int shift : {24, 16, 8, 0}) {
    bytes += static_cast<char>(number >> shift & 255);
  }
  return bytes;
}

void append_png_chunk(std::string& file, std::string_view type, std::string_view data) {
  file += big_endian(data.size());
  const std::size_t start = file.size();
  file.append(type).append(data);
  file += big_endian(libdeflate_crc32(0, &file[start], file.size() - start));
}

/// Each row begins with its filter. One that mostly repeats the row above is stored as the
/// difference; otherwise a colour scale's few colours compress best as they are.
std::vector<std::byte> png_rows(std::span<const std::uint32_t> pixels, std::size_t width) {
  constexpr std::byte unfiltered{0};
  constexpr std::byte minus_above{2};
  const std::vector<std::uint32_t> zeros(width);
  std::vector<std::byte> rows(3 * pixels.size() + pixels.size() / width);
  std::byte* next = rows.data();
  for (std::size_t first = 0; first < pixels.size(); first += width) {
    const std::uint32_t* row = &pixels[first];
    const std::uint32_t* above = first > 0 ? row - width : zeros.data();
    std::uint32_t changes = 0;
    for (std::size_t k = 0; k < width; ++k) {
      changes += row[k] != above[k] ? 1 : 0;
    }
    const bool repeats = changes < width / 8;
    *next++ = repeats ? minus_above : unfiltered;
    const std::uint32_t* base = repeats ? above : zeros.data();
    for (std::size_t k = 0; k < width; ++k) {
      const std::uint32_t pixel = row[k];
      const std::uint32_t less = base[k];
      for (const int shift : {16, 8, 0}) {
        *next++ = static_cast<std::byte>((pixel >> shift) - (less >> shift));
      }
    }
  }
  return rows;
}

} // namespace

std::string encode_png(std::span<const std::uint32_t> pixels, std::size_t width) {
  const std::string eight_bit_rgb{8, 2, 0, 0, 0};
  std::string file = "\x89PNG\r\n\x1A\n";
  append_png_chunk(file, "IHDR",
                   big_endian(width) + big_endian(pixels.size() / width) + eight_bit_rgb);
  append_png_chunk(file, "IDAT", zlib_stream(png_rows(pixels, width), Compression::fast));
  append_png_chunk(file, "IEND", "");
  return file;
}

std::string animation_frame(std::string_view png, std::size_t number, std::size_t count,
                            int per_second) {
  constexpr std::size_t head = 33; // the signature and IHDR
  constexpr std::size_t tail = 12; // IEND
  const std::string_view size = png.substr(16, 8);
  const std::string_view pixels = png.substr(head + 8, png.size() - head - 12 - tail);
  std::string part;
  if (number == 0) {
    part = png.substr(0, head);
    append_png_chunk(part, "acTL", big_endian(count) + big_endian(0)); // for ever
  }
  append_png_chunk(part, "fcTL",
                   big_endian(number == 0 ? 0 : 2 * number - 1).append(size) + big_endian(0) +
                       big_endian(0) + big_endian((1 << 16) + per_second) + std::string(2, '\0'));
  if (number == 0) {
    append_png_chunk(part, "IDAT", pixels);
  } else {
    append_png_chunk(part, "fdAT", big_endian(2 * number).append(pixels));
  }
  return number + 1 == count ? part.append(png.substr(png.size() - tail)) : part;
}

} // namespace kerf
