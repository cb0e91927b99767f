#pragma once

#include "kernel.hpp"

#include <CGAL/Arr_segment_traits_2.h>

namespace kerf::detail {

/// CGAL's segments, with short cuts for those that meet at a shared end, as nearly all here do.
/// Intervals cannot prove two rationals equal, so each such test would otherwise be done exactly.
class SegmentTraits : public CGAL::Arr_segment_traits_2<Kernel> {
  using Base = CGAL::Arr_segment_traits_2<Kernel>;

public:
  struct Compare_xy_2 {
    CGAL::Comparison_result operator()(const Point_2& p, const Point_2& q) const {
      return CGAL::identical(p, q) ? CGAL::EQUAL : CGAL::compare_xy(p, q);
    }
  };

  struct Compare_y_at_x_2 {
    const Base& base;
    CGAL::Comparison_result operator()(const Point_2& p, const X_monotone_curve_2& curve) const {
      return CGAL::identical(p, curve.left()) || CGAL::identical(p, curve.right())
                 ? CGAL::EQUAL
                 : base.compare_y_at_x_2_object()(p, curve);
    }
  };

  /// Constructs no lines, unlike a comparison of slopes.
  struct Compare_y_at_x_right_2 {
    CGAL::Comparison_result operator()(const X_monotone_curve_2& a, const X_monotone_curve_2& b,
                                       const Point_2& /*on_both*/) const {
      return CGAL::orientation(b.left(), b.right(), a.right());
    }
  };

  struct Intersect_2 {
    const Base& base;
    template <class Output>
    Output operator()(const X_monotone_curve_2& a, const X_monotone_curve_2& b, Output out) const {
      const Point_2* end = only_common_end(a, b);
      if (end == nullptr) {
        return base.intersect_2_object()(a, b, out);
      }
      *out++ = std::pair<Point_2, Multiplicity>(*end, 0);
      return out;
    }
  };

  [[nodiscard]] Compare_xy_2 compare_xy_2_object() const { return {}; }
  [[nodiscard]] Compare_y_at_x_2 compare_y_at_x_2_object() const { return {*this}; }
  [[nodiscard]] Compare_y_at_x_right_2 compare_y_at_x_right_2_object() const { return {}; }
  [[nodiscard]] Intersect_2 intersect_2_object() const { return {*this}; }

private:
  /// An end that both segments share, if they have no other point in common.
  static const Point_2* only_common_end(const X_monotone_curve_2& a, const X_monotone_curve_2& b) {
    if (CGAL::identical(a.right(), b.left()) || (CGAL::identical(a.right(), b.right()) &&
                                                 !CGAL::collinear(a.left(), a.right(), b.left()))) {
      return &a.right();
    }
    if (CGAL::identical(a.left(), b.right()) ||
        (CGAL::identical(a.left(), b.left()) && !CGAL::collinear(a.left(), a.right(), b.right()))) {
      return &a.left();
    }
    return nullptr;
  }
};

} // namespace kerf::detail
