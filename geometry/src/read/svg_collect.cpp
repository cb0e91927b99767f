#include "svg_collect.hpp"

#include "svg_shapes.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

constexpr std::size_t max_svg_depth = 256;
constexpr std::size_t max_svg_curves = 2'000'000;
constexpr std::size_t max_svg_bytes_visited = std::size_t{256} << 20;

/// What an element inherits.
struct SvgContext {
  AffineMap map;
  Vector viewport;
  SvgPaint paint{};
  std::vector<std::string> layers{}; ///< From the outermost.
  bool is_wanted = true;
  bool is_hidden = false;
};

bool is_inkscape_layer(const XmlElement& element) {
  return element.find("inkscape:groupmode") == "layer";
}

bool draws_nothing(std::string_view name) {
  return name.find(':') != std::string_view::npos ||
         is_one_of(name, {"defs", "symbol", "style", "title", "desc", "metadata", "clipPath",
                          "mask", "marker", "pattern", "linearGradient", "radialGradient", "filter",
                          "script", "view", "font", "font-face", "color-profile"});
}

/// Whether a viewer in English and without extensions would draw it.
bool meets_conditions(const XmlElement& element) {
  const auto languages = element.find("systemLanguage");
  std::string listed = "," + ascii_upper(languages.value_or("en")) + ",";
  std::erase(listed, ' ');
  return !element.find("requiredExtensions") &&
         (listed.find(",EN,") != std::string::npos || listed.find(",EN-") != std::string::npos);
}

class SvgCollector {
public:
  SvgCollector(const XmlElement& root, LayerChoice& layers, SkippedKinds& skipped)
      : root_(root), layers_(layers), skipped_(skipped) {
    index(root);
  }

  std::vector<SvgFigure> collect(SvgContext context) && {
    context.is_wanted = !layers_.is_made();
    visit(root_, context, nullptr);
    return std::move(figures_);
  }

private:
  void index(const XmlElement& element) {
    if (const auto id = element.find("id")) {
      by_id_.emplace(*id, &element);
    }
    if (svg_name(element) == "style") {
      sheet_.add(element, skipped_);
    }
    has_inkscape_layers_ = has_inkscape_layers_ || is_inkscape_layer(element);
    std::ranges::for_each(element.children, [this](const XmlElement& child) { index(child); });
  }

  /// Other programs write their layers as the outermost groups.
  [[nodiscard]] std::optional<std::string_view> layer_name(const XmlElement& element) const {
    if (has_inkscape_layers_ ? is_inkscape_layer(element)
                             : open_.size() == 2 && svg_name(element) == "g") {
      for (const char* attribute : {"inkscape:label", "data-name", "id"}) {
        if (const auto name = element.find(attribute)) {
          return name;
        }
      }
    }
    return std::nullopt;
  }

  void skip(const XmlElement& element, const SvgContext& context, const std::string& kind) {
    if (context.is_wanted) {
      skipped_.add(kind, fmt::format("line {}", element.line));
    }
  }

  void check_limits(const XmlElement& element) {
    bytes_visited_ += 100;
    for (const auto& attribute : element.attributes) {
      bytes_visited_ += attribute.second.size();
    }
    if (bytes_visited_ > max_svg_bytes_visited || curves_ > max_svg_curves) {
      throw line_error(element.line,
                       fmt::format("with its copies, the drawing has more than {} curves or {} MiB",
                                   max_svg_curves, max_svg_bytes_visited >> 20));
    }
    if (std::ranges::count(open_, &element) > 0) {
      throw line_error(element.line, "a <use> puts this element inside itself");
    }
    if (open_.size() == max_svg_depth) {
      throw line_error(element.line, fmt::format("nested more than {} deep", max_svg_depth));
    }
  }

  void enter(const XmlElement& element, SvgContext& context) {
    const SvgProperties properties = sheet_.properties_of(element);
    context.paint.apply(properties);
    context.is_hidden =
        context.is_hidden || hides_element(properties) || !meets_conditions(element);
    if (const auto layer = layer_name(element)) {
      context.layers.emplace_back(*layer);
      if (layers_.names(*layer)) {
        context.is_wanted = true;
        context.is_hidden = false;
      }
    }
    if (const auto transform = properties.find("transform"); transform != properties.end()) {
      if (const auto origin = properties.find("transform-origin");
          origin != properties.end() &&
          origin->second.find_first_not_of("0 px") != std::string::npos) {
        throw line_error(
            element.line,
            "transform-origin is not read; save the drawing as plain SVG, with matrices");
      }
      context.map = composed_map(context.map, svg_transform(element, transform->second));
    }
    for (const char* effect : {"clip-path", "mask"}) {
      if (const auto found = properties.find(effect);
          found != properties.end() && found->second != "none" && !context.is_hidden) {
        skip(element, context, "clip paths and masks, which may hide a part of the shape,");
      }
    }
  }

