#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace kerf::storage {

/// A hash of a dataset's values and their places, which takes its parts in any order.
/// HDF5's own checksum lies beside each chunk, and passes if the two are wiped or moved together.
class Digest {
public:
  /// `first` is the place of the first value.
  template <class T> Digest& add(std::span<const T> values, std::size_t first = 0) {
    constexpr std::uint64_t stride = 0x9e37'79b9'7f4a'7c15;
    for (std::uint64_t place = first; const T value : values) {
      sum_ += mixed(word_of(value) + stride * ++place);
    }
    return *this;
  }

  [[nodiscard]] std::int64_t value() const { return std::bit_cast<std::int64_t>(sum_); }

private:
  static std::uint64_t word_of(char letter) { return static_cast<unsigned char>(letter); }
  static std::uint64_t word_of(auto number) { return std::bit_cast<std::uint64_t>(number); }

  /// The output function of SplitMix64.
  static std::uint64_t mixed(std::uint64_t word) {
    word = (word ^ (word >> 30)) * 0xbf58'476d'1ce4'e5b9;
    word = (word ^ (word >> 27)) * 0x94d0'49bb'1331'11eb;
    return word ^ (word >> 31);
  }

  std::uint64_t sum_ = 0;
};

} // namespace kerf::storage
