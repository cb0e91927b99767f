#include "plane_waves.hpp"

#include <Eigen/LU>

#include <mutex>
#include <numbers>

namespace kerf::test {
namespace {

constexpr Complex imaginary{0, 1};

double radians(double degrees) { return degrees * std::numbers::pi / 180; }

Eigen::Vector2cd on_slope(Complex along, Complex up) {
  return {along * Slope::along().x + up * Slope::up().x,
          along * Slope::along().y + up * Slope::up().y};
}

Complex phase_at(const Eigen::Vector2cd& k, Point point) {
  return std::exp(imaginary * (k(0) * point.x + k(1) * (point.y - 0.2001)));
}

struct SolidPart {
  Eigen::Vector2cd k;
  Eigen::VectorXcd state;

  SolidPart(const Elastic& solid, SolidWave kind, double omega, double along, double upward) {
    const double wavenumber = omega / (kind == SolidWave::p ? solid.p_speed : solid.s_speed);
    k = on_slope(along, upward * std::sqrt(Complex(wavenumber * wavenumber - along * along)));
    state = solid_wave(solid, kind, k, omega);
  }

  /// The velocity and the traction on the slope.
  [[nodiscard]] Eigen::Vector4cd continuous() const {
    const auto [x, y] = Slope::up();
    return {state(0), state(1), state(2) * x + state(4) * y, state(4) * x + state(3) * y};
  }
  [[nodiscard]] Eigen::VectorXcd at(Point point) const { return phase_at(k, point) * state; }
};

} // namespace

Field harmonic(std::function<Eigen::VectorXcd(Point)> amplitude, double omega) {
  struct Known {
    std::mutex mutex;
    std::map<std::pair<double, double>, Eigen::VectorXcd> values;
  };
  return [amplitude = std::move(amplitude), omega,
          known = std::make_shared<Known>()](Point point, double time, std::span<double> u) {
    const std::scoped_lock lock(known->mutex);
    Eigen::VectorXcd& here = known->values[{point.x, point.y}];
    if (here.size() == 0) {
      here = amplitude(point);
    }
    const Complex turn = std::polar(1.0, -omega * time);
    std::ranges::transform(here, u.begin(), [&](Complex value) { return (value * turn).real(); });
  };
}

Vector Slope::along() { return {std::cos(radians(degrees)), std::sin(radians(degrees))}; }
Vector Slope::up() { return {-along().y, along().x}; }
double Slope::height(Point point) { return dot(point - Point{0, 0.2001}, up()); }
Shape Slope::above(std::string name, double height, Role role) {
  return {std::move(name), role, HalfPlane{{0, 0.2001 + height / up().y}, degrees + 180}};
}

LayeredSound::LayeredSound(std::vector<FluidLayer> given, double omega, double degrees)
    : layers(std::move(given)), problem{.equation = layers[0].fluid, .default_boundary = Exact{}} {
  struct Waves {
    Complex k, admittance, up, down; ///< The amplitudes are those at the layer's bottom.
  };
  const double along = omega / layers[0].fluid.sound_speed * std::sin(radians(degrees));
  std::vector<Waves> waves(layers.size());
  for (std::size_t n = layers.size(); n-- > 0;) {
    const auto [speed, density] = layers[n].fluid;
    const Complex k = std::sqrt(Complex(std::pow(omega / speed, 2) - along * along));
    waves[n] = {k, k / (omega * density), 1, 0};
    if (n + 1 < layers.size()) {
      const Waves& next = waves[n + 1];
      const Complex p = next.up + next.down;
      const Complex v = next.admittance * (next.up - next.down) / waves[n].admittance;
      const Complex turn = std::exp(imaginary * k * (layers[n + 1].bottom - layers[n].bottom));
      waves[n].up = (p + v) / 2.0 / turn;
      waves[n].down = (p - v) / 2.0 * turn;
    }
  }
  transmission = 1 / std::abs(waves[0].up);
  for (std::size_t n = 1; n < layers.size(); ++n) {
    problem.materials.push_back({"layer" + std::to_string(n),
                                 {{Property::sound_speed, layers[n].fluid.sound_speed},
                                  {Property::density, layers[n].fluid.density}}});
  }
  const auto amplitude = [all = layers, waves, along, omega](Point point) {
    std::size_t n = all.size() - 1;
    while (n > 0 && Slope::height(point) < all[n].bottom) {
      --n;
    }
    const Complex turn = std::exp(imaginary * waves[n].k * (Slope::height(point) - all[n].bottom));
    const Complex sideways =
        std::polar(1.0, along * dot(point - Point{}, Slope::along())) / waves[0].up;
    const Complex up = waves[n].up * turn * sideways;
    const Complex down = waves[n].down / turn * sideways;
    const auto v = on_slope(along / (omega * all[n].fluid.density) * (up + down),
                            waves[n].admittance * (up - down));
    return Eigen::VectorXcd(Eigen::Vector3cd(up + down, v(0), v(1)));
  };
  problem.exact = harmonic(amplitude, omega);
}

Mesh LayeredSound::mesh(int cells) const {
  std::vector<Shape> shapes;
  for (std::size_t n = 1; n < layers.size(); ++n) {
    shapes.push_back(Slope::above("layer" + std::to_string(n), layers[n].bottom));
  }
  return make_mesh({.cells = {cells, cells}}, shapes);
}

Problem penetrable_cylinder(double radius, Acoustics inside, double omega) {
  constexpr int terms = 22;
  const auto bessel = [](int n, double x) { return Complex(std::cyl_bessel_j(n, x)); };
  const auto hankel = [](int n, double x) {
    return Complex(std::cyl_bessel_j(n, x), std::cyl_neumann(n, x));
  };
  const auto slope = [](const auto& f, int n, double x) { return n / x * f(n, x) - f(n + 1, x); };
  const double k = omega / inside.sound_speed;
  std::vector<Complex> scattered(terms);
  std::vector<Complex> within(terms);
  for (int n = 0; n < terms; ++n) {
    const double x = omega * radius;
    const Complex ratio = slope(bessel, n, k * radius) / bessel(n, k * radius) /
                          (inside.density * inside.sound_speed);
    scattered[n] = -(slope(bessel, n, x) - ratio * bessel(n, x)) /
                   (slope(hankel, n, x) - ratio * hankel(n, x));
    within[n] = (bessel(n, x) + scattered[n] * hankel(n, x)) / bessel(n, k * radius);
  }
  const auto amplitude = [=](Point point) {
    const double r = std::hypot(point.x, point.y);
    const double angle = std::atan2(point.y, point.x);
    const Complex plane = r < radius ? 0 : std::polar(1.0, omega * point.x);
    Eigen::Vector3cd sum = Eigen::Vector3cd::Zero(); // p, and its slopes along and across the ray
    for (int n = 0; n < terms; ++n) {
      const Complex weight =
          (n == 0 ? 1.0 : 2.0) * std::pow(imaginary, n) * (r < radius ? within[n] : scattered[n]);
      const Complex value = r < radius ? bessel(n, k * r) : hankel(n, omega * r);
      const Complex rise =
          r < radius ? k * slope(bessel, n, k * r) : omega * slope(hankel, n, omega * r);
      sum += weight * Eigen::Vector3cd(value * std::cos(n * angle), rise * std::cos(n * angle),
                                       -n / r * value * std::sin(n * angle));
    }
    const Complex per_slope = 1.0 / (imaginary * omega * (r < radius ? inside.density : 1));
    return Eigen::VectorXcd(Eigen::Vector3cd(
        plane + sum(0), plane + per_slope * (sum(1) * point.x - sum(2) * point.y) / r,
        per_slope * (sum(1) * point.y + sum(2) * point.x) / r));
  };
  return {.equation = Acoustics{},
          .exact = harmonic(amplitude, omega),
          .default_boundary = Exact{},
          .materials = {{"disc",
                         {{Property::sound_speed, inside.sound_speed},
                          {Property::density, inside.density}}}}};
}

Eigen::VectorXcd solid_wave(const Elastic& solid, SolidWave kind, Eigen::Vector2cd k,
                            double omega) {
  const double mu = solid.density * solid.s_speed * solid.s_speed;
  const double lambda = solid.density * solid.p_speed * solid.p_speed - 2 * mu;
  const Eigen::Vector2cd v =
      (kind == SolidWave::p ? k : Eigen::Vector2cd(-k(1), k(0))).normalized();
  const Complex swelling = lambda * (k(0) * v(0) + k(1) * v(1));
  Eigen::VectorXcd state(5);
  state << v, -(swelling + 2 * mu * k(0) * v(0)) / omega,
      -(swelling + 2 * mu * k(1) * v(1)) / omega, -mu * (k(0) * v(1) + k(1) * v(0)) / omega;
  return state;
}

Problem welded_interface(const Elastic& below, const Elastic& above, double omega, double degrees) {
  using enum SolidWave;
  const double along = omega / below.p_speed * std::sin(radians(degrees));
  const SolidPart incident(below, p, omega, along, 1);
  const std::array parts{
      SolidPart(below, p, omega, along, -1), SolidPart(below, s, omega, along, -1),
      SolidPart(above, p, omega, along, 1), SolidPart(above, s, omega, along, 1)};
  Eigen::Matrix4cd matching;
  matching << -parts[0].continuous(), -parts[1].continuous(), parts[2].continuous(),
      parts[3].continuous();
  const Eigen::Vector4cd sizes = matching.inverse() * incident.continuous();
  const auto amplitude = [=](Point point) -> Eigen::VectorXcd {
    if (Slope::height(point) > 0) {
      return sizes(2) * parts[2].at(point) + sizes(3) * parts[3].at(point);
    }
    return incident.at(point) + sizes(0) * parts[0].at(point) + sizes(1) * parts[1].at(point);
  };
  return {.equation = below,
          .exact = harmonic(amplitude, omega),
          .default_boundary = Exact{},
          .materials = {{"rock",
                         {{Property::p_speed, above.p_speed},
                          {Property::s_speed, above.s_speed},
                          {Property::density, above.density}}}}};
}

Problem surface_wave(const Elastic& solid, double omega, double speed) {
  const SolidPart p(solid, SolidWave::p, omega, omega / speed, -1);
  const SolidPart s(solid, SolidWave::s, omega, omega / speed, -1);
  const Complex share = -p.continuous()(2) / s.continuous()(2);
  const auto amplitude = [=](Point point) -> Eigen::VectorXcd {
    return p.at(point) + share * s.at(point);
  };
  return {.equation = solid,
          .exact = harmonic(amplitude, omega),
          .boundaries = {{"sky", Free{}}},
          .default_boundary = Exact{}};
}

} // namespace kerf::test
