#include "crossings.hpp"

#include "../read/words.hpp"
#include "edge_tree.hpp"
#include "side.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

constexpr std::size_t max_ring_contacts = 2'000'000;
constexpr std::size_t probes_per_strand = 32;

std::vector<Ring> rings_without_repeats(const Polygon& polygon) {
  std::vector<Ring> rings{polygon.outer};
  rings.insert(rings.end(), polygon.holes.begin(), polygon.holes.end());
  for (Ring& ring : rings) {
    ring.erase(std::unique(ring.begin(), ring.end()), ring.end());
    if (ring.size() > 1 && ring.front() == ring.back()) {
      ring.pop_back();
    }
  }
  return rings;
}

/// Between two contacts of the rings, each side of an edge is either sound or at fault. So a few
/// probes beside each such strand find the faults, and tell how deep they are.
class CrossingFinder {
public:
  CrossingFinder(const Polygon& polygon, CrossingDepths depths, const LoopPlace& place)
      : rings_(rings_without_repeats(polygon)), tree_(rings_), depths_(depths), place_(place),
        contacts_(rings_.size()) {
    for (const Ring& ring : rings_) {
      turns_.push_back(shoelace_area(ring) < 0 ? -1 : 1);
    }
    shallow_ =
        std::max({depths.noise, 1e-4 * depths.slack, 16 * round_off_in(box_round(polygon.outer))});
  }

  struct Fault {
    std::size_t ring = 0;
    Point point;
    std::string_view cause;
  };

  /// Refuses a deep fault, and returns a shallow one.
  std::optional<Fault> find() {
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      for (std::size_t k = 0; k < rings_[ring].size(); ++k) {
        const LoopEdge own = edge(ring, k);
        tree_.search(own.box(0), [&](const LoopEdge& other) { meet(own, other); });
      }
    }
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      if (!contacts_[ring].empty()) {
        probe_strands(ring);
      } else if (ring > 0 && !rings_[ring].empty()) {
        std::map<std::size_t, int> windings = tree_.windings(rings_[ring].front());
        windings[ring] = turns_[ring];
        if (const auto fault = fault_among(windings, rings_[ring].front())) {
          refuse({ring, fault->point, fault->cause});
        }
      }
    }
    if (!shallow_fault_ && !crossings_.empty() && depths_.noise == 0) {
      const auto& [a, b] = crossings_.front();
      return Fault{b.loop, a.at(a.share_at(b)),
                   a.loop == b.loop ? "a ring crosses itself at" : "two rings overlap near"};
    }
    return shallow_fault_;
  }

  /// Where a ring crosses to reach corners that all but coincide, as at a sharp tail, they become
  /// one.
  void close_tips(Polygon& polygon) {
    for (const auto& [a, b] : crossings_) {
      Ring& ring = rings_[a.loop];
      const auto corner = [&](std::size_t k) -> Point& { return ring[(k + 1) % ring.size()]; };
      const bool wraps = 2 * (b.position - a.position) > ring.size();
      const std::size_t first = wraps ? b.position : a.position;
      const std::size_t last = wraps ? a.position + ring.size() : b.position;
      if (a.loop != b.loop || last - first > 4) {
        continue;
      }
      Box tip = empty_box;
      for (std::size_t k = first; k < last; ++k) {
        grow_box(tip, corner(k));
      }
      for (std::size_t k = first; k < last && longer_side(tip) <= depths_.slack; ++k) {
        corner(k) = tip.lower + 0.5 * (tip.upper - tip.lower);
      }
    }
    polygon.outer = rings_.front();
    polygon.holes.assign(rings_.begin() + 1, rings_.end());
  }

