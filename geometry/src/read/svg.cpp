#include "../convert/convert.hpp"
#include "../curves/circle.hpp"
#include "../curves/drawing.hpp"
#include "../curves/flatten.hpp"
#include "../curves/planar.hpp"
#include "../curves/weld.hpp"
#include "formats.hpp"
#include "svg_collect.hpp"
#include "svg_values.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

struct SvgPage {
  Box box;         ///< In user units. Of no size if the file gives none.
  AffineMap map{}; ///< Turns y upward, and leaves the page where it is.
  std::optional<DeclaredUnit> units{};
};

/// To twelve digits, so that 0.3 over 3 is 0.1.
double short_quotient(double a, double b) {
  return parse_decimal(fmt::format("{:.12g}", a / b)).value_or(0);
}

SvgPage svg_page(const XmlElement& root) {
  const auto side = [&](std::string_view attribute) {
    // An icon's size may be relative to a font.
    return root.find(attribute).value_or("").ends_with("em") ? std::nullopt
                                                             : svg_absolute_length(root, attribute);
  };
  const std::optional<DeclaredUnit> width = side("width");
  const std::optional<DeclaredUnit> height = side("height");
  const auto length_in = [](const std::optional<DeclaredUnit>& length, LengthUnit unit) {
    return length ? length->count * unit_ratio(length->unit, unit) : 0;
  };
  SvgPage page{{{}, {length_in(width, LengthUnit::pixel), length_in(height, LengthUnit::pixel)}},
               {},
               {{LengthUnit::pixel}}};
  double stretch = 1;
  if (const std::optional<Box> view = svg_view_box(root)) {
    page = {*view};
    const LengthUnit unit = width ? width->unit : height.value_or(DeclaredUnit{}).unit;
    const Vector size = view->upper - view->lower;
    Vector scale{length_in(width, unit) / size.x, length_in(height, unit) / size.y};
    if (width && height) {
      const AffineMap fit = svg_fit(root, *view, {length_in(width, unit), length_in(height, unit)});
      scale = {fit.x_axis.x, fit.y_axis.y};
      stretch = scale.x > 0 ? short_quotient(scale.y, scale.x) : 1;
    }
    if (const double count = short_quotient(width ? scale.x : scale.y, 1);
        count > 1e-100 && count < 1e100) {
      page.units = {unit, count};
    }
  }
  page.map = {
      {1, 0}, {0, -stretch}, {0, stretch * decimal_sum(page.box.lower.y, page.box.upper.y)}};
  return page;
}

/// A fill closes each subpath by a line, and paints nothing of those that have no width.
void close_filled_subpaths(SvgFigure& figure) {
  std::vector<DrawnPath> loops;
  for (DrawnPath loop : figure.subpaths) {
    const Point start = curve_start(loop.curves.front());
    if (const Point end = curve_end(loop.curves.back()); end != start) {
      loop.curves.emplace_back(StraightCurve{end, start});
    }
    const double size = longer_side(path_bounds(loop.curves));
    if (size > 1e-100 && !on_one_line(flatten_path(loop.curves, 0.01 * size))) {
      loops.push_back(std::move(loop));
    }
  }
  if (loops.empty()) {
    figure.paint.fill = SvgPaint::Fill::none;
  } else {
    figure.subpaths = std::move(loops);
  }
}

Outline union_of_fills(std::vector<SvgFigure> figures, const Box& page, double size,
                       const WarningSink& warn) {
  std::vector<Outline> parts;
  SkippedKinds skipped;
  std::map<SvgPaint::Fill, std::string> first_of_colour;
  std::optional<std::string> off_page;
  for (SvgFigure& figure : figures) {
    const std::string place = figure.subpaths.front().place();
    if (!figure.paint.is_filled()) {
      skipped.add("shapes with no fill", place);
      continue;
    }
    first_of_colour.emplace(figure.paint.fill, place);
    if (!off_page && page.upper.y > page.lower.y && page.upper.x > page.lower.x &&
        !boxes_meet(page, paths_bounds(figure.subpaths))) {
      off_page = place;
    }
    parts.push_back(filled_outline({std::move(figure.subpaths), figure.paint.rule}, size));
  }
  skipped.report(warn);
  if (first_of_colour.size() > 1) {
    warn(first_of_colour[SvgPaint::Fill::white] +
         ": what is filled white is part of the shape too, and makes no hole");
  }
  if (off_page) {
    warn(*off_page + ": shapes that lie off the page are read too");
  }
  return united_outline(std::move(parts));
}

} // namespace

bool looks_like_svg(std::string_view text) {
  const std::string_view start = text.substr(0, std::size_t{1} << 16);
  return trim_blanks(text).starts_with('<') && (start.find("<svg") != std::string_view::npos ||
                                                start.find(":svg ") != std::string_view::npos);
}

Outline read_svg(std::string_view text, Declarations& declared, const WarningSink& warn) {
  XmlElement root = parse_xml(text);
  use_usual_prefixes(root, {{"http://www.w3.org/2000/svg", ""},
                            {"http://www.w3.org/1999/xlink", "xlink:"},
                            {"http://www.inkscape.org/namespaces/inkscape", "inkscape:"}});
  if (svg_name(root) != "svg") {
    throw line_error(
        root.line, fmt::format("not an SVG file: its outermost element is {}", excerpt(root.name)));
  }
  const SvgPage page = svg_page(root);
  declared.units = page.units;
  SkippedKinds skipped;
  if (text.find("<?xml-stylesheet") != std::string_view::npos) {
    skipped.add("style sheets in other files",
                fmt::format("line {}", line_of_offset(text, text.find("<?xml-stylesheet"))));
  }
  std::vector<SvgFigure> figures =
      collect_svg(root, page.map, page.box.upper - page.box.lower, declared.layers, skipped);
  skipped.report(warn);
  declared.layers.check_names();

  std::vector<std::vector<DrawnPath>*> groups;
  for (SvgFigure& figure : figures) {
    if (figure.paint.is_filled()) {
      close_filled_subpaths(figure);
    }
    groups.push_back(&figure.subpaths);
  }
  const double size = weld_paths(groups);
  std::erase_if(figures, [](const SvgFigure& figure) { return !figure.is_wanted; });
  if (std::ranges::any_of(figures,
                          [](const SvgFigure& figure) { return figure.paint.is_filled(); })) {
    return union_of_fills(std::move(figures), page.box, size, warn);
  }
  std::vector<DrawnPath> paths;
  for (SvgFigure& figure : figures) {
    std::ranges::move(figure.subpaths, std::back_inserter(paths));
  }
  warn_of_welds(paths, warn);
  return enclosed_outline(closed_loops(std::move(paths), warn), size, warn);
}

} // namespace kerf