  /// `user` is the <use> that names the element, if one does.
  void visit(const XmlElement& element, SvgContext context, const XmlElement* user) {
    const std::string_view name = svg_name(element);
    if (draws_nothing(name) && (name != "symbol" || user == nullptr)) {
      return;
    }
    check_limits(element);
    open_.push_back(&element);
    enter(element, context);
    if (is_svg_shape(element)) {
      draw(element, context);
    } else if (name == "use") {
      follow(element, context);
    } else if (is_one_of(name, {"svg", "symbol", "g", "a", "switch"})) {
      if ((name == "svg" || name == "symbol") && &element != &root_) {
        open_viewport(element, user, context);
      }
      for (const XmlElement& child : element.children) {
        if (name == "switch" && (!meets_conditions(child) || draws_nothing(svg_name(child)))) {
          continue;
        }
        visit(child, context, nullptr);
        if (name == "switch") {
          break;
        }
      }
    } else if (!context.is_hidden) {
      skip(element, context, fmt::format("<{}> elements", name));
    }
    open_.pop_back();
  }

  static void move_to_corner(const XmlElement& element, SvgContext& context) {
    context.map.origin =
        context.map(Point{svg_length(element, "x", context.viewport.x).value_or(0),
                          svg_length(element, "y", context.viewport.y).value_or(0)});
  }

  static void open_viewport(const XmlElement& element, const XmlElement* user,
                            SvgContext& context) {
    move_to_corner(element, context);
    const auto side = [&](std::string_view attribute, double whole) {
      return svg_length(user != nullptr && user->find(attribute) ? *user : element, attribute,
                        whole)
          .value_or(whole);
    };
    context.viewport = {side("width", context.viewport.x), side("height", context.viewport.y)};
    if (const std::optional<Box> view = svg_view_box(element)) {
      if (context.viewport.x > 0 && context.viewport.y > 0) {
        context.map = composed_map(context.map, svg_fit(element, *view, context.viewport));
      }
      context.viewport = view->upper - view->lower;
    }
  }

  void follow(const XmlElement& use, SvgContext& context) {
    const std::string_view target =
        trim_blanks(use.find("href").value_or(use.find("xlink:href").value_or("")));
    const auto found = target.starts_with('#') ? by_id_.find(target.substr(1)) : by_id_.end();
    if (found == by_id_.end()) {
      skip(use, context, "<use> elements that name nothing in this file");
      return;
    }
    move_to_corner(use, context);
    visit(*found->second, context, &use);
  }

  void draw(const XmlElement& element, const SvgContext& context) {
    SvgFigure figure{{}, context.paint, context.is_wanted};
    for (CurvePath& subpath : svg_subpaths(element, context.viewport)) {
      for (PlaneCurve& curve : subpath) {
        curve = mapped_curve(curve, context.map);
        ++curves_;
        if (!is_within_reach(curve, max_coordinate)) {
          throw line_error(element.line,
                           fmt::format("the <{}> reaches beyond {}", element.name, max_coordinate));
        }
      }
      figure.subpaths.push_back(
          {std::move(subpath), element.line, context.layers.empty() ? "" : context.layers.back()});
    }
    const SvgPaint& paint = context.paint;
    const bool shows =
        !context.is_hidden && paint.is_visible && (paint.is_filled() || paint.has_stroke);
    if (figure.subpaths.empty() || cross(context.map.x_axis, context.map.y_axis) == 0) {
      return;
    }
    for (const std::string& layer : context.layers) {
      layers_.add(layer, shows && context.is_wanted);
    }
    if (shows) {
      figures_.push_back(std::move(figure));
    } else {
      skip(element, context, "hidden and unpainted shapes");
    }
  }

  const XmlElement& root_;
  LayerChoice& layers_;
  SkippedKinds& skipped_;
  SvgStyleSheet sheet_;
  std::map<std::string_view, const XmlElement*> by_id_;
  bool has_inkscape_layers_ = false;
  std::vector<const XmlElement*> open_;
  std::size_t bytes_visited_ = 0;
  std::size_t curves_ = 0;
  std::vector<SvgFigure> figures_;
};

} // namespace

std::vector<SvgFigure> collect_svg(const XmlElement& root, const AffineMap& page, Vector viewport,
                                   LayerChoice& layers, SkippedKinds& skipped) {
  return SvgCollector(root, layers, skipped).collect({page, viewport});
}

} // namespace kerf
