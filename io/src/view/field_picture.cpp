#include "field_picture.hpp"

#include "raster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>

namespace kerf {
namespace {

constexpr Rgb field_solid_color{0x8B919A};
constexpr Rgb no_value_color{0xC4C7CC};

// Evenly spaced stops, whose lightness changes steadily.
constexpr std::array<std::uint32_t, 9> diverging_stops{
    0x12306B, 0x2A62AD, 0x629BD0, 0xB3D2E8, 0xF8F7F4, 0xF6C6A8, 0xE4845F, 0xBF3B35, 0x6E0F26};
constexpr std::array<std::uint32_t, 9> sequential_stops{
    0x171A45, 0x263574, 0x245795, 0x1D79A1, 0x229A9B, 0x45B78B, 0x83CE7A, 0xC3E07A, 0xF9F1A8};

/// Of the finite values; 0 to 0 if there are none.
std::array<double, 2> finite_range(std::span<const double> values) {
  double low = std::numeric_limits<double>::infinity();
  double high = -low;
  for (const double value : values) {
    if (std::isfinite(value)) {
      low = std::min(low, value);
      high = std::max(high, value);
    }
  }
  return low <= high ? std::array{low, high} : std::array{0.0, 0.0};
}

class ColorScale {
public:
  ColorScale(const Raster& raster, const FieldPicture& picture) {
    const auto [low, high] = picture.range ? *picture.range : finite_range(raster.values);
    if (!(low <= high) || !std::isfinite(low) || !std::isfinite(high)) {
      throw InputError(fmt::format("a colour bar cannot run from {} to {}", low, high));
    }
    const double largest = std::min(std::max(-low, high), 1e300);
    const bool diverges = picture.colors == ColorMap::automatic
                              ? std::min(-low, high) >= 0.1 * largest
                              : picture.colors == ColorMap::diverging;
    const bool symmetric = diverges && !picture.range;
    low_ = symmetric ? -largest : std::clamp(low, -largest, largest);
    high_ = symmetric ? largest : std::clamp(high, -largest, largest);
    if (high_ - low_ <= 1e-12 * largest) { // a constant, up to round-off
      const double margin = largest > 0 ? 0.1 * largest : 1;
      low_ -= margin;
      high_ += margin;
    }
    const auto& stops = diverges ? diverging_stops : sequential_stops;
    for (std::size_t k = 0; k < colors_.size(); ++k) {
      const std::size_t stop = std::min(k / steps_per_stop, stops.size() - 2);
      const double share = static_cast<double>(k - stop * steps_per_stop) / steps_per_stop;
      std::uint32_t color = 0;
      for (const int shift : {0, 8, 16}) {
        const double channel =
            std::lerp(stops[stop] >> shift & 255, stops[stop + 1] >> shift & 255, share);
        color |= static_cast<std::uint32_t>(std::lround(channel)) << shift;
      }
      colors_[k] = Rgb{color};
    }
  }

  Rgb operator()(double value) const {
    if (std::isnan(value)) {
      return no_value_color;
    }
    const double share = std::clamp((value - low_) / (high_ - low_), 0.0, 1.0);
    const int half_steps = static_cast<int>(share * static_cast<double>(2 * (colors_.size() - 1)));
    return colors_[static_cast<std::size_t>(half_steps + 1) / 2]; // std::lround is a slow call
  }

  void draw_bar(Canvas& canvas, const Box& bar) const {
    canvas.image(bar, 1, std::vector(colors_.rbegin(), colors_.rend()));
    draw_axes(canvas, bar, {}, {});
    for (const AxisTick& tick :
         linear_ticks(low_, high_, 1.6 * (bar.upper.y - bar.lower.y), false)) {
      const Point at{bar.upper.x + 0.5,
                     pixel_middle(std::lerp(bar.upper.y, bar.lower.y - 0.5, tick.share))};
      canvas.line(at, at + Vector{4, 0});
      const double size = std::min(14.0, 14 * 76 / text_width(tick.label));
      canvas.text(at + Vector{8, 0}, tick.label, {.size = size, .color = faint_ink_color});
    }
    canvas.stroke(faint_ink_color, 1);
  }

private:
  static constexpr std::size_t steps_per_stop = 64;
  double low_ = 0;
  double high_ = 0;
  std::array<Rgb, 8 * steps_per_stop + 1> colors_{};
};

/// By a quarter in each channel.
Rgb darker(Rgb color) {
  const auto bits = static_cast<std::uint32_t>(color);
  return Rgb{bits - (bits >> 2 & 0x3F3F3F)};
}

/// A pixel that a wall cuts may have its centre in the solid, and then takes a neighbour's value.
double value_at_or_beside(const Raster& raster, int column, int row) {
  for (const int j : {row, row - 1, row + 1}) {
    for (const int i : {column, column - 1, column + 1}) {
      if (i >= 0 && i < raster.width && j >= 0 && j < raster.height) {
        const int pixel = j * raster.width + i;
        if (const double value = raster.values[static_cast<std::size_t>(pixel)];
            !std::isnan(value)) {
          return value;
        }
      }
    }
  }
  return std::numeric_limits<double>::quiet_NaN();
}

} // namespace

void write_field_picture(const std::filesystem::path& file, const Mesh& mesh, const Raster& raster,
                         const FieldPicture& picture) {
  draw_field_picture(file, Silhouette(mesh), raster, picture)->save();
}

std::unique_ptr<Canvas> draw_field_picture(const std::filesystem::path& file,
                                           const Silhouette& silhouette, const Raster& raster,
                                           const FieldPicture& picture,
                                           const std::vector<bool>& darkened) {
  check_raster(raster);
  const ColorScale scale(raster, picture);
  std::vector<Rgb> pixels(raster.values.size());
  auto next = pixels.begin();
  for (int row = raster.height - 1; row >= 0; --row) {
    const auto values = raster.values.begin() + std::ptrdiff_t{row} * raster.width;
    for (int column = 0; column < raster.width; ++column) {
      const double value = values[column];
      const Rgb color = scale(std::isnan(value) ? value_at_or_beside(raster, column, row) : value);
      const bool dark = !darkened.empty() &&
                        darkened[static_cast<std::size_t>(values + column - raster.values.begin())];
      *next++ = dark ? darker(color) : color;
    }
  }
  // The layout does not depend on the values or the title, so that frames make a film.
  const Viewport view(raster.box, {raster.width, raster.height}, 52);
  const Box& area = view.area();
  const Point bar_top{std::max(area.upper.x, 280.0) + 24, area.lower.y};
  const Box bar{bar_top, {bar_top.x + 18, std::max(area.upper.y, bar_top.y + 160)}};
  auto drawn = std::make_unique<Canvas>(file, bar.upper - Point{} + Vector{92, 40});
  Canvas& canvas = *drawn;
  silhouette.draw(canvas, view, field_solid_color,
                  [&] { canvas.image(area, raster.width, pixels); });
  view.draw_border(canvas);
  scale.draw_bar(canvas, bar);
  const Point label{std::min(bar_top.x, bar.upper.x + 84 - text_width(picture.label, {.size = 15})),
                    29};
  canvas.text(label, picture.label, {.size = 15});
  draw_title(canvas, {area.lower.x, 28}, label.x - area.lower.x - 16, picture.title);
  return drawn;
}

} // namespace kerf
