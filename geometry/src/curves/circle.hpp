#pragma once

#include <kerf/geometry/shape.hpp>

namespace kerf {

/// The widest angle, in radians, whose chord stays within `tolerance` of its arc.
double chord_angle(double radius, double tolerance);

/// How many vertices `circle_ring` makes: a multiple of four.
double circle_vertex_count(double radius, double tolerance);

/// Anticlockwise, with the four extreme points exact in decimal where a double can hold them.
Ring circle_ring(const Circle& circle, double tolerance);

/// The power of ten of the last digit of the shortest decimal that stands for a coordinate.
int last_digit_place(double value);

/// The sum of the decimals that two coordinates stand for, rounded once: 0.1 + 0.2 is 0.3.
double decimal_sum(double a, double b);

} // namespace kerf
