#include "numerics/fields.hpp"

#include <fmt/format.h>

namespace kerf {

void sample_field(const Field& field, std::span<const Point> points, double time, Matrix& values) {
  values.setZero(values.rows(), std::ssize(points));
  if (const auto* batch = field.target<BatchField>()) {
    batch->at_points(points, time, {values.data(), values.data() + values.size()});
  } else {
    for (Eigen::Index k = 0; k < values.cols(); ++k) {
      field(points[k], time, std::span(&values(0, k), values.rows()));
    }
  }
}

void NamedField::evaluate(std::span<const Point> points, double time, Matrix& values) const {
  sample_field(field, points, time, values);
  for (Eigen::Index k = 0; k < values.size(); ++k) {
    if (!std::isfinite(values(k))) {
      const auto [x, y] = points[k / values.rows()];
      throw ProblemError(
          part, fmt::format("{} is not finite at ({}, {}), t = {}", name, x, y, time), item);
    }
  }
}

} // namespace kerf
