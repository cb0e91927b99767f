#include "analyse/analyser.hpp"

#include "analyse/box_signals.hpp"
#include "analyse/data_span.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf {
namespace {

constexpr std::int64_t steps_between_energies = 64;

} // namespace

Analyser::Analyser(const Share& share, const Solution& solution, const Threads& threads,
                   const Communicator& ranks, bool starts_at_rest)
    : discretization_(share.discretization), analysis_(discretization_.problem.analysis),
      solution_(solution), ranks_(ranks), sampling_(discretization_, starts_at_rest) {
  const std::optional<double> quiet = discretization_.problem.quiet;
  if (quiet && (std::isnan(*quiet) || *quiet <= 0 || *quiet >= 1)) {
    throw ProblemError(ProblemError::Part::quiet,
                       fmt::format("it is a share of the energy, between 0 and 1, not {}", *quiet));
  }
  if (quiet || analysis_.resonances) {
    end_of_data_ = end_of_data(discretization_);
  }
  if (!analysis_.all_frequencies().empty()) {
    responses_.emplace(share);
  }
  if (!analysis_.maps.empty()) {
    maps_.emplace(share, threads);
  }
  if (analysis_.peak) {
    peak_.emplace(share, threads);
  }
  if (analysis_.resonances) {
    ringing_.emplace(share, sampling_.for_waves);
  }
}

std::int64_t Analyser::peak_stride() const {
  return std::max<std::int64_t>(1, sampling_.for_waves / 2);
}

std::int64_t Analyser::period() const {
  constexpr std::int64_t never = std::int64_t{1} << 60;
  return std::min({responses_ ? sampling_.for_transforms : never, peak_ ? peak_stride() : never,
                   ringing_ ? sampling_.for_waves : never,
                   discretization_.problem.quiet ? steps_between_energies : never});
}

void Analyser::look(const double* state, std::int64_t step, const std::function<double()>& energy) {
  if (responses_ && step % sampling_.for_transforms == 0) {
    responses_->add(state, step, sampling_.for_transforms);
    if (maps_) {
      maps_->add(state, step, sampling_.for_transforms);
    }
  }
  if (peak_ && step % peak_stride() == 0) {
    peak_->add(state);
  }
  if (ringing_ && step % sampling_.for_waves == 0) {
    ringing_->add(state);
  }
  if (discretization_.problem.quiet &&
      (step % steps_between_energies == 0 || step == discretization_.time.steps)) {
    last_energy_ = energy();
    peak_energy_ = std::max(peak_energy_, last_energy_);
  }
}

bool Analyser::is_quiet(std::int64_t step) const {
  const std::optional<double> quiet = discretization_.problem.quiet;
  return quiet && step % steps_between_energies == 0 && last_energy_ < *quiet * peak_energy_ &&
         static_cast<double>(step) * discretization_.time.dt >= end_of_data_;
}

void Analyser::save(Blocks& blocks) const {
  if (responses_) {
    responses_->save(ranks_, blocks);
    blocks["stride of transforms"] = {static_cast<double>(sampling_.for_transforms)};
  }
  if (ringing_) {
    ringing_->save(ranks_, blocks);
  }
  if (discretization_.problem.quiet) {
    blocks["energies"] = {peak_energy_, last_energy_};
  }
}

void Analyser::restore(const Blocks& blocks, std::int64_t step) {
  if (responses_) {
    responses_->restore(blocks);
    const double stride = block_of(blocks, "stride of transforms", 1)[0];
    sampling_.for_transforms =
        stride >= 1 && stride <= steps_between_energies ? static_cast<std::int64_t>(stride) : 1;
  }
  if (ringing_) {
    ringing_->restore(blocks, step);
  }
  if (blocks.contains("energies")) { // or else the peak counts from here
    const auto energies = block_of(blocks, "energies", 2);
    peak_energy_ = energies[0];
    last_energy_ = energies[1];
  }
}

std::vector<CellBlock> Analyser::map_blocks() {
  std::vector<CellBlock> all = maps_ ? maps_->blocks() : std::vector<CellBlock>();
  if (peak_) {
    std::ranges::copy(peak_->blocks(), std::back_inserter(all));
  }
  return all;
}

Eigen::VectorXcd Analyser::reference_at(std::span<const double> frequencies,
                                        std::int64_t step) const {
  Eigen::VectorXcd transforms = Eigen::VectorXcd::Ones(std::ssize(frequencies));
  const BoxSignals signals(discretization_);
  if (signals.reference) {
    transforms = transform_of(signals.reference, frequencies, discretization_.time.dt, step);
  }
  for (Eigen::Index k = 0; k < transforms.size(); ++k) {
    transforms(k) *=
        std::polar(1.0, -2 * std::numbers::pi * frequencies[k] * signals.reference_delay);
  }
  return transforms;
}

Answers Analyser::answers(std::int64_t step) const {
  Answers answers;
  Eigen::VectorXcd reference;
  Eigen::VectorXcd incident;
  ranks_.together([&] {
    if (!end_of_data_ && !analysis_.frequencies.empty()) {
      end_of_data_ = end_of_data(discretization_);
    }
    reference = reference_at(analysis_.frequencies, step);
    const auto signal = BoxSignals(discretization_).incident;
    incident = signal ? transform_of(signal, analysis_.frequencies, discretization_.time.dt, step)
                      : reference;
  });
  if ((reference.array() == 0.0).any()) {
    answers.warnings.emplace_back("the reference signal has not begun, so responses have no value");
  }
  if (responses_) {
    responses_->answer(ranks_, step, sampling_.for_transforms, reference, incident,
                       end_of_data_.value_or(0), answers);
  }
  if (discretization_.problem.incident && analysis_.far_field > 0) {
    const Column scale =
        2 * std::numbers::pi * reference.cwiseAbs2().cwiseQuotient(incident.cwiseAbs2());
    answers.scattering_width = scale.asDiagonal() * answers.far_field.cwiseAbs2();
  }
  if (ringing_) {
    ringing_->answer(ranks_, end_of_data_.value(), answers);
  }
  if (const std::optional<double> quiet = discretization_.problem.quiet;
      quiet && step == discretization_.time.steps && peak_energy_ > 0) {
    if (end_of_data_ >= discretization_.problem.end_time) {
      answers.warnings.emplace_back("the run did not go quiet, as its sources last to its end");
    } else if (last_energy_ >= *quiet * peak_energy_) {
      answers.warnings.push_back(
          fmt::format("the run did not go quiet: {:.1e} of its peak energy is left",
                      last_energy_ / peak_energy_));
    }
  }
  return answers;
}

ComplexField Analyser::map(std::size_t number, std::int64_t step) const {
  const std::complex<double> reference = reference_at({&analysis_.maps.at(number), 1}, step)(0);
  return maps_->field(solution_, number, reference);
}

void Analyser::get_map_polynomials(std::size_t number, std::int64_t step,
                                   std::span<std::complex<double>> coefficients) const {
  const std::complex<double> reference = reference_at({&analysis_.maps.at(number), 1}, step)(0);
  maps_->get_polynomials(solution_, number, reference, coefficients);
}

const PeakMap& Analyser::peak() const {
  if (!peak_) {
    throw ProblemError(ProblemError::Part::maps, "the analysis does not ask for the peak");
  }
  return *peak_;
}

} // namespace kerf
