#include "canvas.hpp"

#include "markup.hpp"
#include "png.hpp"

#include "storage/atomic_file.hpp"

#include <cairo-svg.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numbers>

namespace kerf {
namespace {

using SurfaceHandle = std::unique_ptr<cairo_surface_t, decltype(&cairo_surface_destroy)>;

constexpr double half_capital_height = 0.365;

bool names_svg(const std::filesystem::path& file) {
  std::string extension = file.extension().string();
  for (char& c : extension) {
    c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  }
  if (extension != ".svg" && extension != ".png") {
    throw InputError(fmt::format("{}: a picture's name must end in .svg or .png", file.string()));
  }
  return extension == ".svg";
}

cairo_status_t append_picture_bytes(void* bytes, const unsigned char* data, unsigned int length) {
  try {
    static_cast<std::string*>(bytes)->append(reinterpret_cast<const char*>(data), length);
    return CAIRO_STATUS_SUCCESS;
  } catch (const std::bad_alloc&) {
    return CAIRO_STATUS_NO_MEMORY;
  }
}

cairo_surface_t* new_picture_surface(bool is_svg, Vector size, std::string& bytes) {
  // Even, since video encoders insist on that in frames.
  const auto even = [](double length) { return 2 * static_cast<int>(std::ceil(length / 2)); };
  if (!is_svg) {
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, even(size.x), even(size.y));
  }
  cairo_surface_t* surface =
      cairo_svg_surface_create_for_stream(append_picture_bytes, &bytes, even(size.x), even(size.y));
  cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
  return surface;
}

std::string png_of(cairo_surface_t* image) {
  cairo_surface_flush(image);
  const auto width = static_cast<std::size_t>(cairo_image_surface_get_width(image));
  const auto height = static_cast<std::size_t>(cairo_image_surface_get_height(image));
  const auto* pixels = reinterpret_cast<const std::uint32_t*>(cairo_image_surface_get_data(image));
  return encode_png({pixels, width * height}, width);
}

void select_font(cairo_t* cairo, const TextStyle& style) {
  cairo_select_font_face(cairo, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                         style.bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
  cairo_set_font_size(cairo, style.size);
}

std::string svg_label(Point at, const std::string& text, const TextStyle& style) {
  constexpr std::array anchors{"start", "middle", "end"};
  return fmt::format(
      "<text transform=\"translate({:.1f} {:.1f}){}\" y=\"{:.1f}\" font-size=\"{}\" "
      "font-family=\"DejaVu Sans, Verdana, sans-serif\"{} text-anchor=\"{}\" "
      "fill=\"#{:06x}\">{}</text>\n",
      at.x, at.y, style.upright ? " rotate(-90)" : "", half_capital_height * style.size, style.size,
      style.bold ? " font-weight=\"bold\"" : "", anchors[static_cast<std::size_t>(style.align)],
      static_cast<std::uint32_t>(style.color), xml_text(text));
}

} // namespace

double text_width(const std::string& text, const TextStyle& style) {
  const SurfaceHandle surface(cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1),
                              cairo_surface_destroy);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> cairo(cairo_create(surface.get()),
                                                                 cairo_destroy);
  select_font(cairo.get(), style);
  cairo_text_extents_t extents{};
  cairo_text_extents(cairo.get(), printable_text(text).c_str(), &extents);
  return extents.x_advance;
}

Canvas::Canvas(std::filesystem::path file, Vector size)
    : file_(std::move(file)), is_svg_(names_svg(file_)),
      surface_(new_picture_surface(is_svg_, size, bytes_), cairo_surface_destroy),
      cairo_(cairo_create(surface_.get()), cairo_destroy) {
  set_color(paper_color);
  cairo_paint(cairo_.get());
  cairo_set_line_cap(cairo_.get(), CAIRO_LINE_CAP_ROUND);
  cairo_set_line_join(cairo_.get(), CAIRO_LINE_JOIN_ROUND);
}

void Canvas::set_color(Rgb color) {
  const auto channel = [&](int shift) {
    return (static_cast<std::uint32_t>(color) >> shift & 255) / 255.0;
  };
  cairo_set_source_rgb(cairo_.get(), channel(16), channel(8), channel(0));
}

