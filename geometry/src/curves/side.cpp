#include "side.hpp"

#include "../cut/exact.hpp"
#include "planar.hpp"

namespace kerf {

int side_of_line(Point from, Point to, Point point) {
  const Vector along = to - from;
  const Vector out = point - from;
  const double noise = 8 * round_off_in(box_round(std::array{from, to, point}));
  const double lengths = std::abs(along.x) + std::abs(along.y) + std::abs(out.x) + std::abs(out.y);
  if (const double area = cross(along, out); std::abs(area) > noise * (lengths + noise) + 1e-300) {
    return area > 0 ? 1 : -1;
  }
  if (point == to || ((along.x == 0 || out.y == 0) && (along.y == 0 || out.x == 0))) {
    return 0;
  }
  using detail::decimal;
  const detail::Rational x = decimal(from.x);
  const detail::Rational y = decimal(from.y);
  return sgn((decimal(to.x) - x) * (decimal(point.y) - y) -
             (decimal(to.y) - y) * (decimal(point.x) - x));
}

} // namespace kerf
