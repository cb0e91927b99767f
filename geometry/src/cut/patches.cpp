#include "patches.hpp"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>

namespace kerf::detail {
namespace {

/// Whether the test below holds modulo a prime, which nearly every corner fails at little cost.
bool may_be_collinear(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c) {
  constexpr std::int64_t prime = 2'147'483'647;
  const auto rest = [](const Integer& value) {
    return static_cast<std::int64_t>(mpz_fdiv_ui(value.get_mpz_t(), prime));
  };
  std::array<std::int64_t, 2> in{};
  std::array<std::int64_t, 2> out{};
  for (const std::size_t axis : {0U, 1U}) { // over the product of the three denominators
    const std::array under{rest(a[axis].get_den()), rest(b[axis].get_den()),
                           rest(c[axis].get_den())};
    const std::int64_t middle = rest(b[axis].get_num()) * under[0] % prime * under[2] % prime;
    in[axis] = (middle - rest(a[axis].get_num()) * under[1] % prime * under[2]) % prime;
    out[axis] = (rest(c[axis].get_num()) * under[0] % prime * under[1] - middle) % prime;
  }
  return (in[0] * out[1] % prime - in[1] * out[0]) % prime == 0;
}

bool are_collinear(const ExactPoint& a, const ExactPoint& b, const ExactPoint& c) {
  if (!may_be_collinear(a, b, c)) {
    return false;
  }
  const Ratio in_x = difference(b[0], a[0]);
  const Ratio in_y = difference(b[1], a[1]);
  const Ratio out_x = difference(c[0], b[0]);
  const Ratio out_y = difference(c[1], b[1]);
  return in_x.numerator * out_y.numerator * in_y.denominator * out_x.denominator ==
         in_y.numerator * out_x.numerator * in_x.denominator * out_y.denominator;
}

/// The halfedge along a grid edge that has the edge's lower cell on its left.
Id facing_lower_cell(Id halfedge, const GridEdge& edge) {
  return edge.axis == 0 ? halfedge : Subdivision::twin(halfedge);
}

/// Faces that are joined across the edges for which `joins` holds.
template <class Joins>
boost::disjoint_sets_with_storage<> join_faces(const Subdivision& subdivision, const Joins& joins) {
  boost::disjoint_sets_with_storage<> sets(subdivision.face_count);
  for (Id halfedge = 0; halfedge < subdivision.halfedges.size(); halfedge += 2) {
    if (joins(halfedge)) {
      sets.union_set(std::size_t{subdivision.face(halfedge)},
                     std::size_t{subdivision.face(halfedge + 1)});
    }
  }
  return sets;
}

} // namespace

Patchwork::Patchwork(const Grid& grid, const Linework& linework, const Subdivision& subdivision,
                     const Cover& cover, std::vector<std::size_t> boundary_of)
    : grid_(grid), linework_(linework), subdivision_(subdivision), cover_(cover),
      boundary_of_(std::move(boundary_of)), grid_halfedges_(linework.grid_edges.size()),
      opposite_(subdivision.halfedges.size()) {
  for (Id halfedge = 0; halfedge < opposite_.size(); ++halfedge) {
    opposite_[halfedge] = Subdivision::twin(halfedge);
    if (const GridEdge* edge = grid_edge(halfedge); edge != nullptr && halfedge % 2 == 0) {
      grid_halfedges_[static_cast<std::size_t>(edge - linework.grid_edges.data())] = halfedge;
    }
  }
  pair_seams();
  gather_patches();
}

const GridEdge* Patchwork::grid_edge(Id halfedge) const {
  const Id segment = subdivision_.sources(halfedge).back().segment;
  const Id first = id_count(linework_.ring_of);
  return segment < first ? nullptr : &linework_.grid_edges[segment - first];
}

void Patchwork::pair_seams() {
  const auto& edges = linework_.grid_edges;
  for (const std::size_t axis : {0U, 1U}) {
    if (!grid_.periodic[axis]) {
      continue;
    }
    const auto first_on = [&](int line) {
      return static_cast<std::size_t>(std::ranges::lower_bound(edges, GridEdge{axis, line, 0}) -
                                      edges.begin());
    };
    const std::size_t end = first_on(1);
    for (std::size_t near = first_on(0), far = first_on(grid_.cells[axis]); near < end;
         ++near, ++far) {
      const Id a = Subdivision::twin(facing_lower_cell(grid_halfedges_[near], edges[near]));
      const Id b = facing_lower_cell(grid_halfedges_[far], edges[far]);
      opposite_[a] = b;
      opposite_[b] = a;
    }
  }
}

/// For each face, its place among the touched cells, if it is in one.
std::vector<Id> Patchwork::locate_faces() const {
  auto same_cell = join_faces(subdivision_, [this](Id halfedge) { return !grid_edge(halfedge); });
  std::vector<Id> cell_of(subdivision_.face_count, no_id);
  const auto& touched = linework_.touched;
  for (std::size_t k = 0; k < grid_halfedges_.size(); ++k) {
    const GridEdge& edge = linework_.grid_edges[k];
    const auto cell = std::ranges::lower_bound(touched, edge.lower_cell(), comes_before);
    if (edge.axis == 0 && cell != touched.end() && *cell == edge.lower_cell()) {
      cell_of[same_cell.find_set(std::size_t{subdivision_.face(grid_halfedges_[k])})] =
          static_cast<Id>(cell - touched.begin());
    }
  }
  for (std::size_t face = 0; face < cell_of.size(); ++face) {
    cell_of[face] = cell_of[same_cell.find_set(face)];
  }
  return cell_of;
}

void Patchwork::gather_patches() {
  const std::vector<Id> cell_of = locate_faces();
  auto same_patch = join_faces(subdivision_, [this](Id halfedge) {
    return !grid_edge(halfedge) && !cover_.on_interface[halfedge / 2] &&
           cover_.is_kept(subdivision_.face(halfedge)) &&
           cover_.is_kept(subdivision_.face(halfedge + 1));
  });
  patch_of_.assign(subdivision_.face_count, no_id);
  for (Id face = 0; face < subdivision_.face_count; ++face) {
    if (cell_of[face] != no_id && cover_.is_kept(face)) {
      Id& patch = patch_of_[same_patch.find_set(std::size_t{face})];
      if (patch == no_id) {
        patch = id_count(untraced_);
        untraced_.push_back({linework_.touched[cell_of[face]], cover_.faces[face].interface_set});
      }
      patch_of_[face] = patch;
    }
  }
}

Beyond Patchwork::beyond(Id halfedge) const {
  if (const GridEdge* edge = grid_edge(halfedge); edge != nullptr && !grid_.periodic[edge->axis]) {
    if (edge->line == 0 || edge->line == grid_.cells[edge->axis]) {
      return {Beyond::Kind::boundary, 2 * edge->axis + (edge->line == 0 ? 0 : 1)};
    }
  }
  const Id face = subdivision_.face(opposite_[halfedge]);
  if (!cover_.is_kept(face)) {
    return {Beyond::Kind::boundary,
            boundary_of_[cover_.wall_shape(subdivision_.face(halfedge), face)]};
  }
  return patch_of_[face] == no_id ? Beyond{} : Beyond{Beyond::Kind::piece, patch_of_[face]};
}

std::optional<Id> Patchwork::next_cell_set(GridIndex touched, Side side) const {
  const auto [i, j] = touched;
  const GridEdge edge =
      std::array<GridEdge, 4>{{{1, j, i}, {0, i + 1, j}, {1, j + 1, i}, {0, i, j}}}[position(side)];
  const auto& edges = linework_.grid_edges;
  const auto segment = std::ranges::lower_bound(edges, edge) - edges.begin();
  const Id lower = facing_lower_cell(grid_halfedges_[static_cast<std::size_t>(segment)], edge);
  const Id face =
      subdivision_.face(edge.lower_cell() == touched ? Subdivision::twin(lower) : lower);
  return cover_.is_kept(face) ? std::optional(cover_.faces[face].interface_set) : std::nullopt;
}

bool Patchwork::is_on_outline(Id halfedge) const {
  const Id patch = patch_of_[subdivision_.face(halfedge)];
  return patch != no_id && patch != patch_of_[subdivision_.face(Subdivision::twin(halfedge))];
}

Id Patchwork::next_on_outline(Id halfedge) const {
  Id next = subdivision_.halfedges[halfedge].next;
  while (!is_on_outline(next)) {
    next = subdivision_.turn(next);
  }
  return next;
}

/// Whether two halfedges in a row are parts of one face of the mesh.
bool Patchwork::continues(Id halfedge, Id next) const {
  const GridEdge* edge = grid_edge(halfedge);
  const GridEdge* next_edge = grid_edge(next);
  if ((edge == nullptr) != (next_edge == nullptr) || (edge && edge->axis != next_edge->axis)) {
    return false;
  }
  const Beyond other = beyond(halfedge);
  if (other != beyond(next)) {
    return false;
  }
  // Something may touch the line from the far side. Then the neighbour has two faces here.
  if (other.kind == Beyond::Kind::piece &&
      next_on_outline(opposite_[next]) != opposite_[halfedge]) {
    return false;
  }
  return edge != nullptr ||
         are_collinear(subdivision_.from(halfedge), subdivision_.from(next), subdivision_.to(next));
}

Loop Patchwork::trace_loop(Id start, std::vector<bool>& traced) const {
  Loop loop;
  for (Id halfedge = start; !traced[halfedge]; halfedge = next_on_outline(halfedge)) {
    traced[halfedge] = true;
    if (!loop.empty() && continues(loop.back().last, halfedge)) {
      loop.back().last = halfedge;
    } else {
      loop.push_back({halfedge, halfedge});
    }
  }
  if (continues(loop.back().last, start)) {
    loop.front().first = loop.back().first;
    loop.pop_back();
  }
  return loop;
}

std::vector<Patch> Patchwork::trace() const {
  std::vector<Patch> patches = untraced_;
  std::vector<bool> traced(opposite_.size());
  for (Id halfedge = 0; halfedge < traced.size(); ++halfedge) {
    if (!traced[halfedge] && is_on_outline(halfedge)) {
      patches[patch_of_[subdivision_.face(halfedge)]].loops.push_back(trace_loop(halfedge, traced));
    }
  }
  return patches;
}

} // namespace kerf::detail
