#include "stitch.hpp"

#include "../curves/planar.hpp"
#include "../read/words.hpp"

#include <map>
#include <utility>

namespace kerf {
namespace {

/// A place on the box: bottom, right, top or left, and how far anticlockwise along that side.
using RimPlace = std::pair<std::size_t, std::int64_t>;

std::optional<RimPlace> rim_place(const LatticeStep& step, LatticeNode extent) {
  const auto [i, j] = step.from;
  if (step.up && (i == 0 || i == extent.i)) {
    return i == 0 ? RimPlace{3, -j} : RimPlace{1, j};
  }
  if (!step.up && (j == 0 || j == extent.j)) {
    return j == 0 ? RimPlace{0, i} : RimPlace{2, -i};
  }
  return std::nullopt;
}

class StrandStitcher {
public:
  StrandStitcher(std::vector<Strand> strands, const LevelLattice& lattice, Vector overhang)
      : strands_(std::move(strands)), lattice_(lattice),
        outward_{{{0, -overhang.y}, {overhang.x, 0}, {0, overhang.y}, {-overhang.x, 0}}} {
    for (Strand& strand : strands_) {
      by_first_[strand.first] = &strand;
      if (const auto place = rim_place(strand.first, lattice.extent())) {
        starts_on_rim_[*place] = &strand;
        rim_points_[place->first].push_back(&strand.points.front());
      }
      if (const auto place = rim_place(strand.last, lattice.extent())) {
        rim_points_[place->first].push_back(&strand.points.back());
      }
    }
  }

  /// A periodic function has its zeros on two sides alike only up to round-off.
  void match_sides(std::size_t low, std::size_t high, double Point::* along) {
    const double reach = 1e-12 * longer_side(lattice_.box()) + 64 * round_off_in(lattice_.box());
    const auto position = [&](const Point* point) { return point->*along; };
    std::ranges::sort(rim_points_[low], {}, position);
    for (Point* point : rim_points_[high]) {
      const auto match =
          std::ranges::lower_bound(rim_points_[low], point->*along - reach, {}, position);
      if (match != rim_points_[low].end() && position(*match) <= point->*along + reach) {
        point->*along = position(*match);
      }
    }
  }

  std::vector<Ring> rings() {
    std::vector<Ring> rings;
    if (starts_on_rim_.empty() && lattice_.inside({0, 0})) {
      rings.push_back({corner_after(0), corner_after(1), corner_after(2), corner_after(3)});
    }
    for (Strand& start : strands_) {
      if (!start.points.empty()) {
        rings.push_back(ring_from(start));
      }
    }
    return rings;
  }

private:
  [[nodiscard]] Point corner_after(std::size_t side) const {
    const auto [lower, upper] = lattice_.box();
    const std::array<Point, 4> corners{{{upper.x, lower.y}, upper, {lower.x, upper.y}, lower}};
    return corners[side] + outward_[side] + outward_[(side + 1) % 4];
  }

  Ring ring_from(Strand& start) {
    Ring ring;
    Strand* strand = &start;
    do {
      const std::vector<Point> points = std::exchange(strand->points, {});
      ring.insert(ring.end(), points.begin(), points.end() - 1);
      const auto place = rim_place(strand->last, lattice_.extent());
      strand = place && !starts_on_rim_.empty() ? go_round_box(*place, points.back(), ring)
                                                : by_first_[strand->last];
      if (strand == nullptr || (strand != &start && strand->points.empty())) {
        throw InputError("the level set does not give the same value each time near " +
                         point_text(points.back()));
      }
    } while (strand != &start);
    return ring;
  }

  /// From where a strand ends, anticlockwise to the next that starts.
  Strand* go_round_box(RimPlace place, Point end, Ring& ring) const {
    auto next = starts_on_rim_.upper_bound(place);
    const bool wraps = next == starts_on_rim_.end();
    next = wraps ? starts_on_rim_.begin() : next;
    const std::size_t next_side = next->first.first;
    ring.insert(ring.end(), {end, end + outward_[place.first]});
    for (std::size_t side = place.first; side < next_side + (wraps ? 4 : 0); ++side) {
      ring.push_back(corner_after(side % 4));
    }
    const std::vector<Point>& points = next->second->points;
    ring.push_back((points.empty() ? ring.front() : points.front()) + outward_[next_side]);
    return next->second;
  }

  std::vector<Strand> strands_;
  const LevelLattice& lattice_;
  std::array<Vector, 4> outward_;
  std::map<LatticeStep, Strand*> by_first_;
  std::map<RimPlace, Strand*> starts_on_rim_;
  std::array<std::vector<Point*>, 4> rim_points_;
};

} // namespace

std::vector<Ring> stitch_strands(std::vector<Strand> strands, const LevelLattice& lattice,
                                 Vector overhang, std::array<bool, 2> periodic) {
  StrandStitcher stitcher(std::move(strands), lattice, overhang);
  if (periodic[0]) {
    stitcher.match_sides(3, 1, &Point::y);
  }
  if (periodic[1]) {
    stitcher.match_sides(0, 2, &Point::x);
  }
  return stitcher.rings();
}

} // namespace kerf
