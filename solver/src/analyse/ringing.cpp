#include "analyse/ringing.hpp"

#include "analyse/harmonic_inversion.hpp"

#include <fmt/format.h>

namespace kerf {

Ringing::Ringing(const Share& share, std::int64_t stride)
    : discretization_(share.discretization), stride_(stride), channels_(share) {
  constexpr std::size_t most_probes = 16;
  const std::size_t all = discretization_.probe_cells.size();
  for (std::size_t k = 0; k < std::min(all, most_probes); ++k) {
    const std::size_t probe = k * all / std::min(all, most_probes);
    const CellId cell = discretization_.probe_cells[probe];
    channels_.add(cell, discretization_.problem.probes[probe],
                  discretization_.media.of(cell)->variables.from_working.row(0));
  }
}

void Ringing::add(const double* state) {
  samples_.resize(samples_.size() + channels_.size());
  channels_.read(state, &samples_[samples_.size() - channels_.size()]);
}

void Ringing::save(const Communicator& ranks, Blocks& blocks) const {
  ranks.sum(blocks["signals of probes"] = samples_);
}

void Ringing::restore(const Blocks& blocks, std::int64_t step) {
  const auto saved = block_of(blocks, "signals of probes", (step / stride_ + 1) * channels_.size());
  samples_.resize(saved.size());
  for (Eigen::Index k = 0; k < std::ssize(saved); ++k) {
    samples_[k] = channels_.is_own(k % channels_.size()) ? saved[k] : 0;
  }
}

void Ringing::answer(const Communicator& ranks, double start, Answers& answers) const {
  std::vector<double> samples = samples_;
  ranks.sum(samples);
  const Eigen::Map<const Matrix> all(samples.data(), channels_.size(),
                                     std::ssize(samples) / channels_.size());
  const double interval = static_cast<double>(stride_) * discretization_.time.dt;
  const Eigen::Index free = all.cols() - static_cast<Eigen::Index>(std::ceil(start / interval));
  if (free < fewest_samples_to_invert) {
    answers.warnings.push_back(fmt::format(
        "resonances are sought once the sources are over, which is at t = {:.4g} or later; "
        "use a short pulse, and run well beyond it",
        start));
    return;
  }
  const auto [resonances, doubtful] = find_resonances(all.rightCols(free).transpose(), interval,
                                                      *discretization_.problem.analysis.resonances);
  answers.resonances = resonances;
  if (doubtful) {
    answers.warnings.push_back(fmt::format(
        "something rings near the frequency {:.4g}, but the run is too short to tell what",
        *doubtful));
  } else if (resonances.empty()) {
    answers.warnings.emplace_back(
        "no resonance was found in that range; a longer run tells close ones apart");
  }
}

} // namespace kerf
