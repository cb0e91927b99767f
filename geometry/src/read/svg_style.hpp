#pragma once

#include "features.hpp"
#include "xml.hpp"

namespace kerf {

using SvgProperties = std::map<std::string, std::string, std::less<>>;

/// Those marked `!important` win over all others.
struct SvgDeclarations {
  SvgProperties normal, important;
};

/// The rules of a file's <style> elements, as far as they select by tag, class and id.
class SvgStyleSheet {
public:
  void add(const XmlElement& style, SkippedKinds& skipped);

  /// The element's own properties that bear on the outline: from attributes, rules and `style`.
  [[nodiscard]] SvgProperties properties_of(const XmlElement& element) const;

private:
  struct Rule {
    std::vector<std::string> parts;   ///< Such as "rect", ".wall" and "#door". All must hold.
    std::pair<int, std::size_t> rank; ///< Its specificity, then its position.
    SvgDeclarations declared;
  };

  std::multimap<std::string, Rule> rules_; ///< By their last part.
};

/// How an element is painted, with what it inherits.
struct SvgPaint {
  enum class Fill : std::uint8_t { none, white, other };

  Fill fill = Fill::other;
  bool fill_is_clear = false;
  Filling rule = Filling::nonzero;
  bool has_stroke = false;
  bool is_visible = true;

  void apply(const SvgProperties& properties);
  [[nodiscard]] bool is_filled() const { return fill != Fill::none && !fill_is_clear; }
};

/// By `display`, or by an opacity of zero.
bool hides_element(const SvgProperties& properties);

} // namespace kerf
