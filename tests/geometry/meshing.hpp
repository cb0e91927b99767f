#pragma once

#include "reading.hpp"

#include <kerf/mesh/summary.hpp>

namespace kerf::test {

/// The exact cut's view of outlines as fluids, which holds also where polygons overlap or cross.
inline MeshSummary meshed(const std::vector<Outline>& outlines,
                          std::optional<double> tolerance = 1e-6) {
  std::vector<Shape> shapes;
  shapes.reserve(outlines.size());
  for (const Outline& outline : outlines) {
    shapes.push_back({"file", Role::fluid, outline, {}, tolerance});
  }
  const Mesh mesh = make_mesh({{-41, -43}, {47, 41}, {13, 11}}, shapes);
  BOOST_TEST(check_mesh(mesh).empty());
  return summarize(mesh);
}

inline void check_close(double found, double wanted, double share = 1e-12) {
  BOOST_TEST(found == wanted, boost::test_tools::tolerance(share));
}

} // namespace kerf::test
