#pragma once

#include <array>
#include <numbers>

namespace kerf {

/// The number of polynomials of total degree up to `degree`.
constexpr int mode_count(int degree) { return (degree + 1) * (degree + 2) / 2; }

/// Where the mode of degree i along the first axis and j along the second stands.
constexpr int mode_index(int i, int j) { return mode_count(i + j - 1) + j; }

/// The first Legendre polynomials with mean square one, at their upper end.
inline constexpr std::array legendre_ends{1.0, std::numbers::sqrt3, 2.23606797749979,
                                          2.6457513110645907};

} // namespace kerf
