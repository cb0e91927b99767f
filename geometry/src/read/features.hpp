#pragma once

#include <kerf/geometry/read.hpp>

#include <map>
#include <string>

namespace kerf {

/// Counts what a reader passes over, to give one warning for each kind.
class SkippedKinds {
public:
  /// `kind` is a plural, such as "points".
  void add(const std::string& kind, const std::string& place);
  void report(const WarningSink& warn) const;

private:
  struct Tally {
    std::size_t count = 0;
    std::string first_place;
  };
  std::map<std::string, Tally> tallies_;
};

/// Gathers the simple features that WKT and GeoJSON both hold. A `place` starts a message.
class SimpleFeatures {
public:
  explicit SimpleFeatures(Projection projection) : is_map_(projection == Projection::local) {}

  /// Refuses a ring that does not close or encloses nothing.
  static void check_ring(const Ring& ring, const std::string& place);

  /// The outer ring comes first.
  void add_polygon(std::vector<Ring> rings, const std::string& place);
  void add_line(Ring line, const std::string& place);
  void add_point(const std::string& place) { skipped_.add("points", place); }

  /// The union of the polygons. If there are none, closed lines are the outline.
  Region finish(const WarningSink& warn);

private:
  bool is_map_;
  Region region_;
  std::vector<std::string> polygon_places_;
  std::vector<Ring> closed_lines_;
  std::vector<std::string> line_places_;
  SkippedKinds skipped_;
  SkippedKinds skipped_beside_polygons_;
  std::optional<std::string> first_open_line_;
};

} // namespace kerf
