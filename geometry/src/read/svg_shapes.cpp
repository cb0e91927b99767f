#include "svg_shapes.hpp"

#include "../curves/circle.hpp"
#include "../curves/planar.hpp"
#include "../curves/vertex_limit.hpp"
#include "words.hpp"

#include <utility>

namespace kerf {
namespace {

/// In decimals, so that steps of 0.1 and 0.2 end at 0.3.
Point decimal_step(Point from, double x, double y) {
  return {decimal_sum(from.x, x), decimal_sum(from.y, y)};
}

struct SvgArc {
  Vector radii;
  double degrees = 0;
  bool large = false;
  bool rising = true; ///< Its angle grows.
};

PlaneCurve svg_arc(Point from, Point to, const SvgArc& arc) {
  const Vector axis = unit_at_degrees(arc.degrees);
  // Where the ellipse is the unit circle:
  Vector half{dot(axis, to - from) / (2 * arc.radii.x), cross(axis, to - from) / (2 * arc.radii.y)};
  const double reach = norm(half);
  if (const bool is_curved = reach > 1e-100 && reach < 1e100; !is_curved) {
    return StraightCurve{from, to};
  }
  const double growth = std::max(1.0, reach); // radii that are too small grow until they fit
  half = 1 / growth * half;
  const double sine = reach > 1 - 1e-14 ? 1 : reach;
  const double cosine = std::sqrt((1 - sine) * (1 + sine));
  const Vector radial =
      -half - (arc.large == arc.rising ? -cosine : cosine) / sine * turned_left(half);
  const AffineMap to_ellipse{growth * arc.radii.x * axis, growth * arc.radii.y * turned_left(axis)};
  const double small = 2 * std::atan2(sine, cosine);
  return ArcCurve{from, to, to_ellipse(radial),
                  to_ellipse((arc.rising ? 1 : -1) * turned_left(radial)),
                  arc.large ? 2 * std::numbers::pi - small : small};
}

class SvgPen {
public:
  [[nodiscard]] Point here() const { return here_; }

  void move(Point to) {
    start_ = here_ = to;
    is_down_ = false;
  }
  void line(Point to) {
    if (to != here_) {
      draw(StraightCurve{here_, to});
    }
  }
  void arc(const SvgArc& shape, Point to) {
    if (to != here_) {
      draw(svg_arc(here_, to, shape));
    }
  }
  /// Editors write straight segments as curves, with their controls on the ends.
  void bezier(std::span<const Point> controls) {
    if (std::ranges::all_of(
            controls, [&](Point point) { return point == here_ || point == controls.back(); })) {
      line(controls.back());
      return;
    }
    BezierCurve curve{{{here_}}};
    for (const Point point : controls) {
      curve.controls.push_back({point});
    }
    draw(std::move(curve));
  }
  void close() {
    line(start_);
    is_down_ = false;
  }
  std::vector<CurvePath> take() { return std::move(paths_); }

private:
  void draw(PlaneCurve curve) {
    check_point_count(++count_);
    if (!std::exchange(is_down_, true)) {
      paths_.emplace_back();
    }
    here_ = curve_end(curve);
    paths_.back().push_back(std::move(curve));
  }

  std::vector<CurvePath> paths_;
  Point start_;
  Point here_;
  bool is_down_ = false;
  std::size_t count_ = 0;
};

class PathDataReader {
public:
  explicit PathDataReader(const XmlElement& element) : scanner_(element, "d") {}

  std::vector<CurvePath> read() {
    while (!scanner_.at_end()) {
      const SvgScanner start = scanner_;
      const char letter = scanner_.take_character();
      is_relative_ = letter >= 'a';
      char command = ascii_upper({&letter, 1}).front();
      if (std::string_view(previous_ == 0 ? "M" : "MLHVCSQTAZ").find(command) ==
          std::string_view::npos) {
        throw start.unexpected(previous_ == 0 ? "the command M" : "a command");
      }
      do {
        obey(command);
        previous_ = command;
        command = command == 'M' ? 'L' : command;
      } while (command != 'Z' && scanner_.at_number());
    }
    return pen_.take();
  }

private:
  double ordinate(double current) {
    const double value = scanner_.number();
    return is_relative_ ? decimal_sum(current, value) : value;
  }
  Point point() { return {ordinate(pen_.here().x), ordinate(pen_.here().y)}; }

  /// The last control mirrored, if the last command was one of these.
  [[nodiscard]] Point smooth_control(std::string_view commands) const {
    return commands.find(previous_) == std::string_view::npos
               ? pen_.here()
               : pen_.here() + (pen_.here() - control_);
  }

  void curve(const std::vector<Point>& controls) {
    control_ = controls[controls.size() - 2];
    pen_.bezier(controls);
  }

