#include "media/admittance.hpp"

#include "media/branch_fit.hpp"

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

using Complex = std::complex<double>;
constexpr double full_turn = 2 * std::numbers::pi;
constexpr double fastest_trade = 1; // in a step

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

FitTarget samples_of(const WallModel& model, double highest) {
  constexpr int spread = 160;
  constexpr std::size_t rows_to_trust = 40;
  constexpr double trust_between_rows = 0.002;
  std::vector<double> frequencies(spread);
  for (int k = 0; k < spread; ++k) { // half evenly in octaves, and half in frequency
    const double share = static_cast<double>(k) / (spread - 1);
    frequencies[k] = k % 2 == 0 ? model.lowest * std::pow(highest / model.lowest, share)
                                : std::lerp(model.lowest, highest, share);
  }
  std::vector<double> rows = model.rows;
  std::erase_if(rows, [&](double row) { return row < model.lowest || row > highest; });
  const bool is_sparse = rows.size() > 1 && rows.size() < rows_to_trust;
  frequencies.insert(frequencies.end(), rows.begin(), is_sparse ? rows.end() : rows.begin());
  const Eigen::Map<const Eigen::ArrayXd> all(frequencies.data(), std::ssize(frequencies));
  FitTarget target{Complex(0, -full_turn) * all, all.unaryExpr(model.admittance),
                   Eigen::ArrayXd::Ones(all.size())};
  target.trust.head(spread) *= is_sparse ? trust_between_rows : 1;
  return target;
}

/// Its own modes must decay, and it must not trade energy with a cell within a step.
bool suits_step(const Admittance& circuit, const RungeKutta& method, double dt) {
  return circuit.b.size() == 0 ||
         (circuit.feed().squaredNorm() * dt <= fastest_trade &&
          std::ranges::all_of(
              eigenvalues(dt * circuit.feedback().cast<Complex>()), [&](Complex pole) {
                return std::abs(pole) < 1.5 && std::abs(method.amplification(pole)) <= 1;
              }));
}

AdmittanceFit fit_up_to(const WallModel& model, double highest, const RungeKutta& method,
                        double dt) {
  constexpr double slowing = 0.7;
  for (double fastest = 0.8 / dt;; fastest *= slowing) {
    const double top = std::min(highest, std::max(fastest / full_turn, 2 * model.lowest));
    FitTarget target = samples_of(model, top);
    target.fastest = fastest;
    target.fastest_trade = fastest_trade / dt;
    const auto [branches, error, mean_error] = fit_branches(target);
    const Admittance circuit =
        method.stages() == 1 ? for_euler(circuit_of(branches), dt) : circuit_of(branches);
    if (suits_step(circuit, method, dt)) { // at the latest, when no rates are left
      return {circuit, model.lowest, top, error, mean_error};
    }
  }
}

} // namespace

Admittance Admittance::times(double factor) const {
  return {factor * direct, a, std::sqrt(factor) * b, std::sqrt(factor) * c};
}

Column Admittance::feed() const { return std::numbers::sqrt2 / (1 + direct) * b; }
Column Admittance::readout() const { return -std::numbers::sqrt2 / (1 + direct) * c; }

// A thin lining answers faster than the step can follow. That spoils the top of the band, which the
// grid barely carries, and a fit would spread the fault over all of it.
AdmittanceFit fit_admittance(const WallModel& model, const RungeKutta& method, double dt) {
  constexpr double good = 0.007;
  AdmittanceFit whole = fit_up_to(model, model.highest, method, dt);
  for (const double share : {0.8, 0.64, 0.5}) {
    if (whole.error <= good || !model.rows.empty()) {
      break;
    }
    if (AdmittanceFit part = fit_up_to(model, share * model.highest, method, dt);
        part.error <= good) {
      return part;
    }
  }
  return whole;
}

} // namespace kerf
