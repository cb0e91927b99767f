#include "nodes.hpp"

#include <cmath>
#include <map>
#include <tuple>

namespace kerf::detail {
namespace {

// Lengths are in cells. docs/method.md says how they were chosen.
constexpr double reach = 0.25; // a corner just outside a cell would spoil its side too
constexpr double closest_line = 1e-6;
constexpr double grading = 0.375;
constexpr double closest_grading = 0.25;

class Splitter {
public:
  Splitter(Outlines& outlines, const Grid& grid) : outlines_(outlines), grid_(grid) {}

  /// A line across `axis` through the cells near a node, unless there is one within `closest`.
  void draw(const ExactPoint& node, std::size_t axis, double shift, double closest) {
    const Rational line = node[axis] + Rational(shift);
    const auto unwrapped = static_cast<int>(round_down(line).get_si());
    const Rational offset = line - unwrapped;
    const std::optional<int> strip = wrapped(unwrapped, axis);
    const double height = node[1 - axis].get_d();
    for (auto at = static_cast<int>(std::floor(height - reach)); strip && at < height + reach;
         ++at) {
      if (const std::optional<int> along = wrapped(at, 1 - axis)) {
        auto& known =
            lines_.try_emplace({axis, *strip, *along}, std::vector{0.0, 1.0}).first->second;
        if (std::ranges::none_of(
                known, [&](double other) { return std::abs(other - offset.get_d()) < closest; })) {
          known.push_back(offset.get_d());
          add_interface(axis, *strip + offset, *strip, *along);
        }
      }
    }
  }

private:
  [[nodiscard]] std::optional<int> wrapped(int index, std::size_t axis) const {
    const int inside = (index + grid_.cells[axis]) % grid_.cells[axis];
    return inside == index || grid_.periodic[axis] ? std::optional(inside) : std::nullopt;
  }

  /// The part of a cell before the line, as a shape of its own.
  void add_interface(std::size_t axis, const Rational& line, int strip, int along) {
    std::vector<ExactPoint> ring;
    for (const auto& [across, other] : {std::pair<Rational, int>{strip, along},
                                        {line, along},
                                        {line, along + 1},
                                        {strip, along + 1}}) {
      ring.push_back(axis == 0 ? ExactPoint{across, other} : ExactPoint{other, across});
    }
    add_split(outlines_, ring);
  }

  Outlines& outlines_;
  const Grid& grid_;
  std::map<std::tuple<std::size_t, int, int>, std::vector<double>> lines_; ///< By axis and cell.
};

} // namespace

void add_split(Outlines& outlines, std::span<const ExactPoint> ring) {
  const Id begin = id_count(outlines.points);
  outlines.points.insert(outlines.points.end(), ring.begin(), ring.end());
  outlines.rings.push_back({begin, id_count(outlines.points), id_count(outlines.polygons)});
  outlines.polygons.push_back({id_count(outlines.shapes), {}});
  outlines.shapes.push_back({.name = "", .role = Role::interface, .splits_corner = true});
}

void add_splits(Outlines& outlines, const Grid& grid, std::span<const ExactPoint> nodes) {
  Splitter splitter(outlines, grid);
  for (const auto& [shift, closest] :
       {std::pair{0.0, closest_line}, {-grading, closest_grading}, {grading, closest_grading}}) {
    for (const ExactPoint& node : nodes) {
      splitter.draw(node, 0, shift, closest);
      splitter.draw(node, 1, shift, closest);
    }
  }
}

} // namespace kerf::detail
