#include "../curves/vertex_limit.hpp"
#include "features.hpp"
#include "formats.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <array>
#include <cstdint>

// Boost.Geometry's reader is not used: it takes a third ordinate for the next point's x.

namespace kerf {
namespace {

constexpr int max_wkt_nesting = 64;

enum class WktType : std::uint8_t {
  point,
  line,
  lines,
  polygon,
  polygons,
  collection,
  unsupported
};

std::optional<WktType> wkt_type(std::string_view word) {
  constexpr std::array<std::pair<std::string_view, WktType>, 16> types{{
      {"POINT", WktType::point},
      {"MULTIPOINT", WktType::point},
      {"LINESTRING", WktType::line},
      {"LINEARRING", WktType::line},
      {"MULTILINESTRING", WktType::lines},
      {"POLYGON", WktType::polygon},
      {"TRIANGLE", WktType::polygon},
      {"MULTIPOLYGON", WktType::polygons},
      {"TIN", WktType::polygons},
      {"POLYHEDRALSURFACE", WktType::polygons},
      {"GEOMETRYCOLLECTION", WktType::collection},
      {"CIRCULARSTRING", WktType::unsupported},
      {"COMPOUNDCURVE", WktType::unsupported},
      {"CURVEPOLYGON", WktType::unsupported},
      {"MULTICURVE", WktType::unsupported},
      {"MULTISURFACE", WktType::unsupported},
  }};
  const std::string upper = ascii_upper(word);
  for (const auto& [name, type] : types) {
    if (upper.starts_with(name) && is_one_of(upper.substr(name.size()), {"", "Z", "M", "ZM"})) {
      return type;
    }
  }
  return std::nullopt;
}

/// Splits text into words, brackets and commas. Copy it to look ahead.
class WktTokens {
public:
  explicit WktTokens(std::string_view text) : rest_(text) { take(); }

  /// Empty at the end.
  [[nodiscard]] std::string_view peek() const { return token_; }
  [[nodiscard]] std::size_t line() const { return line_; }

  std::string_view take() {
    const std::string_view taken = token_;
    while (!rest_.empty() && (is_gap(rest_.front()) || rest_.front() == '#')) {
      if (rest_.front() == '#' && (taken.empty() || at_line_start_)) {
        rest_.remove_prefix(std::min(rest_.find('\n'), rest_.size()));
        continue;
      }
      at_line_start_ = at_line_start_ || rest_.front() == '\n';
      line_ += rest_.front() == '\n' && rest_.size() > 1 ? 1U : 0U;
      rest_.remove_prefix(1);
    }
    const auto end = std::ranges::find_if(
        rest_, [](char c) { return is_gap(c) || c == '(' || c == ')' || c == ','; });
    token_ =
        rest_.substr(0, std::max<std::size_t>(1, static_cast<std::size_t>(end - rest_.begin())));
    rest_.remove_prefix(token_.size());
    at_line_start_ = false;
    return taken;
  }

  bool accept(std::string_view upper) {
    const bool found = token_.size() == upper.size() && ascii_upper(token_) == upper;
    if (found) {
      take();
    }
    return found;
  }

  void skip_dimensions() { static_cast<void>(accept("Z") || accept("M") || accept("ZM")); }

  /// Whether a geometry starts here, and not a title such as "Polygon (draft)".
  [[nodiscard]] bool at_geometry() const {
    if (token_.empty() || !is_ascii_letter(token_.front()) || !wkt_type(token_)) {
      return false;
    }
    WktTokens ahead = *this;
    ahead.take();
    ahead.skip_dimensions();
    return ahead.accept("EMPTY") ||
           (ahead.accept("(") && (ahead.peek() == "(" || wkt_type(ahead.peek()) ||
                                  ahead.accept("EMPTY") || ahead.at_coordinates()));
  }

  /// Whether two numbers and then a comma, a bracket or a third number follow.
  [[nodiscard]] bool at_coordinates() const {
    WktTokens ahead = *this;
    return parse_decimal(ahead.take()) && ahead.line() == line_ && parse_decimal(ahead.take()) &&
           (ahead.peek() == "," || ahead.peek() == ")" || parse_decimal(ahead.peek()));
  }

private:
  static bool is_gap(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == ';' || c == '"' || c == '\'' || c == '=' ||
           c == ':' || c == '|';
  }

  std::string_view rest_;
  std::string_view token_;
  std::size_t line_ = 1;
  bool at_line_start_ = true;
};

class WktReader {
public:
  WktReader(std::string_view text, Projection projection) : tokens_(text), features_(projection) {}

