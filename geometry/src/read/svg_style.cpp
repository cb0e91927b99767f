#include "svg_style.hpp"

#include "svg_values.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <set>

namespace kerf {
namespace {

bool bears_on_outline(std::string_view property) {
  return is_one_of(property, {"fill", "fill-rule", "fill-opacity", "stroke", "opacity", "display",
                              "visibility", "clip-path", "mask", "transform", "transform-origin"});
}

std::string_view take_until(std::string_view& text, std::string_view marks) {
  const std::string_view head = text.substr(0, text.find_first_of(marks));
  text.remove_prefix(std::min(head.size() + 1, text.size()));
  return trim_blanks(head);
}

std::string without_css_comments(std::string_view text) {
  std::string plain;
  for (std::size_t open = 0; (open = text.find("/*")) != std::string_view::npos;) {
    plain += text.substr(0, open);
    text.remove_prefix(std::min(text.find("*/", open + 2), text.size() - 2) + 2);
  }
  return plain += text;
}

void read_declarations(std::string_view text, SvgDeclarations& declared) {
  while (!text.empty()) {
    std::string_view value = take_until(text, ";");
    if (const std::string_view name = take_until(value, ":"); bears_on_outline(name)) {
      const std::string_view plain = take_until(value, "!");
      const bool is_important = ascii_upper(trim_blanks(value)) == "IMPORTANT";
      (is_important ? declared.important : declared.normal)[std::string(name)] = plain;
    }
  }
}

/// Removes a block whose opening brace is gone already, and returns its inside.
std::string_view take_css_block(std::string_view& text) {
  std::size_t end = 0;
  for (int depth = 1; end < text.size(); ++end) {
    depth += text[end] == '{' ? 1 : text[end] == '}' ? -1 : 0;
    if (depth == 0) {
      break;
    }
  }
  const std::string_view block = text.substr(0, end);
  text.remove_prefix(std::min(end + 1, text.size()));
  return block;
}

/// In capitals and without blanks. Empty if it is absent or inherited.
std::string css_keyword(const SvgProperties& properties, std::string_view name) {
  const auto found = properties.find(name);
  std::string word = found == properties.end() ? "" : ascii_upper(found->second);
  std::erase(word, ' ');
  return word == "INHERIT" ? "" : word;
}

bool is_zero_opacity(std::string_view value) {
  return parse_decimal(value.substr(0, value.find('%'))) == 0.0;
}

/// Of "rgba(0, 0, 0, 0)", "hsl(0 0% 0% / 0)" and the like, without their blanks.
bool has_zero_alpha(std::string_view colour) {
  const bool has_alpha =
      std::ranges::count(colour, ',') == 3 || colour.find('/') != std::string_view::npos;
  return !colour.starts_with("URL(") && colour.ends_with(')') && has_alpha &&
         is_zero_opacity(colour.substr(0, colour.size() - 1).substr(colour.find_last_of(",/") + 1));
}

bool is_no_paint(std::string_view colour) {
  const bool is_clear_code =
      colour.starts_with('#') && ((colour.size() == 5 && colour.ends_with('0')) ||
                                  (colour.size() == 9 && colour.ends_with("00")));
  return colour == "NONE" || colour == "TRANSPARENT" || is_clear_code || has_zero_alpha(colour);
}

} // namespace

void SvgStyleSheet::add(const XmlElement& style, SkippedKinds& skipped) {
  const std::string sheet = without_css_comments(style.text);
  const std::string place = fmt::format("line {}", style.line);
  if (sheet.find("@import") != std::string::npos) {
    skipped.add("style sheets in other files", place);
  }
  for (std::string_view rest = sheet; !rest.empty();) {
    std::string_view selectors = take_until(rest, "{");
    selectors = selectors.substr(selectors.rfind(';') + 1);
    const std::string_view block = take_css_block(rest);
    SvgDeclarations declared;
    read_declarations(block.substr(block.find('{') + 1), declared);
    while (!selectors.empty() && !(declared.normal.empty() && declared.important.empty())) {
      std::string_view selector = take_until(selectors, ",");
      if (selector.empty() || selector.find_first_of(" \t\n>+~[:@") != std::string_view::npos) {
        skipped.add("style rules that select by more than tag, class and id", place);
        continue;
      }
      Rule rule{{}, {0, rules_.size()}, declared};
      while (!selector.empty()) {
        const std::string& part =
            rule.parts.emplace_back(selector.substr(0, selector.find_first_of(".#", 1)));
        rule.rank.first += part.starts_with('#')   ? 10'000
                           : part.starts_with('.') ? 100
                           : part == "*"           ? 0
                                                   : 1;
        rule.rank.first = std::min(rule.rank.first, 1'000'000);
        selector.remove_prefix(part.size());
      }
      const std::string key = rule.parts.back();
      rules_.emplace(key, std::move(rule));
    }
  }
}

SvgProperties SvgStyleSheet::properties_of(const XmlElement& element) const {
  SvgProperties properties;
  for (const auto& [name, value] : element.attributes) {
    if (bears_on_outline(name)) {
      properties[name] = trim_blanks(value);
    }
  }
  std::set<std::string> traits{"*", std::string(svg_name(element)),
                               "#" + std::string(element.find("id").value_or(""))};
  for (std::string_view classes = element.find("class").value_or(""); !classes.empty();) {
    traits.insert("." + std::string(take_until(classes, " ")));
  }
  std::map<std::pair<int, std::size_t>, const Rule*> matches;
  for (const std::string& trait : traits) {
    for (auto [at, end] = rules_.equal_range(trait); at != end; ++at) {
      if (std::ranges::all_of(at->second.parts,
                              [&](const std::string& part) { return traits.contains(part); })) {
        matches[at->second.rank] = &at->second;
      }
    }
  }
  SvgDeclarations own;
  read_declarations(without_css_comments(element.find("style").value_or("")), own);
  for (const auto weight : {&SvgDeclarations::normal, &SvgDeclarations::important}) {
    const auto apply = [&](const SvgDeclarations& declared) {
      for (const auto& [name, value] : declared.*weight) {
        properties[name] = value;
      }
    };
    for (const auto& match : matches) {
      apply(match.second->declared);
    }
    apply(own);
  }
  return properties;
}

void SvgPaint::apply(const SvgProperties& properties) {
  if (const std::string colour = css_keyword(properties, "fill"); !colour.empty()) {
    const bool is_white = is_one_of(colour, {"WHITE", "#FFF", "#FFFF", "#FFFFFF", "#FFFFFFFF",
                                             "RGB(255,255,255)", "RGB(100%,100%,100%)"});
    fill = is_no_paint(colour) ? Fill::none : is_white ? Fill::white : Fill::other;
  }
  if (const std::string opacity = css_keyword(properties, "fill-opacity"); !opacity.empty()) {
    fill_is_clear = is_zero_opacity(opacity);
  }
  if (const std::string word = css_keyword(properties, "fill-rule"); !word.empty()) {
    rule = word == "EVENODD" ? Filling::even_odd : Filling::nonzero;
  }
  if (const std::string colour = css_keyword(properties, "stroke"); !colour.empty()) {
    has_stroke = !is_no_paint(colour);
  }
  if (const std::string word = css_keyword(properties, "visibility"); !word.empty()) {
    is_visible = word == "VISIBLE";
  }
}

bool hides_element(const SvgProperties& properties) {
  return css_keyword(properties, "display") == "NONE" ||
         is_zero_opacity(css_keyword(properties, "opacity"));
}

} // namespace kerf
