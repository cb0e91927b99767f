#include <kerf/solver/simulation.hpp>

#include <cmath>
#include <iostream>

int main() {
  const kerf::Grid grid{.lower = {0, 0}, .upper = {1, 1}, .cells = {40, 40}};
  const kerf::Shape disc{"disc", kerf::Role::solid, kerf::Circle{{0.5, 0.5}, 0.2}};
  const kerf::Scheme scheme{.degree = 2};
  const kerf::Mesh mesh = kerf::make_mesh(grid, {disc}, scheme.degree);

  double rim = 0;
  for (const kerf::CellId cell : mesh.cells()) {
    for (const kerf::Face& face : mesh.faces(cell)) {
      if (face.boundary && mesh.name(*face.boundary) == "disc") {
        rim += face.length;
      }
    }
  }

  const auto wave = [](kerf::Point p, double t, std::span<double> u) {
    u[0] = std::sin(6 * (p.x + p.y - 1.5 * t));
  };
  const kerf::Problem problem{.equation = kerf::Advection{{1, 0.5}},
                              .exact = wave,
                              .default_boundary = kerf::Exact{},
                              .end_time = 0.5};
  kerf::Simulation simulation(mesh, problem, scheme);
  simulation.run();

  const double error = simulation.errors().l2[0];
  std::cout << "rim " << rim << ", error " << error << '\n';
  return std::abs(rim - 1.256637) < 1e-5 && error < 1e-4 ? 0 : 1;
}
