#pragma once

#include "deflate.hpp"

#include <algorithm>
#include <type_traits>
#include <utility>
#include <vector>

namespace kerf {

enum class NumberType : std::uint8_t { uint8, int64, float32, float64 };

template <class Number>
inline constexpr NumberType number_type = std::is_same_v<Number, double>  ? NumberType::float64
                                          : std::is_same_v<Number, float> ? NumberType::float32
                                          : sizeof(Number) == 1           ? NumberType::uint8
                                                                          : NumberType::int64;

/// Numbers as a VTK file holds them, in blocks that are compressed one by one.
struct PackedArray {
  static constexpr std::size_t block_bytes = 1 << 17;

  NumberType type = NumberType::float64;
  std::size_t plain_bytes = 0;
  std::vector<std::string> blocks{};

  /// Only the last block may be shorter than `block_bytes`.
  void add_block(std::span<const std::byte> bytes, Compression compression) {
    plain_bytes += bytes.size();
    blocks.push_back(zlib_stream(bytes, compression));
  }
};

/// For coordinates and indices, which always compress well.
template <class Number> PackedArray pack_regular(const std::vector<Number>& numbers) {
  PackedArray array{number_type<Number>};
  for (auto rest = std::as_bytes(std::span(numbers)); !rest.empty();) {
    const std::size_t size = std::min(rest.size(), PackedArray::block_bytes);
    array.add_block(rest.first(size), Compression::fast);
    rest = rest.subspan(size);
  }
  return array;
}

/// Packs a field's values as they come. Their digits are noise to a compressor, which would take
/// long to gain a tenth, so only blocks where the field is mostly constant are compressed.
template <class Number> class FieldPacker {
public:
  void add(Number value) {
    block_[filled_++] = value;
    if (filled_ == block_.size()) {
      flush();
    }
  }

  [[nodiscard]] PackedArray finish() {
    if (filled_ > 0) {
      flush();
    }
    return std::move(array_);
  }

private:
  void flush() {
    const auto values = std::span(block_).first(std::exchange(filled_, 0));
    std::size_t changes = 0;
    for (std::size_t k = 1; k < values.size(); ++k) {
      changes += values[k] != values[k - 1] ? 1 : 0;
    }
    array_.add_block(std::as_bytes(values),
                     4 * changes < values.size() ? Compression::fast : Compression::none);
  }

  PackedArray array_{number_type<Number>};
  std::vector<Number> block_ = std::vector<Number>(PackedArray::block_bytes / sizeof(Number));
  std::size_t filled_ = 0;
};

} // namespace kerf
