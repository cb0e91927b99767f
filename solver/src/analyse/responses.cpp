#include "analyse/responses.hpp"

#include "analyse/sampling.hpp"
#include "analyse/wake.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

constexpr Eigen::Index most_waiting = 8;

} // namespace

Responses::Responses(const Share& share)
    : discretization_(share.discretization),
      frequencies_(discretization_.problem.analysis.all_frequencies()), channels_(share) {
  constexpr std::size_t cells_for_maps = 61;
  constexpr double most_bytes = 4e9;
  const Analysis& analysis = discretization_.problem.analysis;
  add_points(discretization_.probe_cells, discretization_.problem.probes);
  for (const Section& section : analysis.sections) {
    const std::vector<CrossingWave> waves = waves_across(discretization_, section);
    add_group(waves);
    std::ranges::transform(waves, section_flows_.emplace_back(waves.size()).begin(),
                           &CrossingWave::flow);
  }
  if (analysis.far_field > 0) {
    add_on_sides(share, far_field_.emplace(discretization_).waves(), true);
  }
  if (!analysis.maps.empty()) {
    std::array<CellId, cells_for_maps> cells;
    std::array<Point, cells_for_maps> points;
    for (std::size_t k = 0; k < cells_for_maps; ++k) {
      cells[k] = CellId(k * discretization_.mesh.cell_count() / cells_for_maps);
      points[k] = discretization_.mesh.centroid(cells[k]);
    }
    add_points(cells, points);
  }
  if (!discretization_.ports.empty() && !analysis.frequencies.empty()) {
    add_on_sides(share, ports_.emplace(discretization_).waves(),
                 !discretization_.problem.port_wave);
  }
  if (const auto bytes = static_cast<double>(3 * sizeof(double) * width() * channels_.size());
      bytes > most_bytes) {
    throw ProblemError(ProblemError::Part::frequencies,
                       fmt::format("{} frequencies at so many places need {:.0f} GB; ask for fewer",
                                   frequencies_.size(), bytes / 1e9));
  }
  sums_.setZero(channels_.size(), 3 * width());
  waiting_values_.resize(channels_.size(), most_waiting);
  waiting_weights_.resize(most_waiting, width() - 1);
}

void Responses::add_group(std::span<const CrossingWave> waves) {
  groups_.push_back({channels_.size(), std::ssize(waves)});
  for (const CrossingWave& wave : waves) {
    channels_.add(wave.cell, wave.point, wave.shape);
  }
}

void Responses::add_on_sides(const Share& share, std::span<const CrossingWave> waves,
                             bool with_incident) {
  EnteringWaves& entering = entering_ ? *entering_ : entering_.emplace(share);
  groups_.push_back({channels_.size(), std::ssize(waves)});
  for (const CrossingWave& wave : waves) {
    if (wave.flow < 0) {
      entering.add(wave, with_incident, channels_);
    } else {
      channels_.add(wave.cell, wave.point, wave.shape);
    }
  }
}

void Responses::add_points(std::span<const CellId> cells, std::span<const Point> points) {
  const Eigen::Index components = discretization_.components();
  groups_.push_back({channels_.size(), components * std::ssize(cells)});
  for (Eigen::Index k = 0; k < groups_.back().count; ++k) {
    channels_.add(cells[k / components], points[k / components],
                  Column::Unit(components, k % components));
  }
}

void Responses::add(const double* state, std::int64_t step, std::int64_t stride) {
  constexpr double growth = 1.12;
  const bool ages = static_cast<double>(step) > growth * earlier_steps_[0];
  if (ages || waiting_ == most_waiting) {
    add_waiting(sums_);
    waiting_ = 0;
  }
  if (ages) {
    sums_.rightCols(width()) = sums_.middleCols(width(), width());
    sums_.middleCols(width(), width()) = sums_.leftCols(width());
    earlier_steps_ = {static_cast<double>(step), earlier_steps_[0]};
  }
  channels_.read(state, waiting_values_.col(waiting_).data());
  if (entering_) {
    entering_->add_incident(static_cast<double>(step) * discretization_.time.dt,
                            waiting_values_.col(waiting_).data());
  }
  const Eigen::Index count = std::ssize(frequencies_);
  for (Eigen::Index k = 0; k < count; ++k) {
    const std::complex<double> weight =
        sample_weight(frequencies_[k], discretization_.time.dt, step, stride);
    waiting_weights_(waiting_, k) = weight.real();
    waiting_weights_(waiting_, count + k) = weight.imag();
  }
  ++waiting_;
}

