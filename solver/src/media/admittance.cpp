#include "media/admittance.hpp"

#include "numerics/nonnegative.hpp"

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

using Complex = std::complex<double>;
constexpr double full_turn = 2 * std::numbers::pi;

/// Each is passive, and so is any sum of them with positive weights.
struct Branch {
  enum class Kind : std::uint8_t { resistor, low_pass, high_pass, resonator };

  Kind kind = Kind::resistor;
  double rate = 0;
  double series = 0; ///< A resonator's two rates of loss.
  double shunt = 0;

  [[nodiscard]] Complex at(Complex s) const {
    switch (kind) {
    case Kind::resistor:
      return 1;
    case Kind::low_pass:
      return rate / (s + rate);
    case Kind::high_pass:
      return s / (s + rate);
    case Kind::resonator:
      break;
    }
    return rate * (s + shunt) / ((s + series) * (s + shunt) + rate * rate);
  }

  [[nodiscard]] Eigen::Index states() const {
    return kind == Kind::resistor ? 0 : kind == Kind::resonator ? 2 : 1;
  }

  void add_to(Admittance& circuit, double weight, Eigen::Index state) const {
    circuit.direct += kind == Kind::resistor || kind == Kind::high_pass ? weight : 0;
    if (kind == Kind::resonator) {
      circuit.a.block(state, state, 2, 2) << -series, -rate, rate, -shunt;
    } else if (kind != Kind::resistor) {
      circuit.a(state, state) = -rate;
    } else {
      return;
    }
    circuit.b(state) = std::sqrt(weight * rate);
    circuit.c(state) = kind == Kind::high_pass ? -circuit.b(state) : circuit.b(state);
  }
};

/// `least_loss` is the time that makes a resonator's least rate of loss of its rate squared.
std::vector<Branch> candidates(double slowest, double fastest, double least_loss) {
  std::vector<Branch> all{{}};
  for (double rate = fastest; rate > slowest; rate /= 1.4) {
    all.insert(all.end(), {{Branch::Kind::low_pass, rate}, {Branch::Kind::high_pass, rate}});
  }
  for (const double loss : {0.04, 0.1, 0.25, 0.6, 1.3}) {
    for (double rate = fastest; rate > 4 * slowest; rate /= 1 + std::min(0.15, loss / 4)) {
      if (loss > least_loss * rate) {
        all.insert(all.end(), {{Branch::Kind::resonator, rate, loss * rate, 0},
                               {Branch::Kind::resonator, rate, 0, loss * rate}});
      }
    }
  }
  return all;
}

Eigen::Index state_count(std::span<const Branch> branches, const Column& weights) {
  Eigen::Index count = 0;
  for (Eigen::Index k = 0; k < weights.size(); ++k) {
    count += weights(k) > 0 ? branches[k].states() : 0;
  }
  return count;
}

AdmittanceFit fit_band(const std::function<Complex(double)>& admittance, double lowest,
                       double highest, std::span<const Branch> branches) {
  constexpr Eigen::Index samples = 240;
  constexpr double good = 1.5e-3;
  constexpr Eigen::Index most_states = 30;
  Eigen::MatrixXcd values(samples, std::ssize(branches));
  Eigen::VectorXcd wanted(samples);
  for (Eigen::Index k = 0; k < samples; ++k) { // half evenly in octaves, and half in frequency
    const double share = static_cast<double>(k) / (samples - 1);
    const double frequency =
        k % 2 == 0 ? lowest * std::pow(highest / lowest, share) : std::lerp(lowest, highest, share);
    wanted(k) = admittance(frequency);
    for (Eigen::Index column = 0; column < values.cols(); ++column) {
      values(k, column) = branches[column].at({0, -full_turn * frequency});
    }
  }
  const auto error_of = [&](const Column& weights) {
    const Eigen::ArrayXcd found = values * weights;
    return (2.0 / (1.0 + found) - 2.0 / (1.0 + wanted.array())).abs().maxCoeff();
  };
  const Column on_reflection = 2 / (1.0 + wanted.array()).abs2();
  Matrix columns(2 * samples, values.cols());
  columns << on_reflection.asDiagonal() * values.real(), on_reflection.asDiagonal() * values.imag();
  Column target(2 * samples);
  target << on_reflection.cwiseProduct(wanted.real()), on_reflection.cwiseProduct(wanted.imag());
  const Column weights = nonnegative_fit(columns, target, [&](const Column& found) {
    return error_of(found) < good || state_count(branches, found) >= most_states;
  });

  const Eigen::Index count = state_count(branches, weights);
  Admittance circuit{0, Matrix::Zero(count, count), Column::Zero(count), Column::Zero(count)};
  for (Eigen::Index k = 0, state = 0; k < weights.size(); ++k) {
    if (weights(k) > 0) {
      branches[k].add_to(circuit, weights(k), state);
      state += branches[k].states();
    }
  }
  return {circuit, lowest, highest, error_of(weights)};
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
    AdmittanceFit fit =
        fit_band(admittance, lowest, std::min(highest, top),
                 candidates(full_turn * lowest / 8, fastest, method.stages() == 1 ? 1.5 * dt : 0));
    if (suits_step(fit.circuit, method, dt)) { // with no rates left, it is a resistor
      return fit;
    }
  }
}

} // namespace kerf
