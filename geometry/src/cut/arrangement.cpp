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

/// While it sweeps, CGAL chains the records of holes that have merged. Afterwards it follows that
/// chain from each halfedge, oldest first, which is quadratic in the length of a staircase.
/// Asking for the faces newest first, at the last vertex, shortens every chain in linear time.
class HoleChainShortener : public CGAL::Arr_observer<ArrangementBase> {
public:
  HoleChainShortener(Arrangement& arrangement, Kernel::Point_2 last)
      : Arr_observer(arrangement), last_(std::move(last)) {}

  void before_create_vertex(const Kernel::Point_2& point) override {
    if (point == last_) {
      for (auto edge = arrangement()->halfedges_end(); edge != arrangement()->halfedges_begin();) {
        (--edge)->face();
      }
    }
  }

private:
  Kernel::Point_2 last_;
};

std::vector<LabelledTraits::X_monotone_curve_2> labelled_curves(std::deque<ExactPoint> points,
                                                                std::span<const Segment> segments) {
  std::vector<Kernel::Point_2> kernel_points;
  kernel_points.reserve(points.size());
  for (; !points.empty(); points.pop_front()) {
    kernel_points.push_back(kernel_point(std::move(points.front())));
  }
  std::vector<LabelledTraits::X_monotone_curve_2> curves;
  curves.reserve(segments.size());
  for (const auto [from, to] : segments) {
    curves.emplace_back(SegmentTraits::X_monotone_curve_2(kernel_points[from], kernel_points[to]),
                        SegmentSet{id_count(curves)});
  }
  return curves;
}

Subdivision flatten_arrangement(Arrangement& arrangement, const std::vector<bool>& reversed) {
  Subdivision flat;
  for (const auto vertex : arrangement.vertex_handles()) {
    vertex->set_data(id_count(flat.vertices));
    const auto& point = CGAL::exact(vertex->point());
    flat.vertices.push_back({point.x(), point.y()});
  }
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
      flat.all_sources.push_back({segment, reversed[segment]});
    }
    flat.edge_sources.push_back(id_count(flat.all_sources));
  }
  flat.halfedges.resize(count);
  for (const auto halfedge : arrangement.halfedge_handles()) {
    flat.halfedges[halfedge->data()] = {halfedge->source()->data(), halfedge->next()->data(),
                                        halfedge->face()->data()};
  }
  return flat;
}

} // namespace

Subdivision arrange(std::deque<ExactPoint> points, std::span<const Segment> segments) {
  Arrangement arrangement;
  std::vector<bool> reversed;
  {
    const auto curves = labelled_curves(std::move(points), segments);
    Kernel::Point_2 last = curves.front().right();
    for (const auto& curve : curves) {
      reversed.push_back(!curve.is_directed_right());
      last = std::max(last, curve.right());
    }
    HoleChainShortener shortener(arrangement, last);
    CGAL::insert_empty(arrangement, curves.begin(), curves.end());
  }
  return flatten_arrangement(arrangement, reversed);
}

} // namespace kerf::detail