void Canvas::polyline(std::span<const Point> points) {
  cairo_new_sub_path(cairo_.get());
  for (const Point point : points) {
    cairo_line_to(cairo_.get(), point.x, point.y);
  }
}

void Canvas::line(Point from, Point to) { polyline(std::array{from, to}); }

void Canvas::polygon(std::span<const Point> points) {
  polyline(points);
  cairo_close_path(cairo_.get());
}

void Canvas::rectangle(const Box& box) {
  polygon(std::array{box.lower, Point{box.upper.x, box.lower.y}, box.upper,
                     Point{box.lower.x, box.upper.y}});
}

void Canvas::disc(Point center, double radius) {
  cairo_new_sub_path(cairo_.get());
  cairo_arc(cairo_.get(), center.x, center.y, radius, 0, 2 * std::numbers::pi);
}

void Canvas::fill(Rgb color) {
  set_color(color);
  cairo_fill(cairo_.get());
}

void Canvas::stroke(Rgb color, double width, double dash) {
  set_color(color);
  cairo_set_line_width(cairo_.get(), width);
  cairo_set_dash(cairo_.get(), &dash, dash > 0 ? 1 : 0, 0);
  cairo_stroke(cairo_.get());
}

void Canvas::clip(const std::function<void()>& draw) {
  cairo_save(cairo_.get());
  cairo_clip(cairo_.get());
  draw();
  cairo_restore(cairo_.get());
}

void Canvas::image(const Box& box, int width, std::span<const Rgb> pixels) {
  const int height = static_cast<int>(std::ssize(pixels) / width);
  // Cairo only reads them, and takes a copy if it needs them after this surface is gone.
  auto* data = reinterpret_cast<unsigned char*>(const_cast<Rgb*>(pixels.data()));
  const SurfaceHandle image(
      cairo_image_surface_create_for_data(data, CAIRO_FORMAT_RGB24, width, height, 4 * width),
      cairo_surface_destroy);
  rectangle(box);
  clip([&] {
    cairo_translate(cairo_.get(), box.lower.x, box.lower.y);
    cairo_scale(cairo_.get(), (box.upper.x - box.lower.x) / width,
                (box.upper.y - box.lower.y) / height);
    cairo_set_source_surface(cairo_.get(), image.get(), 0, 0);
    cairo_pattern_set_filter(cairo_get_source(cairo_.get()), CAIRO_FILTER_NEAREST);
    cairo_paint(cairo_.get());
  });
}

void Canvas::text(Point at, const std::string& text, const TextStyle& style) {
  if (!text.empty()) {
    labels_.push_back({at, text, style});
  }
}

void Canvas::paint_label(const Label& label) {
  const TextStyle& style = label.style;
  cairo_save(cairo_.get());
  select_font(cairo_.get(), style);
  set_color(style.color);
  cairo_translate(cairo_.get(), label.at.x, label.at.y);
  cairo_rotate(cairo_.get(), style.upright ? -std::numbers::pi / 2 : 0);
  cairo_move_to(cairo_.get(), -0.5 * static_cast<int>(style.align) * text_width(label.text, style),
                half_capital_height * style.size);
  cairo_show_text(cairo_.get(), printable_text(label.text).c_str());
  cairo_restore(cairo_.get());
}

std::string Canvas::png() {
  for (const Label& label : labels_) {
    paint_label(label);
  }
  return png_of(surface_.get());
}

void Canvas::save() {
  storage::AtomicFile target(file_);
  const auto require = [&](cairo_status_t status) {
    if (status != CAIRO_STATUS_SUCCESS) {
      target.fail(cairo_status_to_string(status));
    }
  };
  // Cairo would turn an SVG's text into outlines, which cannot be searched or edited.
  if (is_svg_) {
    std::string svg_labels;
    for (const Label& label : labels_) {
      svg_labels += svg_label(label.at, label.text, label.style);
    }
    cairo_surface_finish(surface_.get());
    require(cairo_surface_status(surface_.get()));
    bytes_.insert(bytes_.rfind("</svg>"), svg_labels);
  } else {
    bytes_ = png();
  }
  require(cairo_status(cairo_.get()));
  target.append(bytes_);
  target.commit();
}

} // namespace kerf
