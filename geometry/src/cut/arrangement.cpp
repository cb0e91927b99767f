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

using LabelledCurve = LabelledTraits::X_monotone_curve_2;

std::vector<LabelledCurve> labelled_curves(const std::deque<ExactPoint>& points,
                                           std::span<const Segment> segments) {
  std::vector<Kernel::Point_2> kernel_points(points.size());
  std::ranges::transform(points, kernel_points.begin(), kernel_point);
  std::vector<LabelledCurve> curves;
  curves.reserve(segments.size());
  for (const auto [from, to] : segments) {
    curves.emplace_back(SegmentTraits::X_monotone_curve_2(kernel_points[from], kernel_points[to]),
                        SegmentSet{id_count(curves)});
  }
  return curves;
}

/// Copies an arrangement into a subdivision that holds the segments' ends already.
class Flattener {
public:
  Flattener(Subdivision& flat, std::span<const Segment> segments,
            std::span<const LabelledCurve> curves)
      : flat_(flat), segments_(segments), curves_(curves) {}

  void flatten(Arrangement& arrangement) {
    flat_.face_count = 1;
    for (const auto face : arrangement.face_handles()) {
      face->set_data(face->is_unbounded() ? 0 : flat_.face_count++);
    }
    for (const auto vertex : arrangement.vertex_handles()) {
      vertex->set_data(no_id);
    }
    Id count = 0;
    for (const auto edge : arrangement.edge_handles()) {
      const auto rightward = edge->direction() == CGAL::ARR_LEFT_TO_RIGHT ? edge : edge->twin();
      rightward->set_data(count++);
      rightward->twin()->set_data(count++);
      const SegmentSet& sources = edge->curve().data();
      number_vertex(edge->source(), sources.front());
      number_vertex(edge->target(), sources.front());
      for (const Id segment : sources) {
        flat_.all_sources.push_back({segment, !curves_[segment].is_directed_right()});
      }
      flat_.edge_sources.push_back(id_count(flat_.all_sources));
    }
    flat_.halfedges.resize(count);
    for (const auto halfedge : arrangement.halfedge_handles()) {
      flat_.halfedges[halfedge->data()] = {halfedge->source()->data(), halfedge->next()->data(),
                                           halfedge->face()->data()};
    }
  }

private:
  /// Most vertices are ends of the segment, and need no copy.
  void number_vertex(Arrangement::Vertex_handle vertex, Id segment) {
    if (vertex->data() != no_id) {
      return;
    }
    if (CGAL::identical(vertex->point(), curves_[segment].source())) {
      vertex->set_data(segments_[segment].from);
    } else if (CGAL::identical(vertex->point(), curves_[segment].target())) {
      vertex->set_data(segments_[segment].to);
    } else {
      vertex->set_data(id_count(flat_.vertices));
      const auto& point = CGAL::exact(vertex->point());
      flat_.vertices.push_back({point.x(), point.y()});
    }
  }

  Subdivision& flat_;
  std::span<const Segment> segments_;
  std::span<const LabelledCurve> curves_;
};

} // namespace

Subdivision arrange(std::deque<ExactPoint> points, std::span<const Segment> segments) {
  const std::vector<LabelledCurve> curves = labelled_curves(points, segments);
  Arrangement arrangement;
  const auto last = std::ranges::max_element(
      curves, [](const auto& a, const auto& b) { return a.right() < b.right(); });
  HoleChainShortener shortener(arrangement, last->right());
  CGAL::insert_empty(arrangement, curves.begin(), curves.end());

  Subdivision flat;
  flat.vertices = std::move(points);
  Flattener(flat, segments, curves).flatten(arrangement);
  return flat;
}

} // namespace kerf::detail