// In the order of time, so that no bit depends on when this is done.
void Responses::add_waiting(Matrix& sums) const {
  const auto add_rows = [&]<int Rows>(Eigen::Index first) {
    const auto values = waiting_values_.middleRows<Rows>(first);
    for (Eigen::Index column = 0; column < waiting_weights_.cols(); ++column) {
      Eigen::Matrix<double, Rows, 1> sum = sums.block<Rows, 1>(first, column);
      for (Eigen::Index sample = 0; sample < waiting_; ++sample) {
        sum += waiting_weights_(sample, column) * values.col(sample);
      }
      sums.block<Rows, 1>(first, column) = sum;
    }
  };
  constexpr int rows_at_once = 16;
  Eigen::Index first = 0;
  for (; first + rows_at_once <= sums.rows(); first += rows_at_once) {
    add_rows.operator()<rows_at_once>(first);
  }
  for (; first < sums.rows(); ++first) {
    add_rows.operator()<1>(first);
  }
  for (Eigen::Index sample = 0; sample < waiting_; ++sample) {
    sums.col(width() - 1) += waiting_values_.col(sample).cwiseAbs2();
  }
}

void Responses::save(const Communicator& ranks, Blocks& blocks) const {
  Matrix sums = sums_;
  add_waiting(sums);
  ranks.sum(blocks["transforms"] = {sums.data(), sums.data() + sums.size()});
  blocks["steps of transforms"] = {earlier_steps_.begin(), earlier_steps_.end()};
}

void Responses::restore(const Blocks& blocks) {
  waiting_ = 0;
  std::ranges::copy(block_of(blocks, "transforms", sums_.size()), sums_.data());
  std::ranges::copy(block_of(blocks, "steps of transforms", earlier_steps_.size()),
                    earlier_steps_.begin());
  for (Eigen::Index channel = 0; channel < channels_.size(); ++channel) {
    sums_.row(channel) *= channels_.is_own(channel) ? 1 : 0;
  }
}

std::vector<double> Responses::errors(const Matrix& sums, std::int64_t step) const {
  constexpr double slowest_decay = 0.9;
  const Eigen::Index count = std::ssize(frequencies_);
  const auto [later, earlier] = earlier_steps_;
  std::vector<double> worst(frequencies_.size());
  for (const auto [first, size] : groups_) {
    const Matrix own = sums.middleRows(first, size);
    const auto squares = [&](Eigen::Index age) { return own.col(age * width() + 2 * count).sum(); };
    const double before = (squares(1) - squares(2)) / std::max(later - earlier, 1.0);
    const double now = (squares(0) - squares(1)) / (static_cast<double>(step + 1) - later);
    const double left = before > 0 ? std::clamp(now / before, 0.1, slowest_decay) : slowest_decay;
    for (Eigen::Index k = 0; k < count; ++k) {
      const auto parts = [&](Eigen::Index age) {
        return own(Eigen::all, Eigen::seqN(age * width() + k, 2, count));
      };
      if (const double whole = size > 0 ? parts(0).norm() : 0; whole > 0) {
        worst[k] = std::max(worst[k], (parts(0) - parts(2)).norm() / whole * left / (1 - left));
      }
    }
  }
  return worst;
}

