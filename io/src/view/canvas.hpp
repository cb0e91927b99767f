#pragma once

#include <kerf/geometry/shape.hpp>

#include <cairo.h>

#include <cstdint>
#include <filesystem>
#include <memory>
#include <span>
#include <string>

namespace kerf {

/// 0xRRGGBB
enum class Rgb : std::uint32_t {};

inline constexpr Rgb paper_color{0xFFFFFF};
inline constexpr Rgb ink_color{0x1F2733};
inline constexpr Rgb faint_ink_color{0x5B6573};

enum class TextAlign : std::uint8_t { left, center, right };

struct TextStyle {
  double size = 14;
  TextAlign align = TextAlign::left;
  Rgb color = ink_color;
  bool bold = false;
  bool upright = false; ///< Runs from bottom to top.
};

double text_width(const std::string& text, const TextStyle& style = {});

/// A picture in pixels, with y downwards, that becomes PNG or SVG by the file's extension.
/// Shapes add to a path, which `fill`, `stroke` or `clip` uses up. Text lies above all else.
class Canvas {
public:
  Canvas(std::filesystem::path file, Vector size);
  Canvas(const Canvas&) = delete;
  Canvas& operator=(const Canvas&) = delete;
  ~Canvas() = default;

  void polyline(std::span<const Point> points);
  void line(Point from, Point to);
  void polygon(std::span<const Point> points);
  void rectangle(const Box& box);
  void disc(Point center, double radius);

  /// By the winding number.
  void fill(Rgb color);
  void stroke(Rgb color, double width, double dash = 0);
  /// Keeps what `draw` draws inside the path.
  void clip(const std::function<void()>& draw);

  /// Stretches pixels, given row by row from the top, over a box.
  void image(const Box& box, int width, std::span<const Rgb> pixels);
  /// `at` is at half the height of a capital letter.
  void text(Point at, const std::string& text, const TextStyle& style = {});

  void save();
  /// In place of that, for a .png: the bytes of the file.
  [[nodiscard]] std::string png();

private:
  struct Label {
    Point at;
    std::string text;
    TextStyle style;
  };

  void set_color(Rgb color);
  void paint_label(const Label& label);

  std::filesystem::path file_;
  bool is_svg_;
  std::string bytes_; ///< Outlives the surface, which writes to it.
  std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)> surface_;
  std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo_;
  std::vector<Label> labels_;
};

} // namespace kerf
