#include "arrangement.hpp"

#include "segment_traits.hpp"

#include <CGAL/Arr_curve_data_traits_2.h>
#include <CGAL/Arr_extended_dcel.h>
#include <CGAL/Arr_observer.h>
#include <CGAL/Arrangement_2.h>
#include <boost/container/small_vector.hpp>

#include <algorithm>

namespace kerf::detail {
namespace {

/// Sorted.
using SegmentSet = boost::container::small_vector<Id, 2>;

struct UniteSegmentSets {
  SegmentSet operator()(const SegmentSet& a, const SegmentSet& b) const {
    SegmentSet both;
    std::set_union(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
    return both;
  }
};

using LabelledTraits = CGAL::Arr_curve_data_traits_2<SegmentTraits, SegmentSet, UniteSegmentSets>;
using Arrangement =
    CGAL::Arrangement_2<LabelledTraits, CGAL::Arr_extended_dcel<LabelledTraits, Id, Id, Id>>;
/// An observer of Arrangement itself is cast to one of this, and an optimizer then drops its calls.
using ArrangementBase =
    CGAL::Arrangement_on_surface_2<LabelledTraits, Arrangement::Topology_traits>;
/// A class in CGAL 5, and an alias in CGAL 6.
using ArrangementObserver = CGAL::Arr_observer<ArrangementBase>;

/// While it sweeps, CGAL chains the records of holes that have merged. Afterwards it follows that
/// chain from each halfedge, oldest first, which is quadratic in the length of a staircase.
/// Asking for the faces newest first, at the last vertex, shortens every chain in linear time.
class HoleChainShortener : public ArrangementObserver {
public:
  HoleChainShortener(Arrangement& arrangement, SegmentTraits::Point_2 last)
      : ArrangementObserver(arrangement), last_(last) {}

  void before_create_vertex(const SegmentTraits::Point_2& point) override {
    if (SegmentTraits::Compare_xy_2()(point, last_) == CGAL::EQUAL) {
      for (auto edge = arrangement()->halfedges_end(); edge != arrangement()->halfedges_begin();) {
        (--edge)->face();
      }
    }
  }

private:
  SegmentTraits::Point_2 last_;
};

using LabelledCurve = LabelledTraits::X_monotone_curve_2;

/// From left to right, so that the sweep meets curves and events as they lie in memory.
std::vector<LabelledCurve> labelled_curves(const Sites& sites, std::span<const Segment> segments) {
  std::vector<std::pair<SegmentTraits::Curve_2, Id>> sorted;
  sorted.reserve(segments.size());
  for (const auto [from, to] : segments) {
    SegmentTraits::Curve_2 curve{{&sites[from]}, {&sites[to]}};
    if (compare_sites(sites[from], sites[to]) == CGAL::LARGER) {
      std::swap(curve.left, curve.right);
    }
    sorted.emplace_back(curve, id_count(sorted));
  }
  std::ranges::sort(sorted, [](const auto& a, const auto& b) {
    return compare_sites(*a.first.left.site, *b.first.left.site) == CGAL::SMALLER;
  });
  std::vector<LabelledCurve> curves;
  curves.reserve(sorted.size());
  for (const auto& [curve, segment] : sorted) {
    curves.emplace_back(curve, SegmentSet{segment});
  }
  return curves;
}

void sweep(Arrangement& arrangement, const std::vector<LabelledCurve>& curves) {
  const auto last = std::ranges::max_element(curves, [](const auto& a, const auto& b) {
    return compare_sites(*a.right.site, *b.right.site) == CGAL::SMALLER;
  });
  HoleChainShortener shortener(arrangement, last->right);
  CGAL::insert_empty(arrangement, curves.begin(), curves.end());
}

void flatten_into(Subdivision& flat, Arrangement& arrangement, const Sites& sites,
                  std::span<const Segment> segments) {
  flat.face_count = 1;
  for (const auto face : arrangement.face_handles()) {
    face->set_data(face->is_unbounded() ? 0 : flat.face_count++);
  }
  Id count = 0;
  for (const auto edge : arrangement.edge_handles()) {
    const auto rightward = edge->direction() == CGAL::ARR_LEFT_TO_RIGHT ? edge : edge->twin();
    rightward->set_data(count++);
    rightward->twin()->set_data(count++);
    for (const Id segment : edge->curve().data()) {
      const auto [from, to] = segments[segment];
      flat.all_sources.push_back({segment, compare_sites(sites[from], sites[to]) == CGAL::LARGER});
    }
    flat.edge_sources.push_back(id_count(flat.all_sources));
  }
  flat.halfedges.resize(count);
  for (const auto halfedge : arrangement.halfedge_handles()) {
    flat.halfedges[halfedge->data()] = {halfedge->source()->point().site->id,
                                        halfedge->next()->data(), halfedge->face()->data()};
  }
}

} // namespace

Subdivision arrange(std::deque<ExactPoint> points, std::span<const Segment> segments) {
  Subdivision flat;
  flat.vertices = std::move(points);
  const CGAL::Protect_FPU_rounding<true> rounding_for_intervals;
  Sites sites(flat.vertices, segments);
  const LabelledTraits traits{SegmentTraits(&sites)};
  Arrangement arrangement(&traits);
  sweep(arrangement, labelled_curves(sites, segments));
  flatten_into(flat, arrangement, sites, segments);
  return flat;
}

} // namespace kerf::detail