Eigen::MatrixXcd Responses::wakes(const Matrix& sums, std::int64_t step, std::int64_t stride,
                                  double origin) const {
  const std::span asked(discretization_.problem.analysis.frequencies);
  Eigen::MatrixXcd rest = Eigen::MatrixXcd::Zero(sums.rows(), std::ssize(asked));
  const Wake::Stretches stretches{discretization_.time.dt,
                                  stride,
                                  {std::llround(earlier_steps_[1]), std::llround(earlier_steps_[0]),
                                   (step / stride + 1) * stride}};
  const Eigen::Index lowest = std::ranges::min_element(asked) - asked.begin();
  for (Eigen::Index channel = 0; !asked.empty() && channel < sums.rows(); ++channel) {
    const auto gained = [&](Eigen::Index age, Eigen::Index column) {
      return sums(channel, age * width() + column) - sums(channel, (age + 1) * width() + column);
    };
    const auto transform = [&](Eigen::Index age) {
      return std::complex(gained(age, lowest), gained(age, std::ssize(frequencies_) + lowest));
    };
    const auto wake = Wake::fit(stretches, {gained(1, width() - 1), gained(0, width() - 1)},
                                asked[lowest], {transform(1), transform(0)});
    for (Eigen::Index k = 0; wake && k < rest.cols(); ++k) {
      rest(channel, k) = wake->rest(asked[k], origin);
    }
  }
  return rest;
}

void Responses::answer(const Communicator& ranks, std::int64_t step, std::int64_t stride,
                       const Eigen::VectorXcd& reference, const Eigen::VectorXcd& incident,
                       double end_of_data, Answers& answers) const {
  constexpr double noticeable = 0.01;
  const Analysis& analysis = discretization_.problem.analysis;
  Matrix sums = sums_;
  add_waiting(sums);
  ranks.sum({sums.data(), static_cast<std::size_t>(sums.size())});
  answers.errors = errors(sums, step);
  if (const auto worst = std::ranges::max_element(answers.errors); *worst > noticeable) {
    answers.warnings.push_back(fmt::format("the run ended while still ringing: the answer at the "
                                           "frequency {:.6g} may be off by {:.0f}%; "
                                           "raise time.end, or lower time.quiet",
                                           frequencies_[worst - answers.errors.begin()],
                                           100 * *worst));
  }
  const Eigen::Index count = std::ssize(analysis.frequencies);
  answers.frequencies = analysis.frequencies;
  answers.errors.resize(count);
  Eigen::MatrixXcd amplitudes(sums.rows(), count);
  amplitudes.real() = sums.leftCols(count);
  amplitudes.imag() = sums.middleCols(std::ssize(frequencies_), count);
  if (earlier_steps_[1] * discretization_.time.dt >= end_of_data) {
    amplitudes += wakes(sums, step, stride, end_of_data / 2); // about the middle of a pulse
  }
  amplitudes *= reference.cwiseInverse().asDiagonal();
  const Eigen::Index components = discretization_.components();
  for (Eigen::Index first = 0; const CellId cell : discretization_.probe_cells) {
    const Eigen::MatrixXcd to_user =
        discretization_.media.of(cell)->variables.from_working.cast<std::complex<double>>();
    answers.probes.emplace_back(
        to_user.lazyProduct(amplitudes.middleRows(first, components)).transpose());
    first += components;
  }
  answers.power.resize(count, std::ssize(section_flows_));
  for (Eigen::Index k = 0; k < answers.power.cols(); ++k) {
    const Matrix squares =
        amplitudes.middleRows(groups_[1 + k].first, groups_[1 + k].count).cwiseAbs2();
    answers.power.col(k) = squares.transpose() * section_flows_[k] / 4;
  }
  if (far_field_) {
    answers.angles.resize(analysis.far_field);
    std::ranges::generate(answers.angles,
                          [&, k = 0]() mutable { return 360.0 * k++ / analysis.far_field; });
    const auto [first, size] = groups_[1 + section_flows_.size()];
    answers.far_field =
        far_field_->at(analysis.frequencies, answers.angles, amplitudes.middleRows(first, size));
  }
  if (ports_) {
    ports_->answer(amplitudes.bottomRows(groups_.back().count), incident.cwiseQuotient(reference),
                   answers);
  }
}

} // namespace kerf
