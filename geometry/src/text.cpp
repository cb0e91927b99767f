#include <kerf/geometry/text.hpp>

#include "read/bytes.hpp"
#include "read/decode.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <array>
#include <cerrno>
#include <fstream>
#include <system_error>

namespace kerf {

std::string read_bytes(const std::filesystem::path& file, std::size_t max_bytes) {
  const auto too_long = [&] {
    return InputError(fmt::format("the file is larger than the limit of {} bytes", max_bytes));
  };
  const auto unreadable = [] {
    return InputError("cannot read the file: " + std::generic_category().message(errno));
  };
  std::error_code no_size; // a pipe has none, and is counted as it is read
  if (const auto size = std::filesystem::file_size(file, no_size); !no_size && size > max_bytes) {
    throw too_long();
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) {
    throw unreadable();
  }
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (stream) {
    stream.read(block.data(), block.size());
    bytes.append(block.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > max_bytes) {
      throw too_long();
    }
  }
  if (stream.bad()) {
    throw unreadable();
  }
  return bytes;
}

std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes) {
  try {
    return decode_text(read_bytes(file, max_bytes));
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

} // namespace kerf
