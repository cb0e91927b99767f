#pragma once

#include <kerf/geometry/read.hpp>
#include <support/files.hpp>

#include <boost/test/unit_test.hpp>

#include <algorithm>

namespace kerf::test {

inline double ring_area(const Ring& ring) {
  double twice = 0;
  for (std::size_t k = 2; k < ring.size(); ++k) {
    twice += cross(ring[k - 1] - ring[0], ring[k] - ring[0]);
  }
  return std::abs(twice) / 2;
}

/// Of polygons that do not overlap.
inline double region_area(const Region& region) {
  double area = 0;
  for (const Polygon& polygon : region.polygons) {
    area += ring_area(polygon.outer);
    for (const Ring& hole : polygon.holes) {
      area -= ring_area(hole);
    }
  }
  return area;
}

/// A file's outline, with curves flattened to 1e-8 of its size, and the warnings it gave.
struct Reading {
  explicit Reading(const std::filesystem::path& file, const ReadOptions& options = {}) {
    GeometryFile read = read_geometry_file(
        file, options, [&](const std::string& text) { warnings += text + "\n"; });
    outline = std::move(read.outline);
    source = std::move(read.source);
    box = bounds(outline);
    const auto* drawing = std::get_if<Drawing>(&outline);
    region = drawing != nullptr ? drawing->flatten(1e-8 * norm(box.upper - box.lower))
                                : std::get<Region>(outline);
    area = region_area(region);
  }
  Reading(const std::string& name, std::string_view bytes, const ReadOptions& options = {})
      : Reading(ScratchDir().write(name, bytes), options) {}

  std::string warnings;
  Outline outline;
  GeometrySource source;
  Box box;
  Region region;
  double area = 0;
};

inline void check_mentions(const std::string& message, std::string_view part) {
  BOOST_TEST(message.find(part) != std::string::npos,
             '"' << message << "\" lacks \"" << part << '"');
}

/// The message of the InputError that the work throws.
inline std::string refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

/// An empty `warning` means that there must be none.
inline void check_reads(const std::string& name, std::string_view text, double area,
                        std::string_view warning = {}) {
  BOOST_TEST_CONTEXT(text) {
    const std::string refused = refusal([&] {
      const Reading reading(name, text);
      const double slack = std::holds_alternative<Drawing>(reading.outline) ? 1e-6 : 1e-12;
      BOOST_TEST(reading.area == area, boost::test_tools::tolerance(slack));
      BOOST_TEST(reading.warnings.empty() == warning.empty(), reading.warnings);
      check_mentions(reading.warnings, warning);
    });
    BOOST_TEST(refused == "(accepted)");
  }
}

inline void check_refuses(const std::string& name, std::string_view text, std::string_view cause) {
  BOOST_TEST_CONTEXT(text.substr(0, 400)) {
    const std::string message = refusal([&] { const Reading reading(name, text); });
    check_mentions(message, cause);
    check_mentions(message, name);
  }
}

} // namespace kerf::test
