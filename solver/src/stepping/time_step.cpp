#include "stepping/time_step.hpp"

#include "space/frame.hpp"
#include "space/modes.hpp"
#include "stepping/runge_kutta.hpp"
#include "stepping/stencil.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <mutex>
#include <numbers>

namespace kerf {
namespace {

constexpr double default_cfl_at_degree_0 = 0.4;
constexpr double default_share_of_limit = 0.75;
constexpr double most_steps = 1e12;

/// The extremes of a flow over the mesh; rates are per area of a whole cell.
struct FlowExtremes {
  double speed = 0;
  double throughput = 0;
  double compression = 0;
};

/// The centre of a cell's largest triangle; its centroid may lie in a solid.
Point point_inside(const Mesh& mesh, CellId cell) {
  const auto [a, b, c] = std::ranges::max(mesh.triangles(cell), {}, [](const Triangle& corners) {
    return triangle_area(corners[0], corners[1], corners[2]);
  });
  return a.rounded + 1.0 / 3 * ((b - a) + (c - a));
}

/// `inside` is where polynomials feel the velocity in a whole cell; a constant feels only the
/// rates.
FlowExtremes cell_extremes(const Mesh& mesh, const Flow& flow, CellId cell, const LineRule& rule,
                           std::span<const Vector> inside) {
  const std::vector<Face> faces = mesh.faces(cell);
  const bool whole = mesh.fraction(cell) == 1 && faces.size() == 4;
  Vector fastest;
  double inflow = 0;
  double outflow = 0;
  for (const Face& face : faces) {
    const Column rates = flow.rates(face, rule);
    // The rate of a short face may be mostly round-off, or the seal of a wall.
    const double speed = largest_entry(rates.cwiseQuotient(rule.weights)) /
                         std::max(face.length, mesh.grid().h() / 2);
    double& component = whole && face.scaled_normal.x == 0 ? fastest.y : fastest.x;
    component = std::max(component, speed);
    (rates.sum() < 0 ? inflow : outflow) += std::abs(rates.sum()) / mesh.area(cell);
  }
  if (!whole) {
    const bool measurable = mesh.fraction(cell) > 1e-28; // else it may have no triangle
    return {std::max(fastest.x, measurable ? norm(flow.velocity(point_inside(mesh, cell))) : 0)};
  }
  const auto [dx, dy] = mesh.spacing();
  for (const Vector local : inside) {
    const Vector velocity = flow.velocity(mesh.centroid(cell) + (local - 0.5 * mesh.spacing()));
    fastest = {std::max(fastest.x, std::abs(velocity.x)),
               std::max(fastest.y, std::abs(velocity.y))};
  }
  const double crossing = inside.empty() ? 0 : fastest.x / dx + fastest.y / dy;
  return {norm(fastest), std::max({inflow, outflow, crossing}), inflow - outflow};
}

FlowExtremes flow_extremes(const Mesh& mesh, const Flow& flow, int degree, const Threads& threads,
                           const Communicator& ranks) {
  constexpr std::size_t cells_per_chunk = 4096;
  const LineRule rule = gauss_rule(degree == 0 ? 1 : degree + 2);
  const std::vector<Vector> inside =
      degree == 0 ? std::vector<Vector>() : rectangle_rule(mesh.spacing(), rule).points;
  const std::size_t first = mesh.cell_count() * ranks.rank() / ranks.size();
  const std::size_t last = mesh.cell_count() * (ranks.rank() + 1) / ranks.size();
  Eigen::Array3d largest = Eigen::Array3d::Zero();
  std::mutex mutex;
  ranks.together([&] {
    threads.for_chunks(last - first, cells_per_chunk, [&](std::size_t begin, std::size_t end) {
      Eigen::Array3d here = Eigen::Array3d::Zero();
      for (const CellId cell : indices(CellId(first + begin), CellId(first + end))) {
        const auto [speed, throughput, compression] = cell_extremes(mesh, flow, cell, rule, inside);
        here = here.max(Eigen::Array3d(speed, throughput, compression));
      }
      const std::scoped_lock lock(mutex);
      largest = largest.max(here);
    });
  });
  ranks.max({largest.data(), 3});
  return {largest(0), largest(1), largest(2)};
}

/// The largest step at which no Fourier mode of the uncut grid grows.
double von_neumann_step(const WorkingSystem& system, Vector spacing, int degree) {
  constexpr int half_turn = 4;
  constexpr int bisections = 30;
  const auto [own, west, east, south, north] = Stencil(system, spacing, degree).matrices();
  std::vector<std::complex<double>> spectrum;
  for (int i = 0; i <= half_turn; ++i) {
    for (int j = 1 - half_turn; j <= half_turn; ++j) {
      const auto x = std::polar(1.0, std::numbers::pi * i / half_turn);
      const auto y = std::polar(1.0, std::numbers::pi * j / half_turn);
      const Eigen::VectorXcd values =
          eigenvalues(own + x * east + std::conj(x) * west + y * north + std::conj(y) * south);
      spectrum.insert(spectrum.end(), values.begin(), values.end());
    }
  }
  const RungeKutta method = RungeKutta::for_degree(degree);
  double stable = 0;
  double unstable = 2 * std::max(spacing.x, spacing.y) / system.wave_speed();
  for (int bisection = 0; bisection < bisections; ++bisection) {
    const double dt = (stable + unstable) / 2;
    const bool grows = std::ranges::any_of(spectrum, [&](std::complex<double> value) {
      return std::abs(method.amplification(dt * value)) > 1 + 1e-7;
    });
    (grows ? unstable : stable) = dt;
  }
  return stable;
}

/// `throughput` is the norm of S / |E| in a whole cell.
double largest_step(const Physics& physics, Vector spacing, int degree, double throughput) {
  constexpr Eigen::Index most_unknowns_to_analyse = 60;
  if (degree == 0) {
    return 1 / throughput;
  }
  if (!physics.flow && physics.system.size() * mode_count(degree) <= most_unknowns_to_analyse) {
    return von_neumann_step(physics.system, spacing, degree);
  }
  // The limit of one wave along an axis, spent on both directions together.
  return von_neumann_step(working_system(Advection{{1, 0}}), {1, 1}, degree) / throughput;
}

double three_digits_down(double value) {
  const double unit = std::pow(10, 2 - std::floor(std::log10(value)));
  return std::floor(value * unit * (1 + 1e-13)) / unit;
}

} // namespace

TimeStep choose_time_step(const Mesh& mesh, const Physics& physics, const Scheme& scheme,
                          double end_time, const Threads& threads, const Communicator& ranks) {
  const Vector spacing = mesh.spacing();
  const double h = std::min(spacing.x, spacing.y);
  FlowExtremes extremes;
  if (physics.flow) {
    extremes = flow_extremes(mesh, *physics.flow, scheme.degree, threads, ranks);
    extremes.throughput = std::max(extremes.throughput, extremes.speed / h);
  } else {
    extremes = {physics.system.wave_speed(),
                symmetric_norm(physics.system.absolute({1, 0}) / spacing.x +
                               physics.system.absolute({0, 1}) / spacing.y)};
  }

  TimeStep step{.wave_speed = extremes.speed, .compression = extremes.compression};
  step.largest_cfl =
      extremes.speed == 0
          ? std::numeric_limits<double>::infinity()
          : largest_step(physics, spacing, scheme.degree, extremes.throughput) * extremes.speed / h;
  step.cfl =
      scheme.cfl.value_or(scheme.degree == 0 || extremes.speed == 0
                              ? default_cfl_at_degree_0
                              : three_digits_down(default_share_of_limit * step.largest_cfl));
  if (step.cfl > step.largest_cfl * (1 + 1e-13)) {
    throw ProblemError(ProblemError::Part::cfl,
                       fmt::format("cfl {} is too large for whole cells at degree {}; the largest "
                                   "that works is {}",
                                   step.cfl, scheme.degree, three_digits_down(step.largest_cfl)));
  }

  const double longest = step.cfl * h / extremes.speed;
  const double steps = end_time == 0 ? 0 : std::max(1.0, std::ceil(end_time / longest - 1e-9));
  if (steps > most_steps) {
    throw ProblemError(ProblemError::Part::end_time,
                       fmt::format("reaching time {} takes {:.3g} steps; the limit is {:g}",
                                   end_time, steps, most_steps));
  }
  step.steps = static_cast<std::int64_t>(steps);
  step.dt = steps > 0 ? end_time / steps : (extremes.speed > 0 ? longest : 1);
  return step;
}

} // namespace kerf
