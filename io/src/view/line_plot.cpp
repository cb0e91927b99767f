#include <kerf/mesh/plot.hpp>

#include "plot_frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

struct Extent {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;

  [[nodiscard]] double share(double value) const { return (value - low) / (high - low); }
  [[nodiscard]] Extent widened(double by) const {
    const double margin = high - low > 1e-9 * std::abs(high)
                              ? by * (high - low)
                              : (high == 0 ? 1 : std::abs(high) / 20);
    return {low - margin, high + margin};
  }
};

Extent extent_of(std::span<const PlotSeries> all, double Point::* axis) {
  Extent extent;
  for (const PlotSeries& series : all) {
    for (const Point point : series.points) {
      if (std::isfinite(point.x + point.y)) {
        extent = {std::min(extent.low, point.*axis), std::max(extent.high, point.*axis)};
      }
    }
  }
  return extent.low <= extent.high ? extent : Extent{0, 0};
}

/// With marks on few of many points.
void draw_curve(Canvas& canvas, std::size_t series, std::span<const Point> points,
                const std::function<Point(Point)>& place) {
  constexpr std::size_t most_marks = 12;
  std::vector<Point> line;
  std::vector<Point> marks;
  for (std::size_t k = 0; k <= points.size(); ++k) {
    if (k == points.size() || !std::isfinite(points[k].x + points[k].y)) {
      draw_series(canvas, series, std::exchange(line, {}), std::exchange(marks, {}));
      continue;
    }
    line.push_back(place(points[k]));
    if (k % (1 + (points.size() - 1) / most_marks) == 0) {
      marks.push_back(line.back());
    }
  }
}

} // namespace

void write_line_plot(const std::filesystem::path& file, const LinePlot& plot) {
  constexpr Vector size{680, 440};
  const Extent across = extent_of(plot.series, &Point::x).widened(0.03);
  Extent shown = extent_of(plot.series, &Point::y);
  shown.low = std::max(shown.low, shown.high - plot.y_span.value_or(HUGE_VAL));
  const Extent up = shown.widened(plot.stems ? 0.2 : 0.06);
  PlotFrame frame(file, {plot.title, plot.x_label, plot.y_label}, plot.series, size,
                  linear_ticks(across.low, across.high, size.x, true),
                  linear_ticks(up.low, up.high, 1.5 * size.y, false));
  const auto place = [&](Point point) {
    return frame.place({across.share(point.x), std::max(0.0, up.share(point.y))});
  };
  for (std::size_t k = 0; k < plot.series.size(); ++k) {
    if (!plot.stems) {
      draw_curve(frame.canvas(), k, plot.series[k].points, place);
      continue;
    }
    for (const Point point : plot.series[k].points) {
      draw_series(frame.canvas(), k, std::array{place({point.x, up.low}), place(point)},
                  std::array{place(point)});
    }
  }
  frame.canvas().save();
}

void write_polar_plot(const std::filesystem::path& file, const PolarPlot& plot) {
  constexpr int rings = 4;
  constexpr double radius = 0.44;
  const double step = plot.span / rings;
  const double top = step / 2 * std::ceil(2 * extent_of(plot.series, &Point::y).high / step);
  PlotFrame frame(file, {plot.title, "", ""}, plot.series, {560, 560}, {}, {});
  Canvas& canvas = frame.canvas();
  const auto place = [&](Point point) {
    const double angle = point.x * std::numbers::pi / 180;
    const double out = radius * std::max(0.0, 1 + (point.y - top) / plot.span);
    return frame.place({0.5 + out * std::cos(angle), 0.5 + out * std::sin(angle)});
  };
  const TextStyle faint{.size = 13, .align = TextAlign::center, .color = faint_ink_color};
  const Point middle = frame.place({0.5, 0.5});
  for (int ring = 0; ring < rings; ++ring) {
    const double level = top - ring * step;
    canvas.disc(middle, place({0, level}).x - middle.x);
    canvas.text(place({75, level - step / 6}), with_minus_signs(fmt::format("{:g}", level + 0.0)),
                faint);
  }
  for (int degrees = 0; degrees < 360; degrees += 30) {
    canvas.line(middle, place({1.0 * degrees, top}));
    canvas.text(place({1.0 * degrees, top + 0.09 * plot.span}), fmt::format("{}°", degrees), faint);
  }
  canvas.stroke(Rgb{0xD9DEE5}, 1);
  for (std::size_t k = 0; k < plot.series.size(); ++k) {
    draw_curve(canvas, k, plot.series[k].points, place);
  }
  canvas.save();
}

} // namespace kerf
