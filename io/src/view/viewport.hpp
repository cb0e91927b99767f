#pragma once

#include "axes.hpp"

#include <array>

namespace kerf {

/// The pixels that show a box undistorted, with `pixels` along its longer side.
/// Throws InputError if the box is empty or the number is out of range.
std::array<int, 2> pixels_for_box(const Box& box, int pixels);

/// A box of the plane, placed on a canvas with room for its axes.
class Viewport {
public:
  /// `top` is the room above it.
  Viewport(const Box& shown, std::array<int, 2> pixels, double top);

  [[nodiscard]] const Box& shown() const { return shown_; }
  /// Where it is on the canvas.
  [[nodiscard]] const Box& area() const { return area_; }
  /// Pixels per unit of length.
  [[nodiscard]] Vector scale() const { return scale_; }
  /// How far the labels of the x axis may reach beyond the right edge.
  [[nodiscard]] double overhang() const { return widest_label(x_ticks_) / 2; }

  [[nodiscard]] Point to_canvas(Point point) const;
  /// Whether the point is shown, or lies within `reach` of what is.
  [[nodiscard]] bool shows(Point point, Vector reach = {}) const;

  /// Adds a ring to the canvas's path, without what is out of sight or too fine to see.
  void trace(Canvas& canvas, const Ring& ring) const;
  void draw_border(Canvas& canvas) const { draw_axes(canvas, area_, x_ticks_, y_ticks_); }

private:
  Box shown_;
  std::vector<AxisTick> x_ticks_;
  std::vector<AxisTick> y_ticks_;
  Vector scale_;
  Box area_;
};

} // namespace kerf
