#include "shortcuts.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

namespace kerf::detail {
namespace {

/// Segments of one ring that follow each other.
struct Chain {
  Id first = 0;
  Id count = 0;
};

bool keeps_its_way(const std::deque<ExactPoint>& points, std::span<const Segment> segments) {
  for (const std::size_t axis : {0U, 1U}) {
    const auto way = [&](Segment segment) {
      return cmp(points[segment.from][axis], points[segment.to][axis]);
    };
    const int first = way(segments.front());
    if (!std::ranges::all_of(segments, [&](Segment segment) {
          return first > 0 ? way(segment) > 0 : way(segment) < 0;
        })) {
      return false;
    }
  }
  return true;
}

/// All segments in order, each on its own or in a chain that its chord can stand for.
std::vector<Chain> find_chains(const std::deque<ExactPoint>& points, const Linework& linework) {
  constexpr Id worth_a_chord = 4;
  std::vector<Chain> in_cells;
  std::unordered_map<std::int64_t, int> visits;
  for (Id segment = 0; segment < linework.cell_of.size(); ++segment) {
    if (segment == 0 || linework.cell_of[segment] != linework.cell_of[segment - 1] ||
        linework.ring_of[segment] != linework.ring_of[segment - 1]) {
      in_cells.push_back({segment, 0});
      ++visits[linework.cell_of[segment]];
    }
    ++in_cells.back().count;
  }
  in_cells.push_back({id_count(linework.cell_of), id_count(linework.grid_edges)});

  std::vector<Chain> chains;
  for (const auto [first, count] : in_cells) {
    const std::int64_t cell =
        first < linework.cell_of.size() ? linework.cell_of[first] : Linework::no_cell;
    if (cell != Linework::no_cell && count >= worth_a_chord && visits[cell] == 1 &&
        keeps_its_way(points, std::span(linework.segments).subspan(first, count))) {
      chains.push_back({first, count});
      continue;
    }
    for (Id segment = first; segment < first + count; ++segment) {
      chains.push_back({segment, 1});
    }
  }
  return chains;
}

/// Makes an edge the leftmost of its chain, and appends the others.
void unfold(Subdivision& flat, Id edge, Chain chain, std::span<const Segment> segments) {
  const bool reversed = flat.sources(2 * edge).front().reversed;
  const auto from_left = [&](Id k) { return chain.first + (reversed ? chain.count - 1 - k : k); };
  flat.all_sources[flat.edge_sources[edge]].segment = from_left(0);
  for (Id k = 1, before = 2 * edge; k < chain.count; ++k) {
    const auto [from, to] = segments[from_left(k)];
    const Id added = id_count(flat.halfedges);
    const Subdivision::Halfedge onward{reversed ? to : from, flat.halfedges[before].next,
                                       flat.face(before)};
    const Subdivision::Halfedge back{reversed ? from : to, before + 1, flat.face(before + 1)};
    flat.halfedges.insert(flat.halfedges.end(), {onward, back});
    flat.halfedges[before].next = added;
    flat.halfedges[before + 1].origin = onward.origin;
    flat.all_sources.push_back({from_left(k), reversed});
    flat.edge_sources.push_back(id_count(flat.all_sources));
    before = added;
  }
}

} // namespace

Subdivision subdivide(std::deque<ExactPoint> points, const Linework& linework) {
  const std::vector<Chain> chains = find_chains(points, linework);
  std::vector<Segment> chords(chains.size());
  std::ranges::transform(chains, chords.begin(), [&](Chain chain) {
    return Segment{linework.segments[chain.first].from,
                   linework.segments[chain.first + chain.count - 1].to};
  });
  Subdivision flat = arrange(std::move(points), chords);

  std::vector<std::pair<Id, Chain>> folded;
  std::vector<Id> start(flat.halfedges.size()); // a chord's way back starts with its chain's last
  std::iota(start.begin(), start.end(), 0);
  for (Id edge = 0, end = id_count(start); edge < start.size() / 2; ++edge) {
    if (const Chain chain = chains[flat.sources(2 * edge).front().segment]; chain.count > 1) {
      folded.emplace_back(edge, chain);
      end += 2 * (chain.count - 1);
      start[2 * edge + 1] = end - 1;
    }
  }
  for (Subdivision::Halfedge& halfedge : flat.halfedges) {
    halfedge.next = start[halfedge.next];
  }
  for (EdgeSource& source : flat.all_sources) {
    source.segment = chains[source.segment].first;
  }
  for (const auto& [edge, chain] : folded) {
    unfold(flat, edge, chain, linework.segments);
  }
  return flat;
}

} // namespace kerf::detail