  void obey(char command) {
    switch (command) {
    case 'M':
      return pen_.move(point());
    case 'L':
      return pen_.line(point());
    case 'H':
      return pen_.line({ordinate(pen_.here().x), pen_.here().y});
    case 'V':
      return pen_.line({pen_.here().x, ordinate(pen_.here().y)});
    case 'C':
      return curve({point(), point(), point()});
    case 'S':
      return curve({smooth_control("CS"), point(), point()});
    case 'Q':
      return curve({point(), point()});
    case 'T':
      return curve({smooth_control("QT"), point()});
    case 'A': {
      const SvgArc arc{{std::abs(scanner_.number()), std::abs(scanner_.number())},
                       scanner_.number(),
                       scanner_.flag(),
                       scanner_.flag()};
      return pen_.arc(arc, point());
    }
    default:
      return pen_.close();
    }
  }

  SvgScanner scanner_;
  SvgPen pen_;
  bool is_relative_ = false;
  char previous_ = 0;
  Point control_;
};

double svg_size(const XmlElement& element, std::string_view attribute, double whole,
                double otherwise = 0) {
  const double size = svg_length(element, attribute, whole).value_or(otherwise);
  if (size < 0) {
    throw SvgScanner(element, attribute).unexpected("a length that is not negative");
  }
  return size;
}

Point svg_place(const XmlElement& element, std::string_view x, std::string_view y,
                Vector viewport) {
  return {svg_length(element, x, viewport.x).value_or(0),
          svg_length(element, y, viewport.y).value_or(0)};
}

/// One that is absent equals the other.
Vector svg_radii(const XmlElement& element, Vector viewport) {
  const double y = svg_size(element, "ry", viewport.y, svg_size(element, "rx", viewport.x));
  return {svg_size(element, "rx", viewport.x, y), y};
}

std::vector<CurvePath> svg_rectangle(const XmlElement& element, Vector viewport) {
  const Vector size{svg_size(element, "width", viewport.x),
                    svg_size(element, "height", viewport.y)};
  const Point low = svg_place(element, "x", "y", viewport);
  const Point high = decimal_step(low, size.x, size.y);
  Vector r = svg_radii(element, viewport);
  r = r.x == 0 || r.y == 0 ? Vector{}
                           : Vector{std::min(r.x, size.x / 2), std::min(r.y, size.y / 2)};
  const Point inner_low = decimal_step(low, r.x, r.y);
  const Point inner_high = decimal_step(high, -r.x, -r.y);
  SvgPen pen;
  pen.move({inner_low.x, low.y});
  pen.line({inner_high.x, low.y});
  pen.arc({r}, {high.x, inner_low.y});
  pen.line({high.x, inner_high.y});
  pen.arc({r}, {inner_high.x, high.y});
  pen.line({inner_low.x, high.y});
  pen.arc({r}, {low.x, inner_high.y});
  pen.line({low.x, inner_low.y});
  pen.arc({r}, {inner_low.x, low.y});
  return size.x > 0 && size.y > 0 ? pen.take() : std::vector<CurvePath>();
}

std::vector<CurvePath> svg_ellipse(const XmlElement& element, Vector radii, Vector viewport) {
  const Point center = svg_place(element, "cx", "cy", viewport);
  if (radii.x == 0 || radii.y == 0) {
    return {};
  }
  return {{mapped_curve(Circle{{}, 1}, {{radii.x, 0}, {0, radii.y}, center})}};
}

} // namespace

bool is_svg_shape(const XmlElement& element) {
  return is_one_of(svg_name(element),
                   {"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"});
}

std::vector<CurvePath> svg_subpaths(const XmlElement& element, Vector viewport) {
  const std::string_view name = svg_name(element);
  if (name == "path") {
    return PathDataReader(element).read();
  }
  if (name == "rect") {
    return svg_rectangle(element, viewport);
  }
  if (name == "circle") {
    const double radius = svg_size(element, "r", norm(viewport) / std::numbers::sqrt2);
    return svg_ellipse(element, {radius, radius}, viewport);
  }
  if (name == "ellipse") {
    return svg_ellipse(element, svg_radii(element, viewport), viewport);
  }
  SvgPen pen;
  if (name == "line") {
    pen.move(svg_place(element, "x1", "y1", viewport));
    pen.line(svg_place(element, "x2", "y2", viewport));
  } else if (SvgScanner points(element, "points"); !points.at_end()) {
    for (pen.move(points.point()); !points.at_end();) {
      pen.line(points.point());
    }
  }
  if (name == "polygon") {
    pen.close();
  }
  return pen.take();
}

} // namespace kerf
