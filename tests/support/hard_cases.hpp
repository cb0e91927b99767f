#pragma once

#include "files.hpp"

#include <kerf/geometry/grid.hpp>
#include <kerf/geometry/read.hpp>
#include <kerf/geometry/shape.hpp>

#include <cmath>
#include <numbers>
#include <string>
#include <vector>

namespace kerf::test {

/// Geometry of a kind that breaks cut-cell codes.
struct HardCase {
  std::string name;
  Grid grid;
  std::vector<Shape> shapes;
};

inline Grid unit_grid(int nx, int ny, std::array<bool, 2> periodic = {}) {
  return {{0, 0}, {1, 1}, {nx, ny}, periodic};
}

/// A square box round the origin.
inline Grid centred_grid(double half_width, int cells) {
  return {{-half_width, -half_width}, {half_width, half_width}, {cells, cells}};
}

inline Shape solid(Outline outline, std::string name = "body") {
  return {std::move(name), Role::solid, std::move(outline)};
}

inline Shape fluid(Outline outline, std::string name = "body") {
  return {std::move(name), Role::fluid, std::move(outline)};
}

/// |x| + |y| = radius.
inline Ring diamond(double radius) {
  return {{radius, 0}, {0, radius}, {-radius, 0}, {0, -radius}};
}

/// NACA 0012 from its formula, which leaves the trailing edge blunt.
inline Ring blunt_airfoil(int points_per_side = 40) {
  Ring ring;
  for (int k = -points_per_side; k <= points_per_side; ++k) {
    const double x = (1 - std::cos(std::numbers::pi * k / points_per_side)) / 2;
    const double y =
        0.6 * (0.2969 * std::sqrt(x) + x * (-0.126 + x * (-0.3516 + x * (0.2843 - 0.1015 * x))));
    ring.push_back({x, k < 0 ? y : -y});
  }
  return ring;
}

inline std::vector<HardCase> hard_cases() {
  const Grid airfoil_grid{{-0.5, -0.53125}, {1.5, 0.46875}, {32, 16}};
  std::vector<HardCase> cases{
      {"pieces meet at a point",
       centred_grid(1, 7),
       {solid(Rectangle{{0, 0}, {1, 1}}), solid(Rectangle{{-1, -1}, {0, 0}})}},
      {"thin plate", unit_grid(8, 8), {solid(Rectangle{{0, 35.0 / 64}, {0.75, 37.0 / 64}})}},
      {"wall on a grid line", unit_grid(4, 4), {fluid(HalfPlane{{0.5, 0}, -90})}},
      {"oblong cells", unit_grid(2, 8), {fluid(HalfPlane{{0, 1}, -45})}},
      {"vanishing corner", unit_grid(4, 4), {fluid(HalfPlane{{1e-12, 1}, -45})}},
      {"tilted pipe",
       unit_grid(16, 16),
       {fluid(Polygon{{{0, 0.2}, {1, 0.5}, {1, 0.8}, {0, 0.5}}})}},
      {"hollow body in one cell",
       centred_grid(2, 5),
       {solid(Polygon{diamond(0.35), {diamond(0.3)}})}},
      {"generated airfoil", airfoil_grid, {solid(Polygon{blunt_airfoil()})}},
      {"a name per body",
       unit_grid(8, 8),
       {solid(Rectangle{{0.2, 0.3}, {0.4, 0.7}}, "A"),
        solid(Rectangle{{0.6, 0.3}, {0.8, 0.6}}, "B")}},
      {"body across a seam",
       unit_grid(8, 8, {true, true}),
       {solid(Rectangle{{0.8, 0.3}, {1.1, 0.6}})}}};
  for (const int n : {10, 15, 20, 25}) {
    cases.push_back({"decimal walls " + std::to_string(n),
                     centred_grid(0.5, n),
                     {solid(Rectangle{{-0.1, -0.1}, {0.1, 0.1}})}});
  }
  return cases;
}

} // namespace kerf::test
