#include "analyse/sampling.hpp"

#include "analyse/box_signals.hpp"
#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

void check_frequencies(std::span<const double> frequencies, double dt, ProblemError::Part part) {
  for (const double frequency : frequencies) {
    if (std::isnan(frequency) || frequency <= 0 || frequency * dt >= 0.25) {
      throw ProblemError(
          part, fmt::format(
                    "a frequency must be positive, and with this time step below {:.4g}, unlike {}",
                    0.25 / dt, frequency));
    }
  }
}

void check_analysis(const Problem& problem, double dt) {
  using enum ProblemError::Part;
  const Analysis& analysis = problem.analysis;
  check_frequencies(analysis.frequencies, dt, frequencies);
  check_frequencies(analysis.maps, dt, maps);
  const bool has_lines = !analysis.sections.empty() || analysis.far_field > 0;
  if (analysis.frequencies.empty() && has_lines) {
    throw ProblemError(analysis.far_field > 0 ? far_field : sections,
                       "give the frequencies at which it is wanted");
  }
  if (!analysis.frequencies.empty() && !has_lines && problem.probes.empty() &&
      problem.ports.empty()) {
    throw ProblemError(frequencies, "frequencies need probes, sections, ports or a far field");
  }
  constexpr double most_far_values = 1e7;
  if (static_cast<double>(analysis.frequencies.size()) * analysis.far_field > most_far_values) {
    throw ProblemError(
        far_field, fmt::format("{} frequencies at {} angles are more than the limit of "
                               "{:.0e} values; ask for fewer of either",
                               analysis.frequencies.size(), analysis.far_field, most_far_values));
  }
  if (const auto range = analysis.resonances) {
    check_frequencies({&(*range)[1], 1}, dt, resonances);
    if (const auto [from, to] = *range; std::isnan(from) || from < 0 || from >= to) {
      throw ProblemError(resonances, "the range must rise from 0 or more");
    }
    if (problem.probes.empty()) {
      throw ProblemError(resonances,
                         "resonances are found in the signals of probes, and there is none");
    }
  }
}

/// The layers are graded for waves of up to a thousand boxes, which they send back by 2%.
std::optional<std::string> doubt_on_long_waves(const Discretization& discretization,
                                               double frequency) {
  constexpr double most_boxes = 1000;
  const Vector box = discretization.mesh.grid().upper - discretization.mesh.grid().lower;
  const double boxes = discretization.time.wave_speed / frequency / std::max(box.x, box.y);
  if (boxes <= most_boxes ||
      std::ranges::none_of(indices(BoundaryId(0), BoundaryId(box_sides)),
                           [&](BoundaryId side) { return discretization.has_layer(side); })) {
    return std::nullopt;
  }
  return fmt::format("at the frequency {:.6g} a wave is {:.0f} times as long as the box, and the "
                     "absorbing sides may send back a tenth of it or more; use a larger box",
                     frequency, boxes);
}

} // namespace

std::complex<double> sample_weight(double frequency, double dt, std::int64_t step,
                                   std::int64_t stride) {
  return std::polar(static_cast<double>(stride) * dt / (step == 0 ? 2 : 1),
                    2 * std::numbers::pi * frequency * dt * static_cast<double>(step));
}

Eigen::VectorXcd transform_of(const std::function<double(double)>& signal,
                              std::span<const double> frequencies, double dt, std::int64_t steps,
                              std::int64_t stride) {
  constexpr std::int64_t between_sines = 256;
  const auto weights = [&](std::int64_t step) {
    Eigen::ArrayXcd all(frequencies.size());
    std::ranges::transform(frequencies, all.begin(), [&](double frequency) {
      return sample_weight(frequency, dt, step, stride);
    });
    return all;
  };
  Eigen::ArrayXcd sums = signal(0) * weights(0);
  const Eigen::ArrayXcd turns = weights(stride) / (static_cast<double>(stride) * dt);
  Eigen::ArrayXcd now;
  for (std::int64_t sample = 1, next = 0; sample * stride <= steps; ++sample) {
    if (const double value = signal(static_cast<double>(sample * stride) * dt);
        std::abs(value) > 1e-200) {
      if (sample != next || sample % between_sines == 0) {
        now = weights(sample * stride);
      }
      sums += value * now;
      now *= turns;
      next = sample + 1;
    }
  }
  return sums;
}

Sampling::Sampling(const Discretization& discretization, bool starts_at_rest) {
  constexpr std::int64_t longest = 32;
  const Analysis& analysis = discretization.problem.analysis;
  const TimeStep& time = discretization.time;
  check_analysis(discretization.problem, time.dt);
  const std::vector<double> frequencies = analysis.all_frequencies();
  const double asked = std::max(frequencies.empty() ? 0 : std::ranges::max(frequencies),
                                analysis.resonances ? (*analysis.resonances)[1] : 0);
  const Vector spacing = discretization.mesh.spacing();
  const double carried = (1 + 1.5 * discretization.scheme.degree) * time.wave_speed /
                         (2 * std::numbers::pi * std::min(spacing.x, spacing.y));
  while (for_waves < longest &&
         2 * static_cast<double>(for_waves) * time.dt * (asked + std::max(carried, 2 * asked)) <=
             1) {
    for_waves *= 2;
  }
  for_transforms = starts_at_rest ? for_waves : 1; // or the jump at the start would be aliased
  if (analysis.reference && !frequencies.empty() && time.steps > 0) {
    suit_reference(discretization, frequencies);
  }
  if (!frequencies.empty()) {
    if (const auto doubt = doubt_on_long_waves(discretization, std::ranges::min(frequencies))) {
      warnings.push_back(*doubt);
    }
  }
}

void Sampling::suit_reference(const Discretization& discretization,
                              std::span<const double> frequencies) {
  constexpr double faint = 1e-4;
  constexpr double tolerance = 1e-5;
  const auto reference = BoxSignals(discretization).reference;
  const double dt = discretization.time.dt;
  const std::int64_t steps = std::min<std::int64_t>(discretization.time.steps, 1 << 20);
  const double most = transform_of([&](double time) { return std::abs(reference(time)); },
                                   std::array{0.0}, dt, steps)(0)
                          .real();
  if (!std::isnormal(most)) {
    throw ProblemError(ProblemError::Part::reference,
                       "the reference signal is zero throughout the run, or not finite");
  }
  const Eigen::VectorXcd exact = transform_of(reference, frequencies, dt, steps);
  const Column sizes = exact.cwiseAbs();
  const Column allowed = tolerance * sizes.cwiseMax(100 * faint * most);
  while (for_transforms > 1 &&
         ((transform_of(reference, frequencies, dt, steps, for_transforms) - exact).cwiseAbs() -
          allowed)
                 .maxCoeff() > 0) {
    for_transforms /= 2;
  }
  if (Eigen::Index worst = 0; sizes.minCoeff(&worst) < faint * most) {
    warnings.push_back(fmt::format(
        "the signal has next to no energy at {} of the frequencies asked for; at {:.6g} it has "
        "{:.1e} of "
        "its strength, so errors swamp the answer. Use a shorter pulse, or one centred there",
        (sizes.array() < faint * most).count(), frequencies[worst], sizes(worst) / most));
  }
}

} // namespace kerf
