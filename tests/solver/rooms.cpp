#include "rooms.hpp"

#include "numerics/linear_algebra.hpp"
#include "support/hard_cases.hpp"

#include <cmath>
#include <numbers>
#include <random>

namespace kerf::test {
namespace {

using std::numbers::pi;

class Dice {
public:
  explicit Dice(unsigned seed) : random_(seed) {}
  double operator()(double low = 0, double high = 1) {
    return low + (high - low) * static_cast<double>(random_()) / std::mt19937::max();
  }

private:
  std::mt19937 random_;
};

Vector turned(Vector vector, double radians) {
  return std::cos(radians) * vector + std::sin(radians) * Vector{-vector.y, vector.x};
}

Room two_chambers(Point size, Box neck, Point probe, double omega) {
  return {{fluid(Rectangle{{0, 0}, size}),
           solid(Rectangle{{neck.lower.x, -1}, {neck.upper.x, neck.lower.y}}),
           solid(Rectangle{{neck.lower.x, neck.upper.y}, {neck.upper.x, size.y + 1}})},
          {{0, 0}, size},
          1,
          [size](Point p) { return std::tanh(8 * (0.5 - p.x / size.x)); },
          probe,
          omega};
}

/// The matrix pencil method, on a signal with one step between its values.
Ringing strongest_mode(const Column& signal, double step, double omega) {
  const Eigen::Index depth = signal.size() / 2;
  const Eigen::Index count = signal.size() - depth;
  Matrix before(count, depth);
  Matrix after(count, depth);
  for (Eigen::Index k = 0; k < depth; ++k) {
    before.col(k) = signal.segment(k, count);
    after.col(k) = signal.segment(k + 1, count);
  }
  const Spectrum gram = symmetric_spectrum(before.transpose() * before);
  const Eigen::Index rank = (gram.values.array() > 1e-14 * gram.values.maxCoeff()).count();
  const Matrix basis =
      gram.vectors.rightCols(rank) * gram.values.tail(rank).cwiseSqrt().cwiseInverse().asDiagonal();
  Ringing best;
  double best_match = 0;
  for (const std::complex<double> root :
       eigenvalues((before * basis).transpose() * (after * basis))) {
    const std::complex<double> rate = std::log(root) / step;
    const Eigen::ArrayXd times =
        Eigen::ArrayXd::LinSpaced(signal.size(), 0, static_cast<double>(signal.size() - 1)) * step;
    Matrix mode(signal.size(), 3);
    mode << (rate.real() * times).exp() * (rate.imag() * times).cos(),
        (rate.real() * times).exp() * (rate.imag() * times).sin(), Column::Ones(signal.size());
    const Column overlap = mode.transpose() * signal;
    const double match = overlap.dot(inverse(mode.transpose() * mode) * overlap);
    if (std::abs(rate.imag() / omega - 1) < 0.2 && match > best_match) {
      best_match = match;
      best = {rate.imag(), std::abs(rate.imag() / (2 * rate.real()))};
    }
  }
  return best;
}

Eigen::VectorXd polynomials(const Simulation& simulation) {
  Eigen::VectorXd all(simulation.mesh().cell_count() * simulation.coefficients_per_cell());
  simulation.get_polynomials(simulation.own_cells(), {all.data(), all.data() + all.size()});
  return all;
}

Simulation from_noise(const Mesh& mesh, Problem problem, int degree, int steps, double longer) {
  problem.initial = white_noise;
  problem.end_time = 0;
  const Problem bare{.equation = problem.equation,
                     .initial = white_noise,
                     .default_boundary = Open{},
                     .properties = problem.properties};
  const Setup uncut = problem.materials.empty()
                          ? Simulation(make_mesh(mesh.grid(), {}), bare, {degree}).setup()
                          : Simulation(mesh, problem, {degree}).setup();
  problem.end_time = steps * longer * uncut.dt;
  return {mesh, problem, {.degree = degree, .cfl = longer * uncut.cfl}, {.threads = 1}};
}

} // namespace

Room l_shaped_room(BoundaryCondition walls) {
  const bool soft = std::holds_alternative<Soft>(walls);
  return {{fluid(Polygon{{{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}})},
          {{0, 0}, {2, 2}},
          1.0 / 6,
          [soft](Point p) {
            return soft ? std::exp(-4 * (std::pow(p.x - 0.65, 2) + std::pow(p.y - 0.65, 2)))
                        : std::cos(pi * p.y / 2) - std::cos(pi * p.x / 2);
          },
          soft ? Point{0.62, 0.55} : Point{1.7, 0.45},
          std::sqrt(soft ? 9.6397238440 : 1.47562182408),
          std::move(walls)};
}

Room resonator() {
  return two_chambers({40, 20}, {{19, 9}, {21, 11}}, {3.3, 4.1}, 2 * pi * 231.5 / 34300);
}

Room slit_room(double width) {
  return two_chambers({12, 5}, {{5.375, 2.5}, {7.375, 2.5 + width}}, {1.3, 1.1},
                      0.19 * std::sqrt(width));
}

Pose random_pose(unsigned seed) {
  Dice dice(seed);
  return {{dice(), dice()}, seed % 3 == 0 ? 0 : dice(0, 90)};
}

Ringing ring(const Room& room, Pose pose, int degree, double periods) {
  const double radians = pose.degrees * pi / 180;
  const Vector shift = room.cell * pose.shift;
  const auto placed = [&](Point p) { return Point{} + turned(p - Point{}, radians) + shift; };
  std::vector<Shape> shapes = room.shapes;
  for (Shape& shape : shapes) {
    shape.placement = {.rotate = pose.degrees, .translate = shift};
  }
  const double reach =
      std::max(norm(room.bounds.lower - Point{}), norm(room.bounds.upper - Point{}));
  const int half = 6 * static_cast<int>(reach / room.cell / 6 + 2);
  const Mesh mesh =
      make_mesh(centred_grid(half * room.cell, 2 * half), shapes, degree,
                room.materials.empty() ? Corners::split : Corners::split_with_interfaces);

  const auto start = [&](Point p, double /*time*/, std::span<double> u) {
    u[0] = room.pressure(Point{} + turned(p - Point{} - shift, -radians));
  };
  const double period = 2 * pi / room.omega;
  Simulation simulation(mesh,
                        {.equation = Acoustics{},
                         .initial = start,
                         .default_boundary = room.walls,
                         .probes = {placed(room.probe)},
                         .end_time = (periods + 1.6) * period,
                         .properties = room.properties,
                         .materials = room.materials},
                        {degree}, {.threads = 1});
  simulation.run();

  // A Gaussian filter leaves few enough modes to fit.
  const std::vector<ProbeSample> samples = simulation.take_probe_samples();
  const double width = period / simulation.setup().dt / 8;
  const auto stride = std::max<Eigen::Index>(1, std::lround(width / 2));
  const auto margin = static_cast<Eigen::Index>(6.4 * width);
  Column smooth = Column::Zero((std::ssize(samples) - 2 * margin - 1) / stride + 1);
  for (Eigen::Index k = 0; k < smooth.size(); ++k) {
    for (Eigen::Index offset = -margin; offset <= margin; ++offset) {
      smooth(k) += std::exp(-std::pow(static_cast<double>(offset) / width, 2) / 2) *
                   samples[margin + k * stride + offset].values[0];
    }
  }
  Ringing found =
      strongest_mode(smooth, static_cast<double>(stride) * simulation.setup().dt, room.omega);
  found.setup = simulation.setup();
  return found;
}

std::vector<Shape> random_room(unsigned seed, int cells) {
  Dice dice(seed);
  const double h = 1.0 / cells;
  const auto size = [&](double decades) { return h * std::pow(10, -dice(0, decades)); };
  const auto coordinate = [&] {
    const double anywhere = dice(0.1, 0.9);
    const double kind = dice();
    return kind < 0.6 ? anywhere
                      : h * std::round(anywhere / h) + (kind < 0.7 ? 0 : dice(-1, 1) * size(15));
  };
  std::vector<Shape> shapes;
  for (int count = 2 + static_cast<int>(dice(0, 5)); count > 0; --count) {
    const Point at{coordinate(), coordinate()};
    const Vector along = dice() < 0.3 ? Vector{1, 0} : turned({1, 0}, dice(0, 2 * pi));
    const auto polygon = [&](const std::vector<Vector>& corners) {
      Polygon result;
      for (const auto [x, y] : corners) {
        result.outer.push_back(at + x * along + y * Vector{-along.y, along.x});
      }
      return solid(result);
    };
    const auto bar = [&](double length, double low, double high) {
      return polygon({{0, low}, {length, low}, {length, high}, {0, high}});
    };
    const double length = dice(0.05, 0.5);
    const double thin = size(dice() < 0.7 ? 2 : 12);
    if (const double kind = dice(); kind < 0.3) { // a slit
      shapes.push_back(bar(length, -dice(0.02, 0.2), 0));
      shapes.push_back(bar(length * dice(0.5, 1.5), thin, thin + dice(0.02, 0.2)));
    } else if (kind < 0.45) { // a plate
      shapes.push_back(bar(length, 0, thin));
    } else if (kind < 0.6) { // a speck
      shapes.push_back(polygon({{0, 0}, {thin, 0}, {thin * dice(), thin}}));
    } else if (kind < 0.75) { // a spike
      shapes.push_back(polygon({{0, 0}, {length, -thin}, {length, thin}}));
    } else if (kind < 0.9) { // a crack that closes
      shapes.push_back(polygon({{0, -0.2},
                                {length, -0.2},
                                {length, -thin},
                                {0.01, 0},
                                {length, thin},
                                {length, 0.2},
                                {0, 0.2}}));
    } else {
      shapes.push_back(solid(Circle{at, 2 * size(1.5)}));
    }
  }
  return shapes;
}

void white_noise(Point point, double /*time*/, std::span<double> values) {
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] =
        std::remainder(1e5 * std::sin(1e3 * point.x + 777 * point.y + static_cast<double>(k)), 2);
  }
}

