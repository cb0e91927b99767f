#include "operator/dispersion.hpp"

#include "numerics/modes.hpp"

#include <numbers>

namespace kerf {

Dispersion::Dispersion(ConstantSystem system, Vector spacing, int degree, double dt)
    : system_(std::move(system)), spacing_(spacing), degree_(degree), dt_(dt),
      method_(RungeKutta::for_degree(degree)),
      symbol_(Stencil(system_, spacing, degree).symbol().value()) {}

Dispersion::PlaneWave Dispersion::wave(Eigen::Index branch, Vector direction) const {
  const Matrix across = system_.across(direction);
  if (system_.commuting) {
    return {direction, across(branch, branch), Column::Unit(system_.size(), branch)};
  }
  const Spectrum spectrum = symmetric_spectrum(across);
  return {direction, spectrum.values(branch), spectrum.vectors.col(branch)};
}

double Dispersion::error(const PlaneWave& wave, double wavenumber) const {
  const Vector angles{wavenumber * wave.direction.x * spacing_.x,
                      wavenumber * wave.direction.y * spacing_.y};
  const auto legendre = [](int order, double angle) { // the coefficient of exp(i angle x) on a cell
    return std::sqrt(2 * order + 1) * std::sph_bessel(order, std::abs(angle) / 2) *
           std::polar(1.0, order * std::copysign(std::numbers::pi / 2, angle));
  };
  const Eigen::Index modes = mode_count(degree_);
  Eigen::VectorXcd projection(modes * system_.size());
  for (int i = 0; i <= degree_; ++i) {
    for (int j = 0; i + j <= degree_; ++j) {
      projection(Eigen::seqN(mode_index(i, j), system_.size(), modes)) =
          legendre(i, angles.x) * legendre(j, angles.y) * wave.shape;
    }
  }
  const std::complex<double> exact(0, -wavenumber * wave.speed);
  const std::complex<double> found = eigenvalue_near(symbol_(angles), exact, projection);
  return std::abs(method_.amplification(dt_ * found) - std::exp(dt_ * exact));
}

// The error is nearly a power of the wavenumber, so a few bisections leave a line to interpolate.
double Dispersion::finest_wavenumber(const PlaneWave& wave, double most, double allowed) const {
  constexpr int bisections = 6;
  struct Sample {
    double wavenumber, error;
  };
  Sample bad{most, error(wave, most)};
  if (bad.error <= 1.02 * allowed) {
    return most;
  }
  Sample good{1e-5 * most, 0};
  for (int bisection = 0; bisection < bisections; ++bisection) {
    const double middle = std::sqrt(good.wavenumber * bad.wavenumber);
    const Sample found{middle, error(wave, middle)};
    (found.error > allowed ? bad : good) = found;
  }
  const double share =
      good.error > 0 ? std::log(allowed / good.error) / std::log(bad.error / good.error) : 0;
  return good.wavenumber * std::pow(bad.wavenumber / good.wavenumber, share);
}

Resolution Dispersion::resolution(double duration, double tolerance) const {
  constexpr int directions = 16;
  const int distinct = system_.isotropic ? directions / 4 + 1 : directions; // the rest mirror them
  constexpr double two_pi = 2 * std::numbers::pi;
  const double allowed = tolerance / std::max(1.0, duration / dt_);
  const double fastest = system_.wave_speed();
  Resolution worst{0, std::numeric_limits<double>::infinity()};
  for (Eigen::Index branch = 0; branch < system_.size(); ++branch) {
    std::vector<PlaneWave> waves;
    waves.reserve(directions);
    for (int k = 0; k < distinct; ++k) {
      waves.push_back(
          wave(branch, {std::cos(two_pi * k / directions), std::sin(two_pi * k / directions)}));
    }
    const double speed = std::ranges::max(waves, {}, &PlaneWave::speed).speed;
    if (speed <= 1e-9 * fastest) { // at rest, or another branch run backwards
      continue;
    }
    double wavenumber = std::max(1, degree_) * std::numbers::pi / std::max(spacing_.x, spacing_.y);
    for (const PlaneWave& plane : waves) {
      wavenumber = finest_wavenumber(plane, wavenumber, allowed);
    }
    worst = {std::max(worst.shortest_wavelength, two_pi / wavenumber),
             std::min(worst.highest_frequency, speed * wavenumber / two_pi)};
  }
  return worst;
}

} // namespace kerf
