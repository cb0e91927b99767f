#include "convert.hpp"

#include "../curves/planar.hpp"
#include "../cut/exact.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

/// It is `metres` over `parts` long, both exactly.
struct UnitLength {
  LengthUnit unit;
  std::string_view symbol;
  double metres;
  int parts = 1;
};

constexpr std::array<UnitLength, 17> unit_lengths{{
    {LengthUnit::metre, "m", 1},
    {LengthUnit::kilometre, "km", 1e3},
    {LengthUnit::decimetre, "dm", 0.1},
    {LengthUnit::centimetre, "cm", 0.01},
    {LengthUnit::millimetre, "mm", 1e-3},
    {LengthUnit::micrometre, "um", 1e-6},
    {LengthUnit::nanometre, "nm", 1e-9},
    {LengthUnit::angstrom, "angstrom", 1e-10},
    {LengthUnit::mil, "mil", 0.0254, 1000},
    {LengthUnit::inch, "in", 0.0254},
    {LengthUnit::foot, "ft", 0.3048},
    {LengthUnit::survey_foot, "us-ft", 1200, 3937},
    {LengthUnit::yard, "yd", 0.9144},
    {LengthUnit::mile, "mi", 1609.344},
    {LengthUnit::point, "pt", 0.0254, 72},
    {LengthUnit::pica, "pc", 0.0254, 6},
    {LengthUnit::pixel, "px", 0.0254, 96},
}};

const UnitLength& length_of(LengthUnit unit) {
  return *std::ranges::find(unit_lengths, unit, &UnitLength::unit);
}

detail::Rational metres_in(LengthUnit unit) {
  return detail::decimal(length_of(unit).metres) / length_of(unit).parts;
}

/// Rounded once, so that 300 mm is 0.3 m and lies on that grid line.
Point scaled_point(Point point, const detail::Rational& factor) {
  const auto scaled = [&](double value) {
    const detail::Rational exact = detail::decimal(value) * factor;
    return detail::rounded({exact.get_num(), exact.get_den()});
  };
  return {scaled(point.x), scaled(point.y)};
}

Region scaled_region(Region region, const detail::Rational& factor) {
  for (Polygon& polygon : region.polygons) {
    for_each_ring(polygon, [&](Ring& ring) {
      for (Point& point : ring) {
        point = scaled_point(point, factor);
      }
    });
    tolerate_round_off(polygon);
  }
  return region;
}

} // namespace

std::vector<std::pair<std::string, LengthUnit>> length_units() {
  std::vector<std::pair<std::string, LengthUnit>> units;
  units.reserve(unit_lengths.size());
  for (const UnitLength& length : unit_lengths) {
    units.emplace_back(length.symbol, length.unit);
  }
  return units;
}

std::string_view symbol(LengthUnit unit) { return length_of(unit).symbol; }

std::string to_string(const DeclaredUnit& declared) {
  return declared.count == 1 ? std::string(symbol(declared.unit))
                             : fmt::format("{:.8g} {}", declared.count, symbol(declared.unit));
}

double unit_ratio(LengthUnit unit, LengthUnit other) {
  return scaled_point({1, 0}, metres_in(unit) / metres_in(other)).x;
}

Outline converted_outline(Outline outline, DeclaredUnit from, LengthUnit to) {
  const detail::Rational factor =
      detail::decimal(from.count) * metres_in(from.unit) / metres_in(to);
  auto* drawing = std::get_if<Drawing>(&outline);
  if (drawing == nullptr) {
    return scaled_region(std::get<Region>(std::move(outline)), factor);
  }
  const double ratio = factor.get_d();
  return Drawing{
      {scaled_point(drawing->bounds.lower, factor), scaled_point(drawing->bounds.upper, factor)},
      [flatten = std::move(drawing->flatten), factor, ratio](double tolerance) {
        return scaled_region(flatten(tolerance / ratio), factor);
      },
      drawing->size ? std::optional(*drawing->size * ratio) : std::nullopt};
}

} // namespace kerf
