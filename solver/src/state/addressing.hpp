#pragma once

#include <cstddef>

namespace kerf {

/// Cells come in blocks as wide as the widest vector. Kernels read, and discard, whole blocks.
inline constexpr std::size_t block_width = 8;

/// Where a state keeps each coefficient, or plane, of the cell in a slot.
///
/// At degree 0 each plane is one long array. Higher degrees have more planes than a processor can
/// stream at once, so there all planes of a block of cells lie together.
struct Addressing {
  std::size_t block_stride = block_width;
  std::size_t plane_stride = 0;

  [[nodiscard]] static constexpr Addressing interleaved(std::size_t planes) {
    return {planes * block_width, block_width};
  }
  [[nodiscard]] constexpr std::size_t operator()(std::size_t slot, std::size_t plane = 0) const {
    return slot / block_width * block_stride + slot % block_width + plane * plane_stride;
  }
};

} // namespace kerf
