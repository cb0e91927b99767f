#pragma once

#include <cmath>

namespace kerf {

struct Vector {
  double x = 0;
  double y = 0;
  friend bool operator==(const Vector&, const Vector&) = default;
};

struct Point {
  double x = 0;
  double y = 0;
  friend bool operator==(const Point&, const Point&) = default;
};

struct Box {
  Point lower;
  Point upper;
};

constexpr Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vector operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vector operator-(Vector a) { return {-a.x, -a.y}; }
constexpr Vector operator*(double factor, Vector a) { return {factor * a.x, factor * a.y}; }
constexpr Vector operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
constexpr Point operator+(Point a, Vector b) { return {a.x + b.x, a.y + b.y}; }
constexpr Point operator-(Point a, Vector b) { return {a.x - b.x, a.y - b.y}; }
constexpr double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Vector a, Vector b) { return a.x * b.y - a.y * b.x; }
inline double norm(Vector a) { return std::hypot(a.x, a.y); }

/// An exact point to about 32 digits, so that the corners of a sliver stay apart.
/// The same exact point always gives the same pair.
struct PrecisePoint {
  Point rounded;
  Vector residual; ///< The exact point minus `rounded`.
  friend bool operator==(const PrecisePoint&, const PrecisePoint&) = default;
};

constexpr Vector operator-(const PrecisePoint& a, const PrecisePoint& b) {
  return (a.rounded - b.rounded) + (a.residual - b.residual);
}

} // namespace kerf
