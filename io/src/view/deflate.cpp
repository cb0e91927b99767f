#include "deflate.hpp"

#include <libdeflate.h>

#include <memory>
#include <new>

namespace kerf {

std::string zlib_stream(std::span<const std::byte> bytes, Compression compression) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(compression == Compression::none ? 0 : 1),
      libdeflate_free_compressor);
  if (!compressor) {
    throw std::bad_alloc();
  }
  const std::size_t bound = libdeflate_zlib_compress_bound(compressor.get(), bytes.size());
  const auto room = std::make_unique_for_overwrite<char[]>(bound);
  return {room.get(), libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                               room.get(), bound)};
}

} // namespace kerf
