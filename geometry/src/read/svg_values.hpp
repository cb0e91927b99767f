#pragma once

#include "../curves/curve.hpp"
#include "xml.hpp"

#include <kerf/geometry/units.hpp>

// The small grammars of SVG's attributes.

namespace kerf {

/// Without the prefix "svg:". Another prefix stays.
std::string_view svg_name(const XmlElement& element);

/// Reads an attribute's numbers, which need nothing between them where a sign or a point parts
/// them.
class SvgScanner {
public:
  SvgScanner(const XmlElement& element, std::string_view attribute, std::string_view text)
      : element_(element), attribute_(attribute), rest_(text) {}
  SvgScanner(const XmlElement& element, std::string_view attribute)
      : SvgScanner(element, attribute, element.find(attribute).value_or("")) {}

  bool at_end();
  bool at_number();
  char take_character();
  std::string_view take_word();
  void expect(char character);
  double number();
  Point point() { return {number(), number()}; }
  bool flag();
  [[nodiscard]] InputError unexpected(std::string_view wanted) const;

private:
  const XmlElement& element_;
  std::string_view attribute_;
  std::string_view rest_;
};

/// Nothing if it is absent, "auto" or a percentage.
std::optional<DeclaredUnit> svg_absolute_length(const XmlElement& element,
                                                std::string_view attribute);

/// In user units. A percentage is one of `whole`.
std::optional<double> svg_length(const XmlElement& element, std::string_view attribute,
                                 double whole);

AffineMap svg_transform(const XmlElement& element, std::string_view text);

/// First `inner`, then `outer`.
inline AffineMap composed_map(const AffineMap& outer, const AffineMap& inner) {
  return {outer(inner.x_axis), outer(inner.y_axis), outer(inner.origin)};
}

std::optional<Box> svg_view_box(const XmlElement& element);

/// Fits a view box into a viewport at the origin, as preserveAspectRatio says.
AffineMap svg_fit(const XmlElement& element, const Box& view, Vector viewport);

} // namespace kerf