private:
  [[nodiscard]] LoopEdge edge(std::size_t ring, std::size_t k) const {
    return {rings_[ring][k], rings_[ring][(k + 1) % rings_[ring].size()], ring, k};
  }

  void meet(const LoopEdge& a, const LoopEdge& b) {
    const std::size_t apart = b.position - a.position;
    if (std::pair(a.loop, a.position) >= std::pair(b.loop, b.position) ||
        (a.loop == b.loop && (apart == 1 || apart + 1 == rings_[a.loop].size())) ||
        !boxes_meet(a.box(0), b.box(0))) {
      return;
    }
    const auto straddles = [this](const LoopEdge& line, const LoopEdge& other) {
      int product = 1;
      for (const double end : {0, 1}) {
        const Point point = end == 0 ? other.from : other.to;
        const int side = side_of_line(line.from, line.to, point);
        if (side == 0 && box_holds(line.box(0), point)) {
          add_contact(line, norm(point - line.from) / norm(line.to - line.from));
          add_contact(other, end);
        }
        product *= side;
      }
      return product < 0;
    };
    if (const bool b_straddles = straddles(a, b); straddles(b, a) && b_straddles) {
      add_contact(a, a.share_at(b));
      add_contact(b, b.share_at(a));
      crossings_.emplace_back(a, b);
    }
  }

  void add_contact(const LoopEdge& at, double share) {
    if (++contact_count_ > max_ring_contacts) {
      refuse({at.loop, at.at(share), "the rings cross or touch too often, as at"});
    }
    contacts_[at.loop].emplace_back(at.position, share);
  }

  void probe_strands(std::size_t ring) {
    std::ranges::sort(contacts_[ring]);
    auto contact = contacts_[ring].begin();
    std::vector<LoopEdge> strand;
    const auto end_strand = [&] {
      for (std::size_t k = 0; k < strand.size(); k += 1 + strand.size() / probes_per_strand) {
        probe_beside(strand[k]);
      }
      strand.clear();
    };
    for (std::size_t k = 0; k < rings_[ring].size(); ++k) {
      const LoopEdge whole = edge(ring, k);
      Point from = whole.from;
      for (; contact != contacts_[ring].end() && contact->first == k; ++contact) {
        strand.push_back({from, whole.at(contact->second), ring});
        from = strand.back().to;
        end_strand();
      }
      strand.push_back({from, whole.to, ring});
    }
    end_strand();
  }

  void probe_beside(const LoopEdge& piece) {
    const double length = norm(piece.to - piece.from);
    if (length <= shallow_) {
      return;
    }
    const double deep = depths_.slack + shallow_;
    for (const double share : {0.5, 0.1, 0.9}) {
      for (const double side : {-1, 1}) {
        const auto probe = [&](double depth) {
          return piece.at(share) + side * depth / length * turned_left(piece.to - piece.from);
        };
        const auto fault_at = [&](Point point) {
          return fault_among(tree_.windings(point), point);
        };
        if (const std::optional<Fault> fault = fault_at(probe(shallow_))) {
          // From the end of a sliver, the probe runs along it and stays near its sides.
          if (fault_at(probe(deep)) && !tree_.passes_near(probe(deep), deep / 2)) {
            refuse(at_nearest_contact(*fault));
          }
          shallow_fault_ = shallow_fault_ ? shallow_fault_ : at_nearest_contact(*fault);
        }
      }
    }
  }

  [[nodiscard]] std::optional<Fault> fault_among(const std::map<std::size_t, int>& windings,
                                                 Point point) const {
    for (const auto& [ring, winding] : windings) {
      if (winding != turns_[ring]) {
        return Fault{ring, point, "a ring crosses itself at"};
      }
    }
    if (windings.size() <= (windings.contains(0) ? 2 : 0)) {
      return std::nullopt;
    }
    return Fault{windings.rbegin()->first, point,
                 windings.contains(0) ? "two holes overlap near"
                                      : "a hole reaches outside its outer ring near"};
  }

  [[nodiscard]] Fault at_nearest_contact(Fault fault) const {
    const auto point_of = [&](const auto& contact) {
      return edge(fault.ring, contact.first).at(contact.second);
    };
    if (!contacts_[fault.ring].empty()) {
      fault.point = point_of(std::ranges::min(contacts_[fault.ring], {}, [&](const auto& contact) {
        return norm(point_of(contact) - fault.point);
      }));
    }
    return fault;
  }

  [[noreturn]] void refuse(const Fault& fault) const {
    throw InputError(fmt::format("{}: {} {}", place_(fault.ring, fault.point), fault.cause,
                                 point_text(fault.point)));
  }

  std::vector<Ring> rings_;
  LoopEdgeTree tree_;
  CrossingDepths depths_;
  const LoopPlace& place_;
  double shallow_ = 0;
  std::vector<int> turns_; ///< For each ring, its winding round most of its inside.
  std::vector<std::vector<std::pair<std::size_t, double>>> contacts_; ///< Edges and shares of them.
  std::size_t contact_count_ = 0;
  std::vector<std::pair<LoopEdge, LoopEdge>> crossings_;
  std::optional<Fault> shallow_fault_;
};

} // namespace

void mend_crossings(Polygon& polygon, CrossingDepths depths, const LoopPlace& place,
                    const WarningSink& warn) {
  CrossingFinder finder(polygon, depths, place);
  if (const auto fault = finder.find()) {
    warn(fmt::format("{}: {} {}, by no more than rounding ({:.2g}); this is repaired",
                     place(fault->ring, fault->point), fault->cause, point_text(fault->point),
                     depths.slack));
    finder.close_tips(polygon);
    polygon.filling = Filling::tolerant;
  }
}

} // namespace kerf
