#include "plot_frame.hpp"

#include <algorithm>
#include <array>
#include <numbers>

namespace kerf {
namespace {

constexpr std::array series_colors{Rgb{0x2A62AD}, Rgb{0xE8701A}, Rgb{0x1E9477}, Rgb{0xC2305A},
                                   Rgb{0x7A4FB0}, Rgb{0x8C6B1F}, Rgb{0x3AA6D0}};

void draw_plot_grid(Canvas& canvas, const Box& area, std::span<const AxisTick> x_ticks,
                    std::span<const AxisTick> y_ticks) {
  for (const bool labelled : {false, true}) {
    for (const AxisTick& tick : x_ticks) {
      const double x = pixel_middle(std::lerp(area.lower.x - 0.5, area.upper.x + 0.5, tick.share));
      if (tick.label.empty() != labelled) {
        canvas.line({x, area.lower.y}, {x, area.upper.y});
      }
    }
    for (const AxisTick& tick : y_ticks) {
      const double y = pixel_middle(std::lerp(area.upper.y + 0.5, area.lower.y - 0.5, tick.share));
      if (tick.label.empty() != labelled) {
        canvas.line({area.lower.x, y}, {area.upper.x, y});
      }
    }
    canvas.stroke(labelled ? Rgb{0xD9DEE5} : Rgb{0xF3F5F8}, 1);
  }
}

double legend_width(std::span<const PlotSeries> all) {
  double width = 0;
  for (const PlotSeries& series : all) {
    width = std::clamp(text_width(series.label) + 60, width, 600.0);
  }
  return width;
}

double legend_row(const Box& area, std::size_t k) {
  return area.lower.y + 14 + 26 * static_cast<double>(k);
}

Box box_at(Point corner, Vector size) { return {corner, corner + size}; }

} // namespace

void draw_series(Canvas& canvas, std::size_t series, std::span<const Point> line,
                 std::span<const Point> marks) {
  const Rgb color = series_colors[series % series_colors.size()];
  canvas.polyline(line);
  canvas.stroke(color, 2.2);
  constexpr std::array<std::pair<int, double>, 4> corners_and_turn{
      {{24, 0}, {4, 0.5}, {3, 0}, {4, 0}}};
  const auto [corners, turn] = corners_and_turn[series % corners_and_turn.size()];
  for (const Point at : marks) {
    Ring mark;
    for (int k = 0; k < corners; ++k) {
      const double angle = 2 * std::numbers::pi * (k + turn) / corners;
      mark.push_back(at + (4.5 + 7.0 / corners) * Vector{std::sin(angle), -std::cos(angle)});
    }
    canvas.polygon(mark);
  }
  canvas.fill(color);
}

PlotFrame::PlotFrame(const std::filesystem::path& file, const PlotLabels& labels,
                     std::span<const PlotSeries> series, Vector size,
                     std::span<const AxisTick> x_ticks, std::span<const AxisTick> y_ticks)
    : area_(box_at({std::ceil(widest_label(y_ticks)) + 56, labels.title.empty() ? 24.0 : 56.0},
                   size)),
      canvas_(file, {area_.upper.x + legend_width(series) + 24,
                     std::max(area_.upper.y + (x_ticks.empty() ? 24 : 68),
                              legend_row(area_, series.size()))}) {
  if (!x_ticks.empty()) {
    draw_plot_grid(canvas_, area_, x_ticks, y_ticks);
    draw_axes(canvas_, area_, x_ticks, y_ticks);
  }
  for (std::size_t k = 0; k < series.size(); ++k) {
    const Point key{area_.upper.x + 36, legend_row(area_, k)};
    draw_series(canvas_, k, std::array{key - Vector{15, 0}, key + Vector{15, 0}}, std::array{key});
    canvas_.text(key + Vector{25, 0}, series[k].label);
  }
  const Point middle = place({0.5, 0.5});
  canvas_.text({middle.x, area_.upper.y + 46}, labels.x, {.size = 15, .align = TextAlign::center});
  canvas_.text({24, middle.y}, labels.y, {.size = 15, .align = TextAlign::center, .upright = true});
  draw_title(canvas_, {area_.lower.x, 30}, size.x + legend_width(series), labels.title);
}

Point PlotFrame::place(Vector shares) const {
  return {std::lerp(area_.lower.x, area_.upper.x, shares.x),
          std::lerp(area_.upper.y, area_.lower.y, shares.y)};
}

} // namespace kerf