  /// Text between geometries is a title, prose or a table's other columns.
  Region read(const WarningSink& warn) {
    while (!tokens_.peek().empty()) {
      if (tokens_.at_geometry()) {
        geometry(0);
      } else if (tokens_.at_coordinates()) {
        throw line_error(tokens_.line(), "coordinates stand outside any geometry; check the "
                                         "brackets, and the name of the type before them");
      } else {
        tokens_.take();
      }
    }
    return features_.finish(warn);
  }

private:
  [[nodiscard]] std::string place() const { return fmt::format("line {}", tokens_.line()); }

  [[nodiscard]] InputError unexpected(std::string_view wanted) const {
    return line_error(
        tokens_.line(),
        fmt::format("expected {}, but found {}", wanted,
                    tokens_.peek().empty() ? "the end of the file" : excerpt(tokens_.peek())));
  }

  /// EMPTY, or items between brackets.
  template <class Item> void list(const Item& item) {
    if (tokens_.accept("EMPTY")) {
      return;
    }
    if (!tokens_.accept("(")) {
      throw unexpected("an opening bracket");
    }
    do {
      item();
    } while (tokens_.accept(","));
    if (!tokens_.accept(")")) {
      throw unexpected("a comma or a closing bracket");
    }
  }

  void geometry(int depth) {
    const std::string start = place();
    const std::optional<WktType> type = wkt_type(tokens_.peek());
    if (!type) {
      throw unexpected("a type such as POLYGON");
    }
    if (depth > max_wkt_nesting) {
      throw line_error(tokens_.line(), fmt::format("nested more than {} deep", max_wkt_nesting));
    }
    const std::string_view name = tokens_.take();
    tokens_.skip_dimensions();
    ordinates_ = 0;
    switch (*type) {
    case WktType::point:
      list([&] {
        tokens_.peek() == "(" || ascii_upper(tokens_.peek()) == "EMPTY" ? void(points())
                                                                        : void(point());
      });
      return features_.add_point(start);
    case WktType::line:
      return features_.add_line(points(), start);
    case WktType::lines:
      return list([&] { features_.add_line(points(), start); });
    case WktType::polygon:
      return polygon();
    case WktType::polygons:
      return list([&] { polygon(); });
    case WktType::collection:
      return list([&] { geometry(depth + 1); });
    case WktType::unsupported:
      throw InputError(fmt::format("{}: {} is not read; convert it to polygons, or save it as DXF",
                                   start, name));
    }
  }

  void polygon() {
    const std::string first = place();
    std::vector<Ring> rings;
    list([&] {
      const std::string start = place();
      SimpleFeatures::check_ring(rings.emplace_back(points()), start);
    });
    features_.add_polygon(std::move(rings), first);
  }

  Ring points() {
    Ring ring;
    list([&] { ring.push_back(point()); });
    return ring;
  }

  Point point() {
    const std::size_t line = tokens_.line();
    std::array<double, 2> xy{};
    std::size_t count = 0;
    for (; !is_one_of(tokens_.peek(), {",", "(", ")", ""}); ++count, tokens_.take()) {
      if (count < xy.size()) {
        xy[count] = parse_coordinate(tokens_.peek(), tokens_.line());
      } else if (!parse_decimal(tokens_.peek())) {
        throw unexpected("a comma or a closing bracket");
      }
    }
    if (count == 0 || tokens_.peek().empty()) {
      throw unexpected("a number");
    }
    // A lost comma, or a decimal one, shows as a change in the count.
    if (count < 2 || count > 4 || (ordinates_ != 0 && count != ordinates_)) {
      throw line_error(line, fmt::format("the point that starts with {} has {} ordinates, not {}",
                                         xy[0], count, ordinates_ != 0 ? ordinates_ : 2));
    }
    ordinates_ = count;
    return {xy[0], xy[1]};
  }

  WktTokens tokens_;
  SimpleFeatures features_;
  std::size_t ordinates_ = 0; ///< Of the points of this geometry so far.
};

} // namespace

bool looks_like_wkt(std::string_view text) {
  WktTokens tokens(text.substr(0, std::size_t{1} << 16));
  while (!tokens.peek().empty() && !tokens.at_geometry()) {
    tokens.take();
  }
  return !tokens.peek().empty();
}

bool starts_with_wkt(std::string_view text) {
  if (text.empty() || !is_ascii_letter(text.front())) {
    return false;
  }
  WktTokens tokens(text);
  if (tokens.accept("SRID")) {
    tokens.take();
  }
  return tokens.at_geometry();
}

Region read_wkt(std::string_view text, Projection projection, const WarningSink& warn) {
  check_point_count(static_cast<std::size_t>(std::ranges::count(text, ',')));
  return WktReader(text, projection).read(warn);
}

} // namespace kerf