Monitor run_noise(const Mesh& mesh, Problem problem, int degree, int steps, double longer) {
  Simulation simulation = from_noise(mesh, std::move(problem), degree, steps, longer);
  return monitored_run(simulation);
}

double late_growth(const Mesh& mesh, Problem problem, int degree, int steps, double longer) {
  constexpr int looks = 64;
  Simulation simulation = from_noise(mesh, std::move(problem), degree, steps, longer);
  Eigen::ArrayXd motion(looks);
  for (double& moved : motion) {
    simulation.advance(steps / looks - 1);
    const Eigen::VectorXd before = polynomials(simulation);
    simulation.advance(1);
    moved = (polynomials(simulation) - before).squaredNorm();
  }
  const double rounding = 1e-24 * motion(0);
  return std::sqrt(motion.tail(looks / 4).mean() /
                   (motion.segment(looks / 4, looks / 4).mean() + rounding));
}

double misfit_of_a_step(const Mesh& mesh, Problem problem, int degree) {
  problem.initial = [](Point, double, std::span<double>) {};
  problem = with_steps(problem, mesh, {degree}, 1);
  Simulation simulation(mesh, problem, {degree});
  std::vector<double> noise = all_coefficients(simulation);
  std::mt19937 random(7);
  std::ranges::generate(noise, [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
  simulation.set_coefficients(simulation.own_cells(), noise);
  simulation.advance(0);
  const AssembledOperator assembled = assemble_operator_with_springs(mesh, problem, {degree});
  Eigen::VectorXd start = polynomials(simulation);
  const Eigen::Index count = start.size();
  start.conservativeResizeLike(Eigen::VectorXd::Zero(assembled.rate.cols()));
  std::ranges::copy(simulation.progress().blocks["springs"], start.begin() + count);
  Eigen::VectorXd expected = start;
  for (int stage = degree == 0 ? 1 : std::max(3, degree + 1); stage > 0; --stage) {
    expected = start + assembled.dt / stage * (assembled.rate * expected);
  }
  simulation.advance(1);
  Eigen::VectorXd misfit = Eigen::VectorXd::Zero(start.size());
  misfit.head(count) = polynomials(simulation) - expected.head(count);
  const Eigen::VectorXd weights = assembled.mass.diagonal().cwiseSqrt();
  return misfit.cwiseProduct(weights).norm() / expected.cwiseProduct(weights).norm();
}

} // namespace kerf::test
