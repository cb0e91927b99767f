#include "measure.hpp"

#include <fmt/format.h>

#include <limits>

namespace kerf::detail {

Moments Moments::of_path(std::span<const ExactPoint* const> points) {
  // Denominators grow with the path, so halving keeps most products small.
  if (points.size() > 12) {
    const std::size_t middle = points.size() / 2;
    Moments sum = of_path(points.first(middle + 1));
    sum += of_path(points.subspan(middle));
    return sum;
  }
  Moments sum;
  for (const ExactPoint* point : points) {
    for (const Rational& coordinate : *point) {
      if (mpz_divisible_p(sum.denominator_.get_mpz_t(), coordinate.get_den_mpz_t()) == 0) {
        sum.denominator_ = lcm(sum.denominator_, coordinate.get_den());
      }
    }
  }
  std::array<Integer, 2> from;
  std::array<Integer, 2> to;
  Integer cross;
  for (std::size_t k = 0; k < points.size(); ++k, swap(from, to)) {
    for (const std::size_t axis : {0U, 1U}) {
      const Rational& coordinate = (*points[k])[axis];
      mpz_divexact(to[axis].get_mpz_t(), sum.denominator_.get_mpz_t(), coordinate.get_den_mpz_t());
      to[axis] *= coordinate.get_num();
    }
    // The first step starts at the origin and adds nothing.
    cross = from[0] * to[1];
    mpz_submul(cross.get_mpz_t(), from[1].get_mpz_t(), to[0].get_mpz_t());
    sum.twice_area_ += cross;
    for (const std::size_t axis : {0U, 1U}) {
      from[axis] += to[axis];
      mpz_addmul(sum.six_moments_[axis].get_mpz_t(), from[axis].get_mpz_t(), cross.get_mpz_t());
    }
  }
  return sum;
}

void Moments::refine(const Integer& denominator) {
  if (denominator != denominator_) {
    const Integer factor = denominator / denominator_;
    Integer power = factor * factor;
    twice_area_ *= power;
    power *= factor;
    six_moments_[0] *= power;
    six_moments_[1] *= power;
    denominator_ = denominator;
  }
}

Moments& Moments::operator+=(Moments other) {
  if (denominator_ != other.denominator_) {
    const Integer common = lcm(denominator_, other.denominator_);
    refine(common);
    other.refine(common);
  }
  twice_area_ += other.twice_area_;
  six_moments_[0] += other.six_moments_[0];
  six_moments_[1] += other.six_moments_[1];
  return *this;
}

Piece Moments::piece(GridIndex cell, const ExactGrid& exact_grid) const {
  const Ratio fraction{twice_area_, 2 * denominator_ * denominator_};
  const Integer weight = 3 * twice_area_ * denominator_;
  const Piece piece{cell,
                    rounded(exact_grid.area(fraction)),
                    rounded(fraction),
                    {rounded(exact_grid.axes[0].coordinate(six_moments_[0], weight)),
                     rounded(exact_grid.axes[1].coordinate(six_moments_[1], weight))}};
  if (std::min(piece.area, piece.fraction) < std::numeric_limits<double>::min()) {
    throw InputError(fmt::format("the cell at ({}, {}) has an area too small for a double",
                                 piece.centroid.x, piece.centroid.y));
  }
  return piece;
}

EdgeMeasure measure_edge(const ExactPoint& from, const ExactPoint& to,
                         const ExactGrid& exact_grid) {
  const auto extent = [&](std::size_t axis) {
    return from[axis] == to[axis]
               ? 0.0L
               : extended(exact_grid.axes[axis].length(difference(to[axis], from[axis])));
  };
  const long double x = extent(0);
  const long double y = extent(1);
  const long double length = x == 0 || y == 0 ? std::abs(x + y) : std::sqrt(x * x + y * y);
  const EdgeMeasure measure{{static_cast<double>(y), static_cast<double>(0 - x)},
                            static_cast<double>(length)};
  if (measure.length < std::numeric_limits<double>::min()) {
    throw InputError(
        fmt::format("the face at {} is too short for a double", exact_grid.describe(from)));
  }
  return measure;
}

} // namespace kerf::detail
