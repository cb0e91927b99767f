#include "numerics/cell_axes.hpp"

#include <cmath>

namespace kerf {
namespace {

/// An unevaluated sum of two doubles.
struct Wide {
  double high = 0;
  double low = 0;
};

Wide exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

Wide wide_sum(Wide a, Wide b) {
  const Wide sum = exact_sum(a.high, b.high);
  return exact_sum(sum.high, sum.low + (a.low + b.low));
}

Wide wide_product(Wide a, Wide b) {
  const double product = a.high * b.high;
  return {product, std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high)};
}

struct WideVector {
  Wide x, y;
};

WideVector wide_difference(const PrecisePoint& a, const PrecisePoint& b) {
  return {wide_sum({a.rounded.x, a.residual.x}, {-b.rounded.x, -b.residual.x}),
          wide_sum({a.rounded.y, a.residual.y}, {-b.rounded.y, -b.residual.y})};
}

double wide_cross(const WideVector& a, const WideVector& b) {
  return wide_sum(wide_product(a.x, b.y), wide_product({-a.y.high, -a.y.low}, b.x)).high;
}

} // namespace

Vector CellAxes::local(const PrecisePoint& point) const {
  const WideVector offset = wide_difference(point, origin);
  return {wide_cross({{axis.y}, {-axis.x}}, offset), wide_cross({{axis.x}, {axis.y}}, offset)};
}

double triangle_area(const PrecisePoint& a, const PrecisePoint& b, const PrecisePoint& c) {
  return wide_cross(wide_difference(b, a), wide_difference(c, a)) / 2;
}

} // namespace kerf
