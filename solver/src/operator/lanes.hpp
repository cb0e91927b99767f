#pragma once

#include "numerics/modes.hpp"
#include "state/addressing.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace kerf {

/// Which entries of a matrix on modes are stored. They go column by column.
enum class Pattern : std::uint8_t {
  full,
  symmetric, ///< The upper triangle.
  lowering,  ///< A derivative takes each mode to those of lower degree,
  graded     ///< and a change of basis to those of its own as well.
};

constexpr std::size_t stored_rows(Pattern pattern, std::size_t rows, std::size_t column) {
  int degree = 0;
  while (static_cast<std::size_t>(mode_count(degree)) <= column) {
    ++degree;
  }
  return pattern == Pattern::full ? rows
         : pattern == Pattern::symmetric
             ? column + 1
             : mode_count(pattern == Pattern::graded ? degree : degree - 1);
}

/// One number for each cell of a batch.
struct alignas(64) Lanes {
  std::array<double, block_width> values{};
};

/// Where each lane finds a value. Most often they lie in one or two rows, which load as vectors.
template <class Place> struct Link {
  std::array<Place, block_width> places{};
  std::uint32_t split = 0; ///< The length of the first row, or 0 if there are more than two.

  /// Lanes without a place get one that prolongs a row, and is at most a block away from it.
  static Link to(const std::array<std::optional<Place>, block_width>& wanted) {
    Link link;
    std::size_t rows = 0;
    for (std::size_t lane = 0; lane < block_width; ++lane) {
      const auto in_row = static_cast<Place>(lane == 0 ? 0 : link.places[lane - 1] + 1);
      link.places[lane] = wanted[lane].value_or(in_row);
      if (lane == 0 || link.places[lane] != in_row) {
        link.split = static_cast<std::uint32_t>(++rows == 1 ? block_width : rows == 2 ? lane : 0);
      }
    }
    return link;
  }
};

/// What the kernels that take any eight cells at a time have in common.
struct LaneTables {
  using At = std::uint32_t; ///< A place among `numbers`, or among the work space's Lanes.
  using Places = std::array<At, block_width>; ///< For each lane, of one double in the work space.

  struct Range {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };

  /// Of a matrix over the components: a factor, or a block on the modes.
  struct Entry {
    std::uint16_t row = 0;
    std::uint16_t column = 0;
    At numbers = 0;
  };

  int degree = 0;
  std::size_t components = 0;
  std::size_t work_size = 0;
  std::vector<Lanes> numbers;
  std::vector<Entry> entries;

  template <class Item>
  static std::span<const Item> part(const std::vector<Item>& all, Range range) {
    return {all.data() + range.begin, all.data() + range.end};
  }
  static At place(At lanes, std::size_t lane) {
    return static_cast<At>(lanes * block_width + lane);
  }
};

} // namespace kerf
