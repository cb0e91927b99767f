#include "../curves/vertex_limit.hpp"
#include "features.hpp"
#include "formats.hpp"
#include "words.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace kerf {
namespace {

using GeoJson = nlohmann::json;

constexpr int max_json_nesting = 64;
constexpr std::size_t max_json_values = 4 * max_outline_vertices;

/// Where the first line that opens an object or an array of them starts, from `from` on.
std::size_t next_json_value(std::string_view text, std::size_t from) {
  std::string_view rest = text.substr(from);
  while (!rest.empty()) {
    const std::size_t start = rest.find_first_not_of(" \t\n\x1E");
    rest.remove_prefix(std::min(start, rest.size()));
    if (rest.starts_with('{') ||
        (rest.starts_with('[') && trim_blanks(rest.substr(1, 256)).starts_with('{'))) {
      break;
    }
    take_line(rest);
  }
  return text.size() - rest.size();
}

/// Where the value that starts at `begin` ends. Checks the limits before anything is stored.
std::size_t end_of_json_value(std::string_view text, std::size_t begin) {
  int depth = 0;
  std::size_t values = 0;
  bool quoted = false;
  for (std::size_t at = begin; at < text.size(); ++at) {
    const char c = text[at];
    if (quoted || c == '"') {
      at += c == '\\' ? 1 : 0;
      quoted = quoted != (c == '"');
    } else if ((c == '{' || c == '[') && ++depth > max_json_nesting) {
      throw line_error(line_of_offset(text, at),
                       fmt::format("nested more than {} deep", max_json_nesting));
    } else if ((c == '}' || c == ']') && --depth == 0) {
      return at + 1;
    } else if ((c == ',' || c == '[' || c == '{') && ++values > max_json_values) {
      throw InputError(fmt::format("more than {} values", max_json_values));
    }
  }
  return text.size();
}

/// Python writes NaN and Infinity, which JSON lacks. Outside coordinates they become zeros.
std::string without_non_finite(std::string_view value) {
  std::string text(value);
  bool in_coordinates = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      in_coordinates = ascii_upper(value.substr(at, 13)) == "\"COORDINATES\"";
      for (++at; at < text.size() && text[at] != '"'; ++at) {
        at += text[at] == '\\' ? 1 : 0;
      }
    } else if (!in_coordinates && (text[at] == 'N' || text[at] == 'I')) {
      for (const std::string_view word : {"NaN", "Infinity"}) {
        if (value.substr(at).starts_with(word)) {
          text.replace(at, word.size(), fmt::format("{:<{}}", '0', word.size()));
        }
      }
    }
  }
  return text;
}

GeoJson parse_json_value(std::string_view text, std::size_t begin, std::size_t end) {
  try {
    return GeoJson::parse(without_non_finite(text.substr(begin, end - begin)));
  } catch (const GeoJson::parse_error& error) {
    // The library counts lines from the value's start, and quotes a token of any length.
    std::string_view cause = error.what();
    cause.remove_prefix(cause.find(": ") + 2);
    const std::size_t at = std::min(begin + error.byte - 1, end - 1);
    std::string_view line = text.substr(at);
    throw line_error(line_of_offset(text, at),
                     fmt::format("not valid JSON at {}: {}", excerpt(take_line(line)),
                                 cause.substr(0, cause.find("; last read"))));
  } catch (const GeoJson::out_of_range& error) {
    const std::string_view cause = error.what();
    const std::size_t open = cause.find('\'') + 1;
    const std::string_view number = cause.substr(open, cause.size() - open - 1);
    throw line_error(line_of_offset(text, text.find(number, begin)),
                     excerpt(number) + " is not a finite number");
  }
}

/// A value, and the way to it for messages: features[2].geometry.
class GeoJsonNode {
public:
  GeoJsonNode(const GeoJson& value, std::string path) : value_(value), path_(std::move(path)) {}

  [[nodiscard]] const GeoJson& value() const { return value_; }
  [[nodiscard]] std::string place() const { return path_.empty() ? "the top object" : path_; }
  [[nodiscard]] InputError error(const std::string& cause) const {
    return InputError(fmt::format("{}: {}", place(), cause));
  }

  /// In any letter case.
  [[nodiscard]] GeoJsonNode member(const std::string& name) const {
    if (!value_.is_object()) {
      throw error(fmt::format("expected an object, but found {}", value_.type_name()));
    }
    auto found = value_.find(name);
    for (auto entry = value_.begin(); entry != value_.end() && found == value_.end(); ++entry) {
      found = ascii_upper(entry.key()) == ascii_upper(name) ? entry : found;
    }
    if (found == value_.end()) {
      throw error(fmt::format("GeoJSON needs the member \"{}\"", name));
    }
    return {*found, path_.empty() ? name : path_ + "." + name};
  }

