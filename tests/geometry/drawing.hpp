#pragma once

#include "reading.hpp"

#include <fmt/format.h>

namespace kerf::test {

/// Words become lines. The first entity's type stands on line 6.
inline std::string dxf(const std::string& entities, const std::string& other_sections = "") {
  std::string text = "0 SECTION 2 ENTITIES " + entities + "0 ENDSEC " + other_sections + "0 EOF ";
  std::ranges::replace(text, ' ', '\n');
  return text;
}

inline std::string dxf_line(double x0, double y0, double x1, double y1) {
  return fmt::format("0 LINE 10 {} 20 {} 11 {} 21 {} ", x0, y0, x1, y1);
}

inline std::string dxf_circle(double x, double y, double radius) {
  return fmt::format("0 CIRCLE 10 {} 20 {} 40 {} ", x, y, radius);
}

inline std::string dxf_triangle(double x, double y, double side) {
  return dxf_line(x, y, x + side, y) + dxf_line(x, y + side, x, y) +
         dxf_line(x, y + side, x + side, y);
}

inline std::string dxf_blocks(const std::string& blocks) {
  return "0 SECTION 2 BLOCKS " + blocks + "0 ENDSEC ";
}

} // namespace kerf::test
