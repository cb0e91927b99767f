#include "media/wall_seal.hpp"

#include "media/boundaries.hpp"
#include "numerics/sorted.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

namespace kerf {

struct WallSeal::Links {
  std::multimap<Corner, const Face*> starting, ending;
};

namespace {

using Neighbour = std::function<const Face*(const Face&)>;

double turn_between(const Face* first, const Face* second) {
  if (first == nullptr || second == nullptr) {
    return std::numeric_limits<double>::infinity();
  }
  return std::abs(
      std::atan2(cross(first->normal(), second->normal()), dot(first->normal(), second->normal())));
}

/// A straight stretch of wall with a gentle turn at its ends, which may stand for an arc.
struct Chord {
  const Face* first = nullptr;
  double length = 0;
  double rate = 0;      ///< None if both ends are on one streamline.
  double turn = 0;      ///< The smaller one.
  bool clipped = false; ///< The wall ends or has a true corner at one end, perhaps off the arc.
};

std::vector<Chord> chords_of(std::span<const Face* const> wall, const Neighbour& previous,
                             const Neighbour& next, const WallSeal::RateFunction& rate) {
  constexpr double straight = 1e-12;
  constexpr double true_corner = 0.9; // radians; an octagon still counts as a curve
  std::vector<Chord> chords;
  for (const Face* first : wall) {
    const double first_turn = turn_between(previous(*first), first);
    if (first_turn <= straight) {
      continue;
    }
    const Face* last = first;
    Chord chord{first, first->length, rate(*first)};
    for (std::size_t count = 0; count < wall.size() && turn_between(last, next(*last)) <= straight;
         ++count) {
      last = next(*last);
      chord.length += last->length;
      chord.rate += rate(*last);
    }
    const double last_turn = turn_between(last, next(*last));
    chord.turn = std::min(first_turn, last_turn);
    chord.clipped = std::max(first_turn, last_turn) > true_corner;
    if (chord.turn <= true_corner) {
      chords.push_back(chord);
    }
  }
  return chords;
}

double speed_beside(const Mesh& mesh, std::span<const Face* const> wall,
                    const WallSeal::RateFunction& rate) {
  const double shortest = 1e-3 * mesh.grid().h(); // shorter faces give round-off, not a speed
  double speed = 0;
  std::vector<CellId> cells;
  std::ranges::transform(wall, std::back_inserter(cells), &Face::inner);
  sort_and_thin(cells);
  for (const CellId cell : cells) {
    for (const Face& face : mesh.faces(cell)) {
      speed = std::max(speed, std::abs(rate(face)) / std::max(face.length, shortest));
    }
  }
  return speed;
}

} // namespace

WallSeal::WallSeal(const Mesh& mesh, std::span<const Face> walls, const RateFunction& rate,
                   double noise)
    : mesh_(mesh), noise_(noise) {
  Links links;
  for (const Face& face : walls) {
    links.starting.emplace(corner(face.from), &face);
    links.ending.emplace(corner(face.to), &face);
  }
  for (const Face& face : walls) {
    if (!shift_.contains(corner(face.from))) {
      seal_connected(face, links, rate);
    }
  }
}

WallSeal::Corner WallSeal::corner(PrecisePoint point) const {
  // The two sides of a periodic seam are one place.
  const Grid& grid = mesh_.grid();
  Corner key{point.rounded.x, point.residual.x, point.rounded.y, point.residual.y};
  if (grid.periodic[0] && (key[0] == grid.lower.x || key[0] == grid.upper.x)) {
    key[0] = grid.lower.x;
    key[1] = 0;
  }
  if (grid.periodic[1] && (key[2] == grid.lower.y || key[2] == grid.upper.y)) {
    key[2] = grid.lower.y;
    key[3] = 0;
  }
  return key;
}

double WallSeal::shift_at(const PrecisePoint& point) const {
  const auto found = shift_.find(corner(point));
  return found == shift_.end() ? 0 : found->second;
}

void WallSeal::seal_connected(const Face& start, const Links& links, const RateFunction& rate) {
  std::vector<Corner> corners{corner(start.from)};
  std::vector<const Face*> wall;
  shift_[corners.front()] = 0;
  double crossing = 0; // the most that flows through any stretch of the wall
  for (std::size_t visited = 0; visited < corners.size(); ++visited) {
    const Corner here = corners[visited];
    const auto reach = [&](const PrecisePoint& point, double change) {
      const double shift = shift_[here] + change;
      const auto [entry, is_new] = shift_.emplace(corner(point), shift);
      crossing = std::max({crossing, std::abs(shift), std::abs(shift - entry->second)});
      if (is_new) {
        corners.push_back(entry->first);
      }
    };
    for (auto [link, end] = links.starting.equal_range(here); link != end; ++link) {
      wall.push_back(link->second);
      reach(link->second->to, rate(*link->second));
    }
    for (auto [link, end] = links.ending.equal_range(here); link != end; ++link) {
      reach(link->second->from, -rate(*link->second));
    }
  }

  const auto linked = [this](const auto& faces, const PrecisePoint& point) -> const Face* {
    const auto found = faces.find(corner(point));
    return found == faces.end() ? nullptr : found->second;
  };
  const double speed = speed_beside(mesh_, wall, rate);
  double sagitta = 0; // how far the polygon may be from its curve
  for (const Chord& chord : chords_of(
           wall, [&](const Face& face) { return linked(links.ending, face.from); },
           [&](const Face& face) { return linked(links.starting, face.to); }, rate)) {
    constexpr double slant_of_rounded_corners = 0.01;
    const double slant =
        std::max(chord.turn * (chord.clipped ? 0.75 : 0.25), slant_of_rounded_corners);
    if (std::abs(chord.rate) > slant * chord.length * speed + noise_) {
      refuse_crossed_wall(mesh_, *chord.first, std::abs(chord.rate) / chord.length);
    }
    sagitta = std::max(sagitta, chord.clipped ? 0 : chord.length * chord.turn / 8);
  }
  if (crossing > 4 * sagitta * speed + noise_) {
    const Face& worst = **std::ranges::max_element(
        wall, {}, [&](const Face* face) { return std::abs(rate(*face)); });
    refuse_crossed_wall(mesh_, worst, std::abs(rate(worst)) / worst.length);
  }

  double mean = 0;
  for (const Corner& key : corners) {
    mean += shift_[key] / static_cast<double>(corners.size());
  }
  for (const Corner& key : corners) {
    shift_[key] -= mean;
  }
}

} // namespace kerf