  [[nodiscard]] std::size_t size() const {
    if (!value_.is_array()) {
      throw error(fmt::format("expected an array, but found {}", value_.type_name()));
    }
    return value_.size();
  }

  [[nodiscard]] GeoJsonNode item(std::size_t k) const {
    return {value_[k], fmt::format("{}[{}]", path_, k)};
  }

  void each(const std::function<void(const GeoJsonNode&)>& visit) const {
    for (std::size_t k = 0; k < size(); ++k) {
      visit(item(k));
    }
  }

private:
  const GeoJson& value_;
  std::string path_;
};

Ring geojson_positions(const GeoJsonNode& node) {
  const auto is_coordinate = [](const GeoJson& value) {
    return value.is_number() && std::abs(value.get<double>()) <= max_coordinate;
  };
  Ring ring;
  for (std::size_t k = 0; k < node.size(); ++k) {
    const GeoJson& position = node.value()[k];
    if (!position.is_array() || position.size() < 2 || position.size() > 4 ||
        !is_coordinate(position[0]) || !is_coordinate(position[1])) {
      throw node.item(k).error("expected a position [x, y] of finite numbers, but found " +
                               excerpt(position.dump()));
    }
    ring.push_back({position[0].get<double>(), position[1].get<double>()});
  }
  return ring;
}

void read_geojson_object(const GeoJsonNode& node, SimpleFeatures& features) {
  const auto object = [&](const GeoJsonNode& part) { read_geojson_object(part, features); };
  const auto line = [&](const GeoJsonNode& part) {
    features.add_line(geojson_positions(part), part.place());
  };
  const auto polygon = [&](const GeoJsonNode& part) {
    std::vector<Ring> rings;
    part.each([&](const GeoJsonNode& ring) {
      SimpleFeatures::check_ring(rings.emplace_back(geojson_positions(ring)), ring.place());
    });
    features.add_polygon(std::move(rings), part.place());
  };
  if (node.value().is_array()) {
    node.each(object);
    return;
  }
  const GeoJsonNode name = node.member("type");
  const std::string type =
      name.value().is_string() ? name.value().get<std::string>() : name.value().dump();
  const std::string upper = ascii_upper(trim_blanks(type));
  if (upper == "FEATURECOLLECTION") {
    node.member("features").each(object);
  } else if (upper == "FEATURE") {
    if (const GeoJsonNode geometry = node.member("geometry"); !geometry.value().is_null()) {
      object(geometry);
    }
  } else if (upper == "GEOMETRYCOLLECTION") {
    node.member("geometries").each(object);
  } else if (upper == "POLYGON") {
    polygon(node.member("coordinates"));
  } else if (upper == "MULTIPOLYGON") {
    node.member("coordinates").each(polygon);
  } else if (upper == "LINESTRING") {
    line(node.member("coordinates"));
  } else if (upper == "MULTILINESTRING") {
    node.member("coordinates").each(line);
  } else if (upper == "POINT" || upper == "MULTIPOINT") {
    features.add_point(node.place());
  } else {
    throw name.error(excerpt(type) + " is not a type of GeoJSON");
  }
}

} // namespace

bool looks_like_geojson(std::string_view text) {
  text = text.substr(0, std::size_t{1} << 16);
  return text.find("\":", next_json_value(text, 0)) != std::string_view::npos ||
         text.find("\" :", next_json_value(text, 0)) != std::string_view::npos;
}

Region read_geojson(std::string_view text, Projection projection, const WarningSink& warn) {
  check_point_count(static_cast<std::size_t>(std::ranges::count(text, '[')));
  SimpleFeatures features(projection);
  std::size_t objects = 0;
  for (std::size_t end = 0; end < text.size(); ++objects) {
    const std::size_t begin = next_json_value(text, end);
    // Titles and prose are passed over; brackets out there are a part of an object that is broken.
    if (const std::size_t stray = text.substr(0, begin).find_first_of("{}", end); stray < begin) {
      std::string_view line = text.substr(stray);
      throw line_error(line_of_offset(text, stray),
                       excerpt(take_line(line)) + " stands outside any JSON object");
    }
    if (begin == text.size()) {
      break;
    }
    end = end_of_json_value(text, begin);
    const GeoJson value = parse_json_value(text, begin, end);
    read_geojson_object({value, objects == 0 ? "" : fmt::format("object {}", objects + 1)},
                        features);
  }
  if (objects == 0) {
    throw InputError("the file holds no JSON object");
  }
  return features.finish(warn);
}

} // namespace kerf
