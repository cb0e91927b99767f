#pragma once

#include "linework.hpp"

#include <CGAL/Interval_nt.h>
#include <CGAL/gmpxx.h>

namespace kerf::detail {

/// An exact point with intervals round it, which decide nearly every predicate.
/// The predicates need the rounding mode that CGAL::Protect_FPU_rounding sets.
struct Site {
  std::array<CGAL::Interval_nt_advanced, 2> rough;
  const ExactPoint* exact = nullptr;
  Id id = 0;
};

inline CGAL::Sign compare_along(std::size_t axis, const Site& p, const Site& q) {
  if (&p == &q) {
    return CGAL::EQUAL;
  }
  const auto order = CGAL::compare(p.rough[axis], q.rough[axis]);
  return CGAL::is_certain(order) ? CGAL::get_certain(order)
                                 : CGAL::compare((*p.exact)[axis], (*q.exact)[axis]);
}

/// By x, then by y.
inline CGAL::Sign compare_sites(const Site& p, const Site& q) {
  const CGAL::Sign order = compare_along(0, p, q);
  return order != CGAL::EQUAL ? order : compare_along(1, p, q);
}

/// Positive if r lies to the left of p → q.
template <class Number>
Number twice_triangle(const std::array<Number, 2>& p, const std::array<Number, 2>& q,
                      const std::array<Number, 2>& r) {
  return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
}

inline CGAL::Sign side_of_line(const Site& p, const Site& q, const Site& r) {
  if (&r == &p || &r == &q) {
    return CGAL::COLLINEAR;
  }
  const auto side = CGAL::sign(twice_triangle(p.rough, q.rough, r.rough));
  return CGAL::is_certain(side) ? CGAL::get_certain(side)
                                : CGAL::sign(twice_triangle(*p.exact, *q.exact, *r.exact));
}

/// A site for each end of a segment. It adds their crossings to the points.
class Sites {
public:
  Sites(std::deque<ExactPoint>& points, std::span<const Segment> segments)
      : points_(points), sites_(points.size()) {
    for (const auto [from, to] : segments) {
      for (const Id end : {from, to}) {
        if (sites_[end].exact == nullptr) {
          sites_[end] = site_of(points[end], end);
        }
      }
    }
  }

  const Site& operator[](Id point) const { return sites_[point]; }

  /// Where the line through p and q meets that through r and s.
  const Site& add_crossing(const ExactPoint& p, const ExactPoint& q, const ExactPoint& r,
                           const ExactPoint& s) {
    const Rational before = twice_triangle(p, q, r);
    const Rational share = before / (before - twice_triangle(p, q, s));
    points_.push_back({r[0] + share * (s[0] - r[0]), r[1] + share * (s[1] - r[1])});
    return sites_.emplace_back(site_of(points_.back(), id_count(sites_)));
  }

private:
  static CGAL::Interval_nt_advanced enclose(const Rational& value) {
    if (value.get_den() == 1 && value.get_num().fits_sint_p()) {
      return value.get_num().get_d();
    }
    return CGAL::to_interval(value);
  }

  static Site site_of(const ExactPoint& point, Id id) {
    return {{enclose(point[0]), enclose(point[1])}, &point, id};
  }

  std::deque<ExactPoint>& points_;
  std::deque<Site> sites_;
};

} // namespace kerf::detail
