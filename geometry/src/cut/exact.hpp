#pragma once

#include <kerf/geometry/detail/cut.hpp>

#include <gmpxx.h>

#include <array>

namespace kerf::detail {

using Integer = mpz_class;
using Rational = mpq_class;

/// In grid coordinates, where the grid lines are the integers from 0 to the number of cells.
using ExactPoint = std::array<Rational, 2>;

/// A rational that is not reduced, since finding common factors costs more than it saves.
struct Ratio {
  Integer numerator;
  Integer denominator{1}; ///< Positive.
};

/// The shortest decimal that reads back as this finite double.
Rational decimal(double value);
/// The same in storage that is there.
void set_decimal(Ratio& result, double value);

Integer round_down(const Rational& value);

Ratio difference(const Rational& a, const Rational& b);

/// With enough digits that converting the result to double rounds the exact value correctly.
long double extended(const Ratio& ratio);

inline double rounded(const Ratio& ratio) { return static_cast<double>(extended(ratio)); }

PreciseNumber precise(const Ratio& ratio);

} // namespace kerf::detail
