#include "placement.hpp"

#include "../scale.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf::detail {
namespace {

/// The cosine and sine: exact at multiples of 90 degrees, and of equal size at those of 45.
std::array<Rational, 2> direction_at(const Rational& degrees) {
  const Integer quarters = round_down((degrees + 45) / 90);
  const Rational rest = degrees - 90 * quarters;
  const long double radians =
      extended({rest.get_num(), rest.get_den()}) * std::numbers::pi_v<long double> / 180;
  Rational cosine(static_cast<double>(std::cos(radians)));
  Rational sine =
      rest == -45 ? Rational(-cosine) : Rational(static_cast<double>(std::sin(radians)));
  for (auto turns = mpz_fdiv_ui(quarters.get_mpz_t(), 4); turns > 0; --turns) {
    swap(cosine, sine);
    cosine = -cosine;
  }
  return {cosine, sine};
}

void check_placement(const Placement& placement) {
  for (const double scale : {placement.scale, placement.stretch.x, placement.stretch.y}) {
    check_scale(scale);
  }
  if (!std::isfinite(placement.rotate)) {
    throw InputError(fmt::format("the rotation must be finite, not {}", placement.rotate));
  }
  if (!std::isfinite(placement.translate.x) || !std::isfinite(placement.translate.y)) {
    throw InputError(fmt::format("the translation must be finite, not ({}, {})",
                                 placement.translate.x, placement.translate.y));
  }
}

} // namespace

Placer::Placer(const Placement& placement, const ExactGrid& exact_grid)
    : exact_grid_(exact_grid), is_stretched_(placement.stretch.x != placement.stretch.y) {
  check_placement(placement);
  degrees_ = decimal(placement.rotate);
  const auto [cosine, sine] = direction_at(degrees_);
  const Rational x_scale = decimal(placement.scale) * decimal(placement.stretch.x);
  const Rational y_scale = decimal(placement.scale) * decimal(placement.stretch.y);
  rows_[0] = {x_scale * cosine, -y_scale * sine, decimal(placement.translate.x)};
  rows_[1] = {x_scale * sine, y_scale * cosine, decimal(placement.translate.y)};
  for (const std::size_t axis : {0U, 1U}) {
    rows_[axis][2] -= exact_grid.axes[axis].lower();
    for (const std::size_t column : {0U, 1U, 2U}) {
      Rational& entry = rows_[axis][column];
      entry /= exact_grid.axes[axis].step();
      rough_rows_[axis][column] = rounded({entry.get_num(), entry.get_den()});
    }
  }
}

ExactPoint Placer::operator()(Point point) const {
  thread_local std::array<Ratio, 2> given;
  thread_local Integer term;
  set_decimal(given[0], point.x);
  set_decimal(given[1], point.y);
  thread_local ExactPoint placed; // its copy takes just the room that it needs
  for (const std::size_t axis : {0U, 1U}) {
    placed[axis] = rows_[axis][2];
    Integer& numerator = placed[axis].get_num();
    Integer& denominator = placed[axis].get_den();
    for (const std::size_t column : {0U, 1U}) { // common factors are sought only once, at the end
      if (const Rational& factor = rows_[axis][column]; factor != 0) {
        term = factor.get_num() * given[column].numerator;
        term *= denominator;
        for (Integer* part : {&numerator, &denominator}) {
          *part *= factor.get_den();
          *part *= given[column].denominator;
        }
        numerator += term;
      }
    }
    placed[axis].canonicalize();
  }
  return placed;
}

Point Placer::roughly(Point point) const {
  const auto& [x, y] = rough_rows_;
  return {x[0] * point.x + x[1] * point.y + x[2], y[0] * point.x + y[1] * point.y + y[2]};
}

std::vector<ExactPoint> Placer::clip(const HalfPlane& half_plane) const {
  if (!std::isfinite(half_plane.through.x) || !std::isfinite(half_plane.through.y) ||
      !std::isfinite(half_plane.degrees)) {
    throw InputError(fmt::format("a line must be finite, not through ({}, {}) at {} degrees",
                                 half_plane.through.x, half_plane.through.y, half_plane.degrees));
  }
  const ExactPoint through = (*this)(half_plane.through);
  std::array direction = direction_at(degrees_ + decimal(half_plane.degrees));
  direction[0] /= exact_grid_.axes[0].step();
  direction[1] /= exact_grid_.axes[1].step();
  if (is_stretched_) { // angles no longer add
    const auto [cosine, sine] = direction_at(decimal(half_plane.degrees));
    for (const std::size_t axis : {0U, 1U}) {
      direction[axis] = rows_[axis][0] * cosine + rows_[axis][1] * sine;
    }
  }
  const auto rightward = [&](const ExactPoint& point) -> Rational {
    return (point[0] - through[0]) * direction[1] - (point[1] - through[1]) * direction[0];
  };

  const int right = exact_grid_.grid.cells[0] + 1;
  const int top = exact_grid_.grid.cells[1] + 1;
  const std::array<ExactPoint, 4> corners{{{-1, -1}, {right, -1}, {right, top}, {-1, top}}};
  std::vector<ExactPoint> ring;
  for (std::size_t k = 0; k < corners.size(); ++k) {
    const ExactPoint& a = corners[k];
    const ExactPoint& b = corners[(k + 1) % corners.size()];
    const Rational at_a = rightward(a);
    const Rational at_b = rightward(b);
    if (at_a >= 0) {
      ring.push_back(a);
    }
    if (sgn(at_a) * sgn(at_b) < 0) {
      const Rational share = at_a / (at_a - at_b);
      ring.push_back({a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])});
    }
  }
  return ring;
}

} // namespace kerf::detail
