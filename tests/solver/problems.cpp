#include "problems.hpp"

#include "numerics/linear_algebra.hpp"
#include "support/hard_cases.hpp"

#include <cmath>
#include <numbers>
#include <random>
#include <sstream>

namespace kerf::test {
namespace {

constexpr double half_turn = std::numbers::pi;
constexpr double mixing_angle = 4 * half_turn / 3;

Vector heading(double radians) { return {std::cos(radians), std::sin(radians)}; }
double phase(Vector direction, Vector offset, double time) {
  return 2 * half_turn * (dot(direction, offset) - time);
}

Shape cut_along(HalfPlane line) { return {"cut", Role::interface, line}; }

} // namespace

Mesh file_mesh(const std::string& name, Role role, int cells, Corners corners) {
  const Outline outline = read_geometry(shared_dir() / "geometry" / name);
  const auto [lower, upper] = bounds(outline);
  const Vector margin = 0.05 * (upper - lower);
  const double aspect = std::sqrt((upper.x - lower.x) / (upper.y - lower.y));
  const Grid grid{lower - margin,
                  upper + margin,
                  {static_cast<int>(cells * aspect), static_cast<int>(cells / aspect)}};
  return make_mesh(grid, {{"body", role, outline}}, 0, corners);
}

Mesh line_mesh(int cells, double degrees, Role role) {
  return make_mesh(unit_grid(cells, cells), {{"ramp", role, HalfPlane{{0.2001, 0}, degrees}}});
}

Mesh disc_mesh(int cells, int degree) {
  return make_mesh(centred_grid(1.07, cells), {fluid(Circle{{0, 0}, 1})}, degree);
}

Mesh annulus_mesh(int cells, int degree) {
  return make_mesh(centred_grid(1.07, cells),
                   {fluid(Circle{{0, 0}, 1}), solid(Circle{{0, 0}, 0.5})}, degree);
}

std::vector<NamedMesh> sliver_meshes() {
  const auto mesh = [](const std::vector<Shape>& shapes) {
    return make_mesh(unit_grid(8, 8), shapes);
  };
  const auto channel = [](double bottom, double slope, double width) {
    return fluid(Polygon{{{0.2, bottom},
                          {0.8, bottom + 0.6 * slope},
                          {0.8, bottom + 0.6 * slope + width},
                          {0.2, bottom + width}}});
  };
  const Shape left = fluid(Rectangle{{0, 0}, {0.3, 1}});
  const Shape right = fluid(Rectangle{{0.7, 0}, {1, 1}});
  const double speck = 1e-10 / 8;
  return {
      {"the paper's cut", line_mesh(8, 30, Role::interface)},
      {"a cut 1e-12 from a grid line", mesh({cut_along({{0, 0.5 + 1e-12}, 0})})},
      {"a cut 1e-12 from the vertices", mesh({cut_along({{1e-12, 0}, 45})})},
      {"a cut that grazes a grid line", mesh({cut_along({{0.3, 0.5}, 1e-10})})},
      {"two cuts 1e-9 apart", mesh({cut_along({{0.2, 0}, 50}), cut_along({{0.2 + 1e-9, 0}, 50})})},
      {"crossing cuts", mesh({cut_along({{0.5, 0.5 + 1e-7}, 20}), cut_along({{0.5, 0.5}, 110})})},
      {"a wall 1e-12 from a grid line", mesh({solid(HalfPlane{{0, 0.25 - 1e-12}, 0})})},
      {"a wall 1e-8 from the vertices", mesh({solid(HalfPlane{{0.25 + 1e-8, 0}, 45})})},
      {"a corner 1e-12 from two grid lines",
       mesh({solid(Rectangle{{0.25 + 1e-12, 0.25 + 1e-12}, {0.75 - 1e-12, 0.75 - 1e-6}})})},
      {"a channel h/1000 wide", mesh({left, right, channel(0.31, 0.4, 1.25e-4)})},
      {"a channel 1e-12 wide", mesh({left, right, channel(0.31, 0.4, 1e-12)})},
      {"a closed crack 1e-12 wide",
       mesh({fluid(Rectangle{{0, 0.7}, {1, 1}}), channel(0.1, 0.4, 1e-12)})},
      {"a pocket in one cell",
       mesh({left, fluid(Polygon{{{0.6, 0.6}, {0.6 + speck, 0.6}, {0.6, 0.6 + 2 * speck}}})})},
      {"a pocket on a vertex", mesh({left, fluid(Polygon{{{0.5 - speck, 0.5 - speck / 3},
                                                          {0.5 + speck, 0.5 - speck},
                                                          {0.5 + speck / 5, 0.5 + speck}}})})}};
}

std::vector<NamedMesh> hard_meshes() {
  std::vector<NamedMesh> meshes;
  for (const auto& [name, grid, shapes] : hard_cases()) {
    meshes.push_back({name, make_mesh(grid, shapes)});
  }
  return meshes;
}

Mesh jagged_mesh(unsigned seed, int cells) {
  std::mt19937 random(seed);
  const auto uniform = [&] { return static_cast<double>(random()) / std::mt19937::max(); };
  const auto star = [&](Point centre, double radius, int corners) {
    Ring ring;
    for (int k = 0; k < corners; ++k) {
      const double reach = radius * (0.3 + 0.7 * uniform());
      ring.push_back(centre + reach * heading(2 * half_turn * (k + 0.9 * uniform()) / corners));
    }
    return Polygon{ring};
  };
  std::vector<Shape> shapes{fluid(star({0.5, 0.5}, 0.8, 30))};
  for (int island = 0; island < 6; ++island) {
    const Point centre{uniform(), uniform()};
    shapes.push_back(solid(star(centre, 0.2 * uniform() + 0.01, 5 + 4 * island)));
  }
  return make_mesh(unit_grid(cells, cells), shapes);
}

std::vector<NamedMesh> real_meshes(int cells) {
  return {{"Lake Huron", file_mesh("lake_huron.geojson", Role::fluid, cells)},
          {"Norway", file_mesh("norway.geojson", Role::solid, cells)},
          {"30P30N", file_mesh("30p30n_three_elements.dat", Role::solid, cells)}};
}

Problem two_waves(double degrees) {
  const Vector first = heading(7 * half_turn / 4);
  const Vector second = heading(degrees == 40 ? half_turn : 3 * half_turn / 2);
  const Vector mix = heading(mixing_angle);
  const Eigen::Matrix2d rotation{{mix.x, -mix.y}, {mix.y, mix.x}};
  const auto mixed = [&](double a, double b) -> Eigen::MatrixXd {
    return rotation * Eigen::Vector2d(a, b).asDiagonal() * rotation.transpose();
  };
  return {.equation = System{mixed(first.x, second.x), mixed(first.y, second.y)},
          .exact =
              [=](Point point, double time, std::span<double> u) {
                const double one = std::sin(phase(first, point - Point{}, time));
                const double two = std::cos(phase(second, point - Point{}, time));
                u[0] = mix.x * one - mix.y * two;
                u[1] = mix.y * one + mix.x * two;
              },
          .default_boundary = Exact{},
          .end_time = 0.5};
}

std::array<double, 2> wave_values(std::span<const double> u) {
  static const Vector mix = heading(mixing_angle);
  return {dot(mix, {u[0], u[1]}), cross(mix, {u[0], u[1]})};
}

Problem ramp_reflection() {
  const Vector along = heading(half_turn / 6);
  const Vector across{-along.y, along.x};
  const Vector a = 0.6 * along + 0.8 * across;
  const Vector b = 0.6 * along - 0.8 * across;
  return {.equation = Acoustics{},
          .exact =
              [=](Point point, double time, std::span<double> u) {
                const double one = std::sin(phase(a, point - Point{0.2001, 0}, time));
                const double two = std::sin(phase(b, point - Point{0.2001, 0}, time));
                u[0] = one + two;
                u[1] = a.x * one + b.x * two;
                u[2] = a.y * one + b.y * two;
              },
          .boundaries = {{"ramp", Wall{}}},
          .default_boundary = Exact{},
          .end_time = 0.5};
}

Problem disc_mode() {
  constexpr double k = 5.3314427735250325; // the second zero of J₁′
  return {.equation = Acoustics{},
          .exact =
              [](Point point, double time, std::span<double> u) {
                const double r = std::max(1e-100, norm(point - Point{}));
                const double c = point.x / r;
                const double s = point.y / r;
                const double mode = j1(k * r);
                const double turning = mode / (k * r);
                const double slope = j0(k * r) - turning;
                u[0] = mode * c * std::cos(k * time);
                u[1] = -(slope * c * c + turning * s * s) * std::sin(k * time);
                u[2] = -(slope - turning) * c * s * std::sin(k * time);
              },
          .default_boundary = Wall{},
          .end_time = 0.5};
}

Problem annulus_rotation(Equation equation) {
  return {.equation = std::move(equation),
          .exact =
              [](Point point, double time, std::span<double> u) {
                u[0] = std::sin(3 * dot(heading(time), point - Point{}) + 1);
              },
          .default_boundary = Wall{},
          .end_time = 0.5};
}

Problem step_advection(Equation equation, Vector velocity) {
  return {.equation = std::move(equation),
          .exact =
              [velocity](Point point, double time, std::span<double> u) {
                const Point start = point - time * velocity;
                u[0] = std::sin(9 * start.x + 0.3) * std::sin(7 * start.y + 0.4) > 0 ? 1 : 0;
              },
          .default_boundary = Exact{},
          .end_time = 0.5};
}

Problem closed_room(const Mesh& mesh) {
  const Grid grid = mesh.grid();
  return {.equation = Acoustics{},
          .initial =
              [grid](Point point, double /*time*/, std::span<double> u) {
                const double x = (point.x - grid.lower.x) / (grid.upper.x - grid.lower.x);
                const double y = (point.y - grid.lower.y) / (grid.upper.y - grid.lower.y);
                u[0] = std::sin(31 * x * y + 7 * x) > 0 ? 1 : 0;
                u[1] = std::cos(40 * y);
                u[2] = x;
              },
          .default_boundary = Wall{}};
}

Monitor monitored_run(Simulation& simulation) {
  Monitor monitor;
  simulation.run([&](const Simulation& now) { monitor.record(now.totals()); });
  return monitor;
}

Problem with_steps(Problem problem, const Mesh& mesh, const Scheme& scheme, std::int64_t steps) {
  problem.end_time = 0;
  problem.end_time = static_cast<double>(steps) * Simulation(mesh, problem, scheme).setup().dt;
  return problem;
}

std::vector<double> all_coefficients(const Simulation& simulation) {
  std::vector<double> values(simulation.own_cells().size() * simulation.coefficients_per_cell());
  simulation.get_coefficients(simulation.own_cells(), values);
  return values;
}

double l2_error(const Mesh& mesh, const Problem& problem, const Scheme& scheme) {
  Simulation simulation(mesh, problem, scheme);
  simulation.run();
  double total = 0;
  for (const double error : simulation.errors().l2) {
    total = std::hypot(total, error);
  }
  return total;
}

Eigen::MatrixXd in_energy_norm(const AssembledOperator& assembled) {
  const Column scale = Matrix(assembled.mass).diagonal().cwiseSqrt();
  const auto up = scale.asDiagonal();
  const Column shrink = scale.cwiseInverse();
  const Matrix factor =
      cholesky_factor(shrink.asDiagonal() * Matrix(assembled.mass) * shrink.asDiagonal())
          ->transpose();
  return factor * (up * Matrix(assembled.rate) * shrink.asDiagonal()) * inverse(factor);
}

double largest_eigenvalue(const Eigen::MatrixXd& symmetric) {
  const double shift = symmetric_norm(symmetric);
  return symmetric_norm(symmetric + shift * Matrix::Identity(symmetric.rows(), symmetric.rows())) -
         shift;
}

std::vector<std::map<std::string, std::string>> reference_table(const std::string& name) {
  std::ifstream file(source_dir() / "tests/solver/reference" / name);
  std::vector<std::string> columns;
  std::vector<std::map<std::string, std::string>> rows;
  for (std::string line; std::getline(file, line);) {
    std::istringstream cells(line);
    const bool header = columns.empty();
    if (!header) {
      rows.emplace_back();
    }
    for (std::string cell; std::getline(cells, cell, ',');) {
      if (header) {
        columns.push_back(cell);
      } else {
        const std::size_t column = rows.back().size();
        rows.back()[columns.at(column)] = cell;
      }
    }
  }
  return rows;
}

} // namespace kerf::test
