#pragma once

#include "canvas.hpp"

namespace kerf {

struct AxisTick {
  double share = 0; ///< From 0 at the axis's low end to 1 at its high end.
  std::string label{};
};

/// Round numbers from `low` to `high`, with room for their labels on an axis of this length.
std::vector<AxisTick> linear_ticks(double low, double high, double pixels, bool horizontal);

double widest_label(std::span<const AxisTick> ticks);

/// With a true minus sign in place of each hyphen.
std::string with_minus_signs(std::string_view number);

/// The middle of the pixel at a coordinate, where a thin line is sharp.
inline double pixel_middle(double coordinate) { return std::floor(coordinate) + 0.5; }

/// A border round `area`, with ticks below it and to its left.
void draw_axes(Canvas& canvas, const Box& area, std::span<const AxisTick> x_ticks,
               std::span<const AxisTick> y_ticks);

/// Made smaller if it would be wider than `width`.
void draw_title(Canvas& canvas, Point at, double width, const std::string& title);

} // namespace kerf
