#include "cover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace kerf::detail {
namespace {

/// Visits every face from the unbounded one, counting how often each ring winds round it.
/// Only the counts of the current face are held, so many shapes cost no more than one.
class CoverWalk {
public:
  CoverWalk(const ExactGrid& exact_grid, const Outlines& outlines, const Linework& linework,
            const Subdivision& subdivision)
      : exact_grid_(exact_grid), outlines_(outlines), ring_of_(linework.ring_of),
        subdivision_(subdivision), rings_(outlines.rings.size()),
        polygons_(outlines.polygons.size()), shapes_(outlines.shapes.size()) {}

  Cover walk() && {
    cover_.faces.resize(subdivision_.face_count);
    cover_.on_interface.resize(subdivision_.halfedges.size() / 2);
    cover_.has_fluids = std::ranges::count(outlines_.shapes, Role::fluid, &PlacedShape::role) > 0;
    cover_.faces[0].interface_set = current_interface_set();
    visit_faces();
    cover_.interface_sets.resize(set_numbers_.size());
    for (const auto& [set, number] : set_numbers_) {
      cover_.interface_sets[number] = set;
    }
    for (Id shape = 0; shape < shapes_.size(); ++shape) {
      if (outlines_.shapes[shape].bounded && !shapes_[shape].has_area) {
        throw shape_error(shape, outlines_.shapes[shape].name, "it encloses no area");
      }
    }
    return std::move(cover_);
  }

private:
  struct RingState {
    int winding = 0;
    int orientation = 0; ///< The first winding number seen that is not zero.
  };
  struct PolygonState {
    int outer_rings = 0;
    int holes = 0;
    int winding = 0; ///< Of all its rings.

    [[nodiscard]] bool covers(Filling filling) const {
      if (filling == Filling::nonzero || filling == Filling::even_odd) {
        return (filling == Filling::nonzero ? winding : winding % 2) != 0;
      }
      return outer_rings > 0 && holes == 0;
    }
  };
  struct ShapeState {
    int polygons = 0;
    bool has_area = false;
  };

  void visit_faces() {
    // The halfedges of each face, as linked lists that the walk uses up.
    std::vector<Id> unexplored(subdivision_.face_count, no_id);
    std::vector<Id> following(subdivision_.halfedges.size());
    for (Id halfedge = 0; halfedge < following.size(); ++halfedge) {
      following[halfedge] = std::exchange(unexplored[subdivision_.face(halfedge)], halfedge);
    }
    std::vector<bool> visited(subdivision_.face_count);
    visited[0] = true;
    std::vector<Id> way_back;
    for (Id face = 0; unexplored[face] != no_id || !way_back.empty();) {
      if (unexplored[face] == no_id) {
        face = cross(way_back.back());
        way_back.pop_back();
        continue;
      }
      const Id halfedge = std::exchange(unexplored[face], following[unexplored[face]]);
      if (halfedge % 2 == 0) {
        cover_.on_interface[halfedge / 2] = leaves_or_enters_interface(halfedge);
      }
      if (!visited[subdivision_.face(Subdivision::twin(halfedge))]) {
        face = cross(halfedge);
        visited[face] = true;
        way_back.push_back(Subdivision::twin(halfedge));
        record(face, halfedge);
      }
    }
  }

  /// Calls `work` with each ring along a halfedge, and how crossing it changes that ring's winding.
  template <class Work> void for_each_ring(Id halfedge, const Work& work) const {
    for (const EdgeSource source : subdivision_.sources(halfedge)) {
      if (source.segment < ring_of_.size()) {
        work(ring_of_[source.segment], source.reversed == (halfedge % 2 == 1) ? -1 : 1);
      }
    }
  }

  [[nodiscard]] Id shape_of(Id ring) const {
    return outlines_.polygons[outlines_.rings[ring].polygon].shape;
  }

  [[nodiscard]] Filling filling_of(Id ring) const {
    return outlines_.polygons[outlines_.rings[ring].polygon].filling;
  }

  /// Steps from a halfedge's face into its twin's, and returns that.
  Id cross(Id halfedge) {
    for_each_ring(halfedge, [this](Id ring, int change) { wind(ring, change); });
    return subdivision_.face(Subdivision::twin(halfedge));
  }

  void wind(Id ring, int change) {
    int& winding = rings_[ring].winding;
    PolygonState& polygon = polygons_[outlines_.rings[ring].polygon];
    const bool covered = polygon.covers(filling_of(ring));
    (outlines_.rings[ring].is_hole ? polygon.holes : polygon.outer_rings) +=
        static_cast<int>(winding + change != 0) - static_cast<int>(winding != 0);
    winding += change;
    polygon.winding += change;
    if (polygon.covers(filling_of(ring)) == covered) {
      return;
    }
    const Id shape = shape_of(ring);
    shapes_[shape].polygons += covered ? -1 : 1;
    if (const Role role = outlines_.shapes[shape].role; role != Role::interface) {
      std::set<Id>& over = role == Role::solid ? solids_ : fluids_;
      if (shapes_[shape].polygons > 0) {
        over.insert(shape);
      } else {
        over.erase(shape);
      }
    } else if (!outlines_.shapes[shape].splits_corner) {
      update_interfaces(shape);
    }
  }

