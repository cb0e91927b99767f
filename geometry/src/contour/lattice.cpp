#include "lattice.hpp"

#include "../curves/planar.hpp"
#include "../curves/vertex_limit.hpp"

namespace kerf {
namespace {

/// The first pass samples at most this many squares, whatever the size of the grid.
constexpr std::int64_t max_scan_squares = std::int64_t{512} * 512;

/// Bends the lattice slightly, so that no line of it is a grid line or an axis of symmetry, where
/// a level set is often exactly zero without changing sign.
double warped_coordinate(double lower, double upper, std::int64_t index, std::int64_t extent) {
  const double share = static_cast<double>(index) / static_cast<double>(extent);
  return std::lerp(lower, upper, share + 1e-3 * std::numbers::phi * share * (1 - share));
}

/// What nine samples say of the function between them.
struct SampleSummary {
  explicit SampleSummary(const std::array<double, 9>& values) {
    const auto [least, most] = std::ranges::minmax(values);
    mixed = (least < 0) != (most < 0);
    clearance = std::min(std::abs(least), std::abs(most));
    spread = most - least;
    constexpr std::array<std::array<std::size_t, 2>, 8> lines{
        {{1, 1}, {4, 1}, {7, 1}, {3, 3}, {4, 3}, {5, 3}, {4, 2}, {4, 4}}};
    for (const auto& [middle, stride] : lines) {
      bend = std::max(
          bend, std::abs(values[middle - stride] - 2 * values[middle] + values[middle + stride]));
    }
  }

  /// A dip that reaches zero between the samples bends them by more than they clear zero.
  [[nodiscard]] bool may_dip() const { return clearance < 2 * bend; }

  bool mixed;
  double clearance;
  double spread;
  double bend = 0;
};

} // namespace

LevelLattice::LevelLattice(std::function<double(Point)> value, const Grid& grid, double grain)
    : value_(std::move(value)), box_{grid.lower, grid.upper} {
  const Vector margin{8 * round_off_in(box_), 8 * round_off_in(box_)};
  inset_ = {box_.lower + margin, box_.upper - margin};
  const auto squares = [&](std::size_t axis) {
    return (2 * std::int64_t{grid.cells[axis]} + scan_size_ - 1) / scan_size_;
  };
  while (squares(0) > max_scan_squares / squares(1)) {
    scan_size_ *= 2;
  }
  const double tile = 0.5 * std::max(grid.dx(), grid.dy());
  const double finest = std::max(grain / 64, 256 * round_off_in(box_));
  while (tile / static_cast<double>(tile_size_) > finest) {
    tile_size_ *= 2;
  }
  step_ = tile / static_cast<double>(tile_size_);
  extent_ = {squares(0) * scan_size_ * tile_size_, squares(1) * scan_size_ * tile_size_};
  scan_size_ *= tile_size_;
}

Point LevelLattice::point(LatticeNode node) const {
  return {warped_coordinate(box_.lower.x, box_.upper.x, node.i, extent_.i),
          warped_coordinate(box_.lower.y, box_.upper.y, node.j, extent_.j)};
}

double LevelLattice::value(Point point) const {
  return value_({std::min(std::max(point.x, inset_.lower.x), inset_.upper.x),
                 std::min(std::max(point.y, inset_.lower.y), inset_.upper.y)});
}

std::optional<Point> LevelLattice::zero_between(Point inner, Point outer) const {
  double low = value(inner);
  double high = value(outer);
  if (low >= 0 || high < 0) {
    return std::nullopt;
  }
  // False position, with every third step a halving for functions that jump or are flat.
  const double width = 2 * round_off_in(box_);
  for (int step = 1; norm(outer - inner) > 2 * width; ++step) {
    const double least = width / norm(outer - inner);
    const double guess = low / (low - high);
    const double share =
        step % 3 == 0 || std::isnan(guess) ? 0.5 : std::clamp(guess, least, 1 - least);
    const Point middle = inner + share * (outer - inner);
    const double found = value(middle);
    (found < 0 ? inner : outer) = middle;
    (found < 0 ? low : high) = found;
  }
  return -low < high ? inner : outer;
}

LevelLattice::Samples LevelLattice::samples(const LatticeSquare& square) const {
  const std::array diagonal{point(square.node(0)), point(square.node(4)), point(square.node(8))};
  Samples values{};
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = value({diagonal[k % 3].x, diagonal[k / 3].y});
  }
  return values;
}

void LevelLattice::scan(const LatticeSquare& square, std::vector<LatticeSquare>& tiles) const {
  const SampleSummary summary(samples(square));
  if (square.size == tile_size_) {
    if (summary.mixed || summary.may_dip()) {
      tiles.push_back(square);
    }
    if (tiles.size() > max_outline_vertices) {
      throw InputError(
          fmt::format("the level set needs more than {} vertices", max_outline_vertices));
    }
    return;
  }
  // Equal samples, as of a function that only takes two values, say nothing of what is between.
  const bool clear =
      !summary.mixed && summary.spread > 0 && summary.clearance > summary.spread + 2 * summary.bend;
  if (!clear) {
    for (const LatticeSquare& quarter : square.quarters()) {
      scan(quarter, tiles);
    }
  }
}

std::vector<LatticeSquare> LevelLattice::candidate_tiles() const {
  std::vector<LatticeSquare> tiles;
  for (std::int64_t j = 0; j < extent_.j; j += scan_size_) {
    for (std::int64_t i = 0; i < extent_.i; i += scan_size_) {
      scan({{i, j}, scan_size_}, tiles);
    }
  }
  return tiles;
}

std::optional<LatticeNode> LevelLattice::find_other_sign(const LatticeSquare& square) const {
  const bool first_inside = inside(square.corner);
  // Goes down the dip in ever smaller windows round the sample nearest to zero.
  for (LatticeSquare window = square; window.size >= 2;) {
    const Samples values = samples(window);
    std::size_t nearest = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      if ((values[k] < 0) != first_inside) {
        return window.node(k);
      }
      nearest = std::abs(values[k]) < std::abs(values[nearest]) ? k : nearest;
    }
    if (!SampleSummary(values).may_dip()) {
      break;
    }
    const LatticeNode center = window.node(nearest);
    window.size /= 2;
    const auto within = [&](std::int64_t middle, std::int64_t first) {
      return std::clamp(middle - window.size / 2, first, first + square.size - window.size);
    };
    window.corner = {within(center.i, square.corner.i), within(center.j, square.corner.j)};
  }
  return std::nullopt;
}

} // namespace kerf
