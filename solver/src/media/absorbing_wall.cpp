// A causal wall's phase follows from the size of its reflection at all frequencies, by Bode's
// integral.

#include <kerf/solver/boundary.hpp>

#include "numerics/linear_algebra.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

void check_bands(std::span<const AbsorptionBand> bands, SoundIncidence incidence) {
  // The edges of a sample make a reverberation room read more than 1.
  const double most = incidence == SoundIncidence::random ? 1.5 : 1;
  if (bands.size() < 2 || bands.size() > 1000) {
    throw InputError(fmt::format("give the absorption in 2 to 1,000 bands, not {}", bands.size()));
  }
  for (double before = 0; const auto [frequency, share] : bands) {
    if (!(frequency > std::exchange(before, frequency)) || frequency > 1e6 * bands[0].frequency) {
      throw InputError(
          fmt::format("the bands' frequencies must be positive and rise, by 1e6 at most, unlike {}",
                      frequency));
    }
    if (std::isnan(share) || share < 0 || share > most) {
      throw InputError(fmt::format("the absorption at {} must be a share, from 0 to 1, not {}",
                                   frequency, share));
    }
  }
}

std::complex<double> impedance_for(std::complex<double> reflection) {
  return (1.0 + reflection) / (1.0 - reflection);
}

/// Paris's mean over the directions of a diffuse field in three dimensions.
double absorbed_share(std::complex<double> reflection, SoundIncidence incidence) {
  constexpr int directions = 100;
  if (incidence == SoundIncidence::normal) {
    return 1 - std::norm(reflection);
  }
  const std::complex<double> impedance = impedance_for(reflection);
  double sum = 0;
  for (int k = 0; k < directions; ++k) {
    const double cosine = (k + 0.5) / directions;
    sum += 2 * cosine * (1 - std::norm((impedance * cosine - 1.0) / (impedance * cosine + 1.0)));
  }
  return sum / directions;
}

/// From ln|R| at the bands to ln R at a frequency. Between two bands, ln|R| moves along a rounded
/// step, so that a few poles can follow it.
Eigen::RowVectorXcd log_reflection(std::span<const AbsorptionBand> bands, double frequency) {
  constexpr int parts = 64;
  const auto risen = [](double share) {
    return share - 0.1 * std::sin(2 * std::numbers::pi * share);
  };
  Eigen::RowVectorXcd row = Eigen::RowVectorXcd::Unit(std::ssize(bands), 0);
  for (Eigen::Index band = 1; band < row.size(); ++band) {
    const double begin = std::log(bands[band - 1].frequency / frequency);
    const double end = std::log(bands[band].frequency / frequency);
    double phase = 0;
    for (int part = 0; part < parts; ++part) {
      const double away = std::abs(std::lerp(begin, end, (part + 0.5) / parts));
      const double nearest = (end - begin) / parts / (2 * std::numbers::e); // the logarithm's mean
      phase += (risen((part + 1.0) / parts) - risen(1.0 * part / parts)) *
               std::log(std::tanh(std::max(away, nearest) / 2)) / std::numbers::pi;
    }
    const std::complex step(risen(std::clamp(begin / (begin - end), 0.0, 1.0)), phase);
    row(band) += step;
    row(band - 1) -= step;
  }
  return row;
}

} // namespace

ImpedanceTable absorbing_wall(std::span<const AbsorptionBand> bands, SoundIncidence incidence) {
  constexpr double hardest = -1e-4;
  constexpr int rounds = 200;
  check_bands(bands, incidence);
  // A wall that reflects less than 0.22 head on takes up less again from all directions.
  const double softest = std::log(incidence == SoundIncidence::random ? 0.22 : 0.05);
  std::vector<Eigen::RowVectorXcd> at_bands(bands.size());
  std::ranges::transform(bands, at_bands.begin(), [&](const AbsorptionBand& band) {
    return log_reflection(bands, band.frequency);
  });
  Eigen::VectorXcd sizes = Eigen::VectorXcd::Constant(std::ssize(bands), hardest);
  for (int round = 0; round < rounds; ++round) {
    for (Eigen::Index k = 0; k < sizes.size(); ++k) {
      const double share = absorbed_share(std::exp((at_bands[k] * sizes).value()), incidence);
      const double lack = std::log(std::max(1 - bands[k].share, 1e-3) / (1 - share));
      sizes(k) = std::clamp(sizes(k).real() + lack / 6, softest, hardest);
    }
  }
  ImpedanceTable table{.rows = {}, .normalized = true, .sign_is_known = true};
  for (double frequency = bands.front().frequency / 16; frequency < 16 * bands.back().frequency;
       frequency *= std::exp2(1.0 / 24)) {
    table.rows.emplace_back(
        frequency, impedance_for(std::exp((log_reflection(bands, frequency) * sizes).value())));
  }
  return table;
}

} // namespace kerf
