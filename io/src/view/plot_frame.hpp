#pragma once

#include "axes.hpp"

#include <kerf/mesh/plot.hpp>

namespace kerf {

struct PlotLabels {
  std::string title, x, y;
};

/// A canvas with a plot's labels and legend, and with its grid and axes if it has ticks.
class PlotFrame {
public:
  PlotFrame(const std::filesystem::path& file, const PlotLabels& labels,
            std::span<const PlotSeries> series, Vector size, std::span<const AxisTick> x_ticks,
            std::span<const AxisTick> y_ticks);

  [[nodiscard]] Canvas& canvas() { return canvas_; }
  /// The pixel at these shares of the two axes.
  [[nodiscard]] Point place(Vector shares) const;

private:
  Box area_;
  Canvas canvas_;
};

/// Series differ in their marks too, for print without colour.
void draw_series(Canvas& canvas, std::size_t series, std::span<const Point> line,
                 std::span<const Point> marks);

} // namespace kerf
