#include "media/admittance.hpp"

#include "media/branch_fit.hpp"

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

using Complex = std::complex<double>;
constexpr double full_turn = 2 * std::numbers::pi;

Admittance circuit_of(std::span<const Branch> branches) {
  using enum Branch::Kind;
  Admittance circuit;
  for (const auto& [kind, weight, rate, series, shunt] : branches) {
    circuit.direct += kind == resistor || kind == high_pass ? weight : 0;
    if (kind == resistor) {
      continue;
    }
    const Eigen::Index state = circuit.b.size();
    const Eigen::Index count = state + (kind == resonator ? 2 : 1);
    circuit.a.conservativeResizeLike(Matrix::Zero(count, count));
    circuit.b.conservativeResizeLike(Column::Zero(count));
    circuit.c.conservativeResizeLike(Column::Zero(count));
    if (kind == resonator) {
      circuit.a.bottomRightCorner(2, 2) << -series, -rate, rate, -shunt;
    } else {
      circuit.a(state, state) = -rate;
    }
    circuit.b(state) = std::sqrt(weight * rate);
    circuit.c(state) = kind == high_pass ? -circuit.b(state) : circuit.b(state);
  }
  return circuit;
}

/// Euler's step would add energy to a circuit. Of this one, it is the other's trapezoidal step.
Admittance for_euler(const Admittance& circuit, double dt) {
  if (circuit.b.size() == 0) {
    return circuit;
  }
  const Matrix ahead =
      inverse(Matrix::Identity(circuit.a.rows(), circuit.a.cols()) - dt / 2 * circuit.a);
  return {circuit.direct + dt / 2 * circuit.c.dot(ahead * circuit.b), ahead * circuit.a,
          ahead * circuit.b, ahead.transpose() * circuit.c};
}

AdmittanceFit fit_band(const std::function<Complex(double)>& admittance, double lowest,
                       double highest, double fastest) {
  constexpr Eigen::Index samples = 160;
  Eigen::ArrayXcd s(samples);
  Eigen::ArrayXcd wanted(samples);
  for (Eigen::Index k = 0; k < samples; ++k) { // half evenly in octaves, and half in frequency
    const double share = static_cast<double>(k) / (samples - 1);
    const double frequency =
        k % 2 == 0 ? lowest * std::pow(highest / lowest, share) : std::lerp(lowest, highest, share);
    s(k) = {0, -full_turn * frequency};
    wanted(k) = admittance(frequency);
  }
  const auto [branches, error] = fit_branches(s, wanted, fastest);
  return {circuit_of(branches), lowest, highest, error};
}

/// Its own modes must decay, and it must not trade energy with a cell within a step.
bool suits_step(const Admittance& circuit, const RungeKutta& method, double dt) {
  constexpr double fastest_trade = 1;
  return circuit.b.size() == 0 ||
         (circuit.feed().squaredNorm() * dt <= fastest_trade &&
          std::ranges::all_of(
              eigenvalues(dt * circuit.feedback().cast<Complex>()), [&](Complex pole) {
                return std::abs(pole) < 1.5 && std::abs(method.amplification(pole)) <= 1;
              }));
}

} // namespace

Admittance Admittance::times(double factor) const {
  return {factor * direct, a, std::sqrt(factor) * b, std::sqrt(factor) * c};
}

Column Admittance::feed() const { return std::numbers::sqrt2 / (1 + direct) * b; }
Column Admittance::readout() const { return -std::numbers::sqrt2 / (1 + direct) * c; }

AdmittanceFit fit_admittance(const std::function<Complex(double)>& admittance, double lowest,
                             double highest, const RungeKutta& method, double dt) {
  constexpr double narrowing = 0.7;
  double fastest = 0.8 / dt;
  for (;; fastest *= narrowing) {
    const double top = std::max(std::min(highest, fastest / full_turn), 2 * lowest);
    AdmittanceFit fit = fit_band(admittance, lowest, std::min(highest, top), fastest);
    if (method.stages() == 1) {
      fit.circuit = for_euler(fit.circuit, dt);
    }
    if (suits_step(fit.circuit, method, dt)) { // at the latest, when no rates are left
      return fit;
    }
  }
}

} // namespace kerf
