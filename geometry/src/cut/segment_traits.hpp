#pragma once

#include "sites.hpp"

#include <CGAL/Arr_tags.h>
#include <CGAL/tags.h>

#include <optional>

namespace kerf::detail {

/// CGAL's ArrangementXMonotoneTraits_2 for segments between sites. Unlike CGAL's own segments,
/// these copy no rationals, construct no lines, and know a shared end by its address.
class SegmentTraits {
public:
  using Has_left_category = CGAL::Tag_false;
  using Has_merge_category = CGAL::Tag_false;
  using Has_do_intersect_category = CGAL::Tag_false;
  using Left_side_category = CGAL::Arr_oblivious_side_tag;
  using Right_side_category = CGAL::Arr_oblivious_side_tag;
  using Bottom_side_category = CGAL::Arr_oblivious_side_tag;
  using Top_side_category = CGAL::Arr_oblivious_side_tag;
  using Multiplicity = unsigned;

  struct Point_2 {
    const Site* site = nullptr;
  };
  struct X_monotone_curve_2 {
    Point_2 left; ///< The lower end of a vertical segment.
    Point_2 right;
    [[nodiscard]] CGAL::Sign side_of(Point_2 p) const {
      return side_of_line(*left.site, *right.site, *p.site);
    }
  };
  using Curve_2 = X_monotone_curve_2;

  struct Compare_x_2 {
    CGAL::Sign operator()(Point_2 p, Point_2 q) const { return compare_along(0, *p.site, *q.site); }
  };
  struct Compare_xy_2 {
    CGAL::Sign operator()(Point_2 p, Point_2 q) const { return compare_sites(*p.site, *q.site); }
  };
  struct Equal_2 {
    bool operator()(Point_2 p, Point_2 q) const { return Compare_xy_2()(p, q) == CGAL::EQUAL; }
    bool operator()(const Curve_2& a, const Curve_2& b) const {
      return (*this)(a.left, b.left) && (*this)(a.right, b.right);
    }
  };
  struct Construct_min_vertex_2 {
    const Point_2& operator()(const Curve_2& curve) const { return curve.left; }
  };
  struct Construct_max_vertex_2 {
    const Point_2& operator()(const Curve_2& curve) const { return curve.right; }
  };
  struct Is_vertical_2 {
    bool operator()(const Curve_2& curve) const {
      return Compare_x_2()(curve.left, curve.right) == CGAL::EQUAL;
    }
  };
  struct Compare_y_at_x_2 {
    CGAL::Sign operator()(Point_2 p, const Curve_2& curve) const {
      if (!Is_vertical_2()(curve)) {
        return curve.side_of(p);
      }
      const CGAL::Sign order = compare_along(1, *p.site, *curve.left.site);
      return order == compare_along(1, *p.site, *curve.right.site) ? order : CGAL::EQUAL;
    }
  };
  struct Compare_y_at_x_right_2 {
    CGAL::Sign operator()(const Curve_2& a, const Curve_2& b, Point_2 /*on_both*/) const {
      return b.side_of(a.right);
    }
  };
  struct Split_2 {
    void operator()(Curve_2 curve, Point_2 at, Curve_2& left, Curve_2& right) const {
      left = {curve.left, at};
      right = {at, curve.right};
    }
  };

  class Intersect_2 {
  public:
    explicit Intersect_2(Sites* sites) : sites_(sites) {}

    template <class Output>
    Output operator()(const Curve_2& a, const Curve_2& b, Output out) const {
      const std::array sides{a.side_of(b.left), a.side_of(b.right)};
      if (sides[0] != sides[1]) {
        if (const auto point = crossing(a, b, sides)) {
          *out++ = std::pair<Point_2, Multiplicity>(*point, 1);
        }
      } else if (sides[0] == CGAL::COLLINEAR) {
        const Compare_xy_2 compare;
        const Curve_2 common{compare(a.left, b.left) == CGAL::LARGER ? a.left : b.left,
                             compare(a.right, b.right) == CGAL::SMALLER ? a.right : b.right};
        if (const CGAL::Sign order = compare(common.left, common.right); order == CGAL::SMALLER) {
          *out++ = common;
        } else if (order == CGAL::EQUAL) {
          *out++ = std::pair<Point_2, Multiplicity>(common.left, 0);
        }
      }
      return out;
    }

  private:
    /// The ends of b are on these two different sides of a.
    [[nodiscard]] std::optional<Point_2> crossing(const Curve_2& a, const Curve_2& b,
                                                  std::array<CGAL::Sign, 2> sides) const {
      const std::array others{b.side_of(a.left), b.side_of(a.right)};
      if (others[0] == others[1]) {
        return std::nullopt;
      }
      for (const auto& [side, end] :
           {std::pair(sides[0], b.left), std::pair(sides[1], b.right), std::pair(others[0], a.left),
            std::pair(others[1], a.right)}) {
        if (side == CGAL::COLLINEAR) {
          return end;
        }
      }
      return Point_2{&sites_->add_crossing(*a.left.site->exact, *a.right.site->exact,
                                           *b.left.site->exact, *b.right.site->exact)};
    }

    Sites* sites_;
  };

  explicit SegmentTraits(Sites* sites = nullptr) : sites_(sites) {}

  static Compare_x_2 compare_x_2_object() { return {}; }
  static Compare_xy_2 compare_xy_2_object() { return {}; }
  static Equal_2 equal_2_object() { return {}; }
  static Construct_min_vertex_2 construct_min_vertex_2_object() { return {}; }
  static Construct_max_vertex_2 construct_max_vertex_2_object() { return {}; }
  static Is_vertical_2 is_vertical_2_object() { return {}; }
  static Compare_y_at_x_2 compare_y_at_x_2_object() { return {}; }
  static Compare_y_at_x_right_2 compare_y_at_x_right_2_object() { return {}; }
  static Split_2 split_2_object() { return {}; }
  [[nodiscard]] Intersect_2 intersect_2_object() const { return Intersect_2(sites_); }

private:
  Sites* sites_;
};

} // namespace kerf::detail