  void update_interfaces(std::size_t shape) {
    const auto at = std::ranges::lower_bound(interfaces_, shape);
    const bool is_listed = at != interfaces_.end() && *at == shape;
    if (shapes_[shape].polygons > 0 && !is_listed) {
      interfaces_.insert(at, shape);
    } else if (shapes_[shape].polygons == 0 && is_listed) {
      interfaces_.erase(at);
    }
  }

  Id current_interface_set() {
    return set_numbers_.try_emplace(interfaces_, id_count(set_numbers_)).first->second;
  }

  bool leaves_or_enters_interface(Id halfedge) {
    const auto interfaces_here = [&] {
      std::vector<Id> inside;
      for_each_ring(halfedge, [&](Id ring, int /*change*/) {
        const Id shape = shape_of(ring);
        if (outlines_.shapes[shape].role == Role::interface) {
          inside.push_back(shapes_[shape].polygons > 0 ? shape : no_id);
        }
      });
      return inside;
    };
    const std::vector<Id> before = interfaces_here();
    if (before.empty()) {
      return false;
    }
    cross(halfedge);
    const bool changed = interfaces_here() != before;
    cross(Subdivision::twin(halfedge));
    return changed;
  }

  void record(Id face, Id entrance) {
    for_each_ring(entrance, [&](Id ring, int /*change*/) {
      if (filling_of(ring) == Filling::strict) {
        check_ring(ring, entrance);
      }
      ShapeState& shape = shapes_[shape_of(ring)];
      shape.has_area = shape.has_area || shape.polygons > 0;
    });
    cover_.faces[face] = {solids_.empty() ? no_id : *solids_.begin(),
                          fluids_.empty() ? no_id : *fluids_.begin(), current_interface_set()};
  }

  void check_ring(Id ring, Id entrance) {
    auto& [winding, orientation] = rings_[ring];
    if (orientation == 0) {
      orientation = std::clamp(winding, -1, 1);
    }
    if (winding != 0 && winding != orientation) {
      const Id crossing = find_self_crossing(ring);
      refuse(ring, crossing == no_id ? entrance : crossing, "a ring crosses itself at");
    }
    const PolygonState& polygon = polygons_[outlines_.rings[ring].polygon];
    if (polygon.holes > polygon.outer_rings) {
      refuse(ring, entrance,
             polygon.outer_rings == 0 ? "a hole reaches outside its outer ring near"
                                      : "two holes overlap near");
    }
  }

  /// A halfedge out of a vertex round which the ring's winding takes three values.
  [[nodiscard]] Id find_self_crossing(Id ring) const {
    for (Id start = 0; start < subdivision_.halfedges.size(); ++start) {
      int winding = 0;
      Id halfedge = start;
      do {
        for_each_ring(halfedge,
                      [&](Id other, int change) { winding += other == ring ? change : 0; });
        halfedge = subdivision_.turn(halfedge);
      } while (halfedge != start && std::abs(winding) < 2);
      if (winding != 0) {
        return start;
      }
    }
    return no_id;
  }

  [[noreturn]] void refuse(Id ring, Id halfedge, std::string_view cause) const {
    const auto& [shape, shift, filling] = outlines_.polygons[outlines_.rings[ring].polygon];
    const ExactPoint& at = subdivision_.from(halfedge);
    throw shape_error(
        shape, outlines_.shapes[shape].name,
        fmt::format("{} {}", cause, exact_grid_.describe({at[0] - shift[0], at[1] - shift[1]})));
  }

  const ExactGrid& exact_grid_;
  const Outlines& outlines_;
  const std::vector<Id>& ring_of_;
  const Subdivision& subdivision_;
  std::vector<RingState> rings_;
  std::vector<PolygonState> polygons_;
  std::vector<ShapeState> shapes_;
  std::set<Id> solids_; ///< Those over the current face.
  std::set<Id> fluids_;
  std::vector<std::size_t> interfaces_;
  std::map<std::vector<std::size_t>, Id> set_numbers_;
  Cover cover_;
};

} // namespace

Cover find_cover(const ExactGrid& exact_grid, const Outlines& outlines, const Linework& linework,
                 const Subdivision& subdivision) {
  return CoverWalk(exact_grid, outlines, linework, subdivision).walk();
}

} // namespace kerf::detail
