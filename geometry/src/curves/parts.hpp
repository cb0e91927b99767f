#pragma once

#include "curve.hpp"

// Points and parts of a curve, by the share of its parameter from 0 at its start to 1 at its end.

namespace kerf {

Point curve_point(const PlaneCurve& curve, double share);
PlaneCurve curve_part(const PlaneCurve& curve, double first, double last);

/// Moves the ends by a gap's width. A circle stays as it is.
PlaneCurve with_ends(PlaneCurve curve, Point start, Point end);

/// So many equal steps follow the curve closely enough to search along it.
inline int search_steps(const PlaneCurve& curve) {
  return std::holds_alternative<StraightCurve>(curve) ? 1 : 32;
}

/// Where the curve is nearest to a point, within one such step.
double nearest_share(const PlaneCurve& curve, Point point, double first, double last);

/// Where `holds` changes, if it differs at the two shares.
template <class Test> double changing_share(double first, double last, const Test& holds) {
  const bool at_first = holds(first);
  for (int halving = 0; halving < 53; ++halving) {
    const double middle = (first + last) / 2;
    (holds(middle) == at_first ? first : last) = middle;
  }
  return last;
}

} // namespace kerf
