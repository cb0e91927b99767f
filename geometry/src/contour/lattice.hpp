#pragma once

#include <kerf/geometry/grid.hpp>
#include <kerf/geometry/shape.hpp>

#include <array>
#include <compare>
#include <cstdint>

namespace kerf {

struct LatticeNode {
  std::int64_t i = 0;
  std::int64_t j = 0;
  friend auto operator<=>(const LatticeNode&, const LatticeNode&) = default;
};

/// A square of a quadtree on the lattice. Its size is a power of two.
struct LatticeSquare {
  LatticeNode corner;
  std::int64_t size = 1;
  friend auto operator<=>(const LatticeSquare&, const LatticeSquare&) = default;

  /// Node `k` of nine: the corners, the middles of the sides and the centre, row by row.
  [[nodiscard]] LatticeNode node(std::size_t k) const {
    const auto step = static_cast<std::int64_t>(k);
    return {corner.i + step % 3 * size / 2, corner.j + step / 3 * size / 2};
  }
  [[nodiscard]] std::array<LatticeSquare, 4> quarters() const {
    const std::int64_t half = size / 2;
    return {{{node(0), half}, {node(1), half}, {node(3), half}, {node(4), half}}};
  }
};

/// A level set on a lattice over the box, whose step is far below the tolerance.
class LevelLattice {
public:
  /// `value` takes points of the box and never gives NaN. Squares of one step are below `grain`.
  LevelLattice(std::function<double(Point)> value, const Grid& grid, double grain);

  [[nodiscard]] const Box& box() const { return box_; }
  /// The node at the box's upper corner.
  [[nodiscard]] LatticeNode extent() const { return extent_; }
  /// The size of a square that is at most half a grid cell across.
  [[nodiscard]] std::int64_t tile_size() const { return tile_size_; }
  [[nodiscard]] double step() const { return step_; }

  [[nodiscard]] Point point(LatticeNode node) const;
  /// Taken a few roundings inside the box, where a function that is zero on a side has a sign.
  [[nodiscard]] double value(Point point) const;
  [[nodiscard]] bool inside(LatticeNode node) const { return value(point(node)) < 0; }

  /// The zero between two points, if the first is inside and the second is not.
  [[nodiscard]] std::optional<Point> zero_between(Point inner, Point outer) const;
  /// The tiles that the zero set may meet.
  [[nodiscard]] std::vector<LatticeSquare> candidate_tiles() const;
  /// Looks in a square for a node whose sign is not that of the square's first corner.
  [[nodiscard]] std::optional<LatticeNode> find_other_sign(const LatticeSquare& square) const;

private:
  using Samples = std::array<double, 9>;
  [[nodiscard]] Samples samples(const LatticeSquare& square) const;
  void scan(const LatticeSquare& square, std::vector<LatticeSquare>& tiles) const;

  std::function<double(Point)> value_;
  Box box_;
  Box inset_;
  LatticeNode extent_;
  std::int64_t tile_size_ = 2;
  std::int64_t scan_size_ = 1;
  double step_ = 0;
};

} // namespace kerf
