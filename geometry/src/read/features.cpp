#include "features.hpp"

#include "../curves/mended_loops.hpp"
#include "../curves/rounding.hpp"
#include "date_line.hpp"
#include "words.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

std::string describe_open_ring(const Ring& ring, const std::string& place) {
  return fmt::format("{}: the outline does not close: it starts at {} and ends at {}", place,
                     point_text(ring.front()), point_text(ring.back()));
}

} // namespace

void SkippedKinds::add(const std::string& kind, const std::string& place) {
  Tally& tally = tallies_[kind];
  if (tally.count++ == 0) {
    tally.first_place = place;
  }
}

void SkippedKinds::report(const WarningSink& warn) const {
  for (const auto& [kind, tally] : tallies_) {
    warn(fmt::format("{}: {} are skipped ({} in all)", tally.first_place, kind, tally.count));
  }
}

void SimpleFeatures::check_ring(const Ring& ring, const std::string& place) {
  if (!ring.empty() && ring.front() != ring.back()) {
    throw InputError(describe_open_ring(ring, place));
  }
  if (on_one_line(ring)) {
    throw InputError(place + ": the ring encloses no area; it needs three points that are not on "
                             "one line");
  }
}

void SimpleFeatures::add_polygon(std::vector<Ring> rings, const std::string& place) {
  if (is_map_) {
    join_across_date_line(rings);
  }
  if (!rings.empty()) {
    Ring outer = std::move(rings.front());
    rings.erase(rings.begin());
    region_.polygons.push_back({std::move(outer), std::move(rings)});
    polygon_places_.push_back(place);
  }
}

void SimpleFeatures::add_line(Ring line, const std::string& place) {
  if (line.empty()) {
    return;
  }
  skipped_beside_polygons_.add("lines", place);
  if (line.front() == line.back() && !on_one_line(line)) {
    closed_lines_.push_back(std::move(line));
    line_places_.push_back(place);
  } else if (!first_open_line_) {
    first_open_line_ = describe_open_ring(line, place);
  }
}

Region SimpleFeatures::finish(const WarningSink& warn) {
  skipped_.report(warn);
  if (!region_.polygons.empty()) {
    skipped_beside_polygons_.report(warn);
    RoundingGauge gauge;
    for (const Polygon& polygon : region_.polygons) {
      for_each_ring(polygon, [&](const Ring& ring) { gauge.add(ring); });
    }
    const CrossingDepths depths{gauge.slack()};
    for (std::size_t k = 0; k < region_.polygons.size(); ++k) {
      mend_crossings(
          region_.polygons[k], depths,
          [&](std::size_t /*ring*/, Point /*near*/) { return polygon_places_[k]; }, warn);
    }
    return std::move(region_);
  }
  if (first_open_line_) {
    throw InputError(*first_open_line_);
  }
  if (closed_lines_.empty()) {
    throw InputError("the file holds no polygon and no closed line");
  }
  if (is_map_) {
    join_across_date_line(closed_lines_);
  }
  return mended_region(
      std::move(closed_lines_), LoopOverlap::refuse,
      [&](std::size_t line, Point /*near*/) { return line_places_[line]; }, warn);
}

} // namespace kerf
