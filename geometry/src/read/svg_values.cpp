#include "svg_values.hpp"

#include "../convert/convert.hpp"
#include "../curves/circle.hpp"
#include "../curves/planar.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <charconv>

namespace kerf {
namespace {

std::optional<AffineMap> transform_function(std::string_view name, std::span<const double> v) {
  if (name == "matrix" && v.size() == 6) {
    return AffineMap{{v[0], v[1]}, {v[2], v[3]}, {v[4], v[5]}};
  }
  if (name == "translate" && v.size() <= 2) {
    return AffineMap{.origin = {v[0], v.size() == 2 ? v[1] : 0}};
  }
  if (name == "scale" && v.size() <= 2) {
    return AffineMap{{v[0], 0}, {0, v.back()}};
  }
  const Vector turn = unit_at_degrees(v[0]);
  if (name == "rotate" && (v.size() == 1 || v.size() == 3)) {
    const Point center = v.size() == 3 ? Point{v[1], v[2]} : Point{};
    return composed_map({turn, turned_left(turn), center}, {.origin = {-center.x, -center.y}});
  }
  if (name == "skewX" && v.size() == 1) {
    return AffineMap{{1, 0}, {turn.y / turn.x, 1}};
  }
  if (name == "skewY" && v.size() == 1) {
    return AffineMap{{1, turn.y / turn.x}, {0, 1}};
  }
  return std::nullopt;
}

} // namespace

std::string_view svg_name(const XmlElement& element) {
  return std::string_view(element.name).substr(element.name.starts_with("svg:") ? 4 : 0);
}

bool SvgScanner::at_end() {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\n\r,"), rest_.size()));
  return rest_.empty();
}

bool SvgScanner::at_number() {
  return !at_end() && (is_ascii_digit(rest_.front()) || rest_.find_first_not_of("+-.") != 0);
}

char SvgScanner::take_character() {
  if (at_end()) {
    throw unexpected("more");
  }
  const char character = rest_.front();
  rest_.remove_prefix(1);
  return character;
}

std::string_view SvgScanner::take_word() {
  at_end();
  const std::string_view word =
      rest_.substr(0, std::ranges::find_if_not(rest_, is_ascii_letter) - rest_.begin());
  rest_.remove_prefix(word.size());
  return word;
}

void SvgScanner::expect(char character) {
  if (at_end() || rest_.front() != character) {
    throw unexpected(fmt::format("'{}'", character));
  }
  rest_.remove_prefix(1);
}

double SvgScanner::number() {
  if (!at_number()) {
    throw unexpected("a number");
  }
  double value = 0;
  const auto [end, error] = std::from_chars(rest_.data() + (rest_.starts_with('+') ? 1 : 0),
                                            rest_.data() + rest_.size(), value);
  if (error != std::errc() || !(std::abs(value) <= max_coordinate)) {
    throw unexpected("a finite number");
  }
  rest_.remove_prefix(end - rest_.data());
  return value;
}

bool SvgScanner::flag() {
  if (at_end() || (rest_.front() != '0' && rest_.front() != '1')) {
    throw unexpected("a flag, 0 or 1");
  }
  return take_character() == '1';
}

InputError SvgScanner::unexpected(std::string_view wanted) const {
  return line_error(element_.line,
                    fmt::format("in {} of <{}>, expected {}, but found {}", attribute_,
                                element_.name, wanted, rest_.empty() ? "its end" : excerpt(rest_)));
}

std::optional<DeclaredUnit> svg_absolute_length(const XmlElement& element,
                                                std::string_view attribute) {
  const std::string_view text = trim_blanks(element.find(attribute).value_or(""));
  if (text.empty() || text == "auto" || text.ends_with('%')) {
    return std::nullopt;
  }
  SvgScanner scanner(element, attribute);
  const double count = scanner.number();
  const SvgScanner at_unit = scanner;
  const std::string word = ascii_upper(scanner.take_word());
  for (const auto& [name, unit] : length_units()) {
    if (ascii_upper(name) == (word.empty() ? "PX" : word) && scanner.at_end()) {
      return DeclaredUnit{unit, count};
    }
  }
  throw at_unit.unexpected("a unit such as mm or px");
}

std::optional<double> svg_length(const XmlElement& element, std::string_view attribute,
                                 double whole) {
  if (const auto length = svg_absolute_length(element, attribute)) {
    return length->count *
           (length->unit == LengthUnit::pixel ? 1 : unit_ratio(length->unit, LengthUnit::pixel));
  }
  SvgScanner scanner(element, attribute);
  if (!scanner.at_number()) {
    return std::nullopt;
  }
  if (!(whole > 0)) {
    throw scanner.unexpected("a length, since the drawing has no size to take a percentage of");
  }
  return scanner.number() * whole / 100;
}

AffineMap svg_transform(const XmlElement& element, std::string_view text) {
  AffineMap map;
  for (SvgScanner scanner(element, "transform", text == "none" ? "" : text); !scanner.at_end();) {
    const SvgScanner start = scanner;
    const std::string_view name = scanner.take_word();
    scanner.expect('(');
    std::vector<double> values;
    bool has_plain_units = true;
    do {
      values.push_back(scanner.number());
      has_plain_units = is_one_of(scanner.take_word(), {"", "px", "deg"}) && has_plain_units;
    } while (scanner.at_number());
    scanner.expect(')');
    const std::optional<AffineMap> step = transform_function(name, values);
    if (!step || !has_plain_units) {
      throw start.unexpected("matrix, translate, scale, rotate, skewX or skewY with their numbers");
    }
    map = composed_map(map, *step);
  }
  return map;
}

std::optional<Box> svg_view_box(const XmlElement& element) {
  SvgScanner scanner(element, "viewBox");
  if (scanner.at_end()) {
    return std::nullopt;
  }
  const Point corner = scanner.point();
  const SvgScanner at_size = scanner;
  const Point size = scanner.point();
  const Box box{corner, {decimal_sum(corner.x, size.x), decimal_sum(corner.y, size.y)}};
  if (box.upper.x <= corner.x || box.upper.y <= corner.y || !scanner.at_end()) {
    throw at_size.unexpected("a positive width and height");
  }
  return box;
}

AffineMap svg_fit(const XmlElement& element, const Box& view, Vector viewport) {
  const std::string_view rule = element.find("preserveAspectRatio").value_or("");
  const auto says = [&](std::string_view word) {
    return rule.find(word) != std::string_view::npos;
  };
  const Vector size = view.upper - view.lower;
  Vector scale{viewport.x / size.x, viewport.y / size.y};
  if (!says("none")) {
    scale.x = scale.y = says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
  }
  const Vector lean{says("xMin")   ? 0
                    : says("xMax") ? 1
                                   : 0.5,
                    says("YMin")   ? 0
                    : says("YMax") ? 1
                                   : 0.5};
  return {{scale.x, 0},
          {0, scale.y},
          {lean.x * (viewport.x - scale.x * size.x) - scale.x * view.lower.x,
           lean.y * (viewport.y - scale.y * size.y) - scale.y * view.lower.y}};
}

} // namespace kerf
