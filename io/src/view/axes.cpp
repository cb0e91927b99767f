#include "axes.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

std::vector<AxisTick> ticks_every(double step, double low, double high) {
  const int place = static_cast<int>(std::floor(std::log10(step) + 1e-9));
  const int size = static_cast<int>(std::floor(std::log10(std::max(-low, high)) + 1e-9));
  const double first = std::ceil(low / step - 1e-6);
  std::vector<AxisTick> ticks;
  for (int k = 0; k < 100 && (first + k) * step <= high + 1e-6 * step; ++k) {
    const double value = (first + k) * step + 0.0;
    const bool plain = (size >= -3 && size < 8) || value == 0;
    const std::string label =
        plain ? fmt::format("{:.{}f}", value, size < -3 ? 0 : std::max(0, -place))
              : fmt::format("{:.{}e}", value, std::max(0, size - place));
    ticks.push_back({std::clamp((value - low) / (high - low), 0.0, 1.0), with_minus_signs(label)});
  }
  return ticks;
}

} // namespace

std::string with_minus_signs(std::string_view number) {
  std::string text;
  for (const char c : number) {
    text += c == '-' ? "−" : std::string(1, c);
  }
  return text;
}

double widest_label(std::span<const AxisTick> ticks) {
  double width = 0;
  for (const AxisTick& tick : ticks) {
    width = std::max(width, text_width(tick.label));
  }
  return width;
}

std::vector<AxisTick> linear_ticks(double low, double high, double pixels, bool horizontal) {
  const double span = high - low;
  const double decade = std::pow(10, std::floor(std::log10(span)) - 1);
  if (!std::isnormal(decade)) {
    return {};
  }
  for (const double multiple : {1, 2, 5, 10, 20, 50}) {
    std::vector<AxisTick> ticks = ticks_every(multiple * decade, low, high);
    const double spacing = pixels * (multiple * decade / span);
    if (spacing >= 64 && (!horizontal || spacing >= widest_label(ticks) + 28)) {
      return ticks;
    }
  }
  return ticks_every(100 * decade, low, high);
}

void draw_axes(Canvas& canvas, const Box& area, std::span<const AxisTick> x_ticks,
               std::span<const AxisTick> y_ticks) {
  const Box border{area.lower - Vector{0.5, 0.5}, area.upper + Vector{0.5, 0.5}};
  canvas.rectangle(border);
  for (const AxisTick& tick : x_ticks) {
    const Point at{pixel_middle(std::lerp(border.lower.x, border.upper.x, tick.share)),
                   border.upper.y};
    canvas.line(at, at + Vector{0, tick.label.empty() ? 2.0 : 5.0});
    canvas.text(at + Vector{0, 18}, tick.label,
                {.align = TextAlign::center, .color = faint_ink_color});
  }
  for (const AxisTick& tick : y_ticks) {
    const Point at{border.lower.x,
                   pixel_middle(std::lerp(border.upper.y, border.lower.y, tick.share))};
    canvas.line(at, at - Vector{tick.label.empty() ? 2.0 : 5.0, 0});
    canvas.text(at - Vector{9, 0}, tick.label,
                {.align = TextAlign::right, .color = faint_ink_color});
  }
  canvas.stroke(faint_ink_color, 1);
}

void draw_title(Canvas& canvas, Point at, double width, const std::string& title) {
  TextStyle style{.size = 19, .bold = true};
  while (style.size > 10 && text_width(title, style) > width) {
    --style.size;
  }
  canvas.text(at, title, style);
}

} // namespace kerf
