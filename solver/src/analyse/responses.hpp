#pragma once

#include "analyse/channels.hpp"
#include "analyse/entering_waves.hpp"
#include "analyse/far_field.hpp"

namespace kerf {

/// The Fourier transforms at probes, across sections and round the box, as they accumulate.
class Responses {
public:
  /// Throws ProblemError.
  explicit Responses(const Share& share);

  void add(const double* state, std::int64_t step, std::int64_t stride);
  /// Collective.
  void save(const Communicator& ranks, Blocks& blocks) const;
  void restore(const Blocks& blocks);
  /// Collective. `reference` has the transform for each of the responses' frequencies.
  /// `end_of_data` is the time from which nothing drives the problem.
  void answer(const Communicator& ranks, std::int64_t step, std::int64_t stride,
              const Eigen::VectorXcd& reference, double end_of_data, Answers& answers) const;

private:
  struct Group {
    Eigen::Index first = 0;
    Eigen::Index count = 0;
  };

  void add_group(std::span<const CrossingWave> waves);
  void add_far_field(const Share& share);
  void add_points(std::span<const CellId> cells, std::span<const Point> points);
  void add_waiting(Matrix& sums) const;
  /// What is still to come, as a share, from how the last tenths of the run compare.
  [[nodiscard]] std::vector<double> errors(const Matrix& sums, std::int64_t step) const;
  /// Channels × the frequencies of the answers: what the wakes would add after the last sample.
  [[nodiscard]] Eigen::MatrixXcd wakes(const Matrix& sums, std::int64_t step, std::int64_t stride,
                                       double origin) const;
  [[nodiscard]] Eigen::Index width() const { return 2 * std::ssize(frequencies_) + 1; }

  const Discretization& discretization_;
  std::vector<double> frequencies_;
  Channels channels_;
  std::vector<Group> groups_; ///< The probes, each section, the far field, and some cells for maps.
  std::vector<Column> section_flows_;
  std::optional<FarField> far_field_;
  std::optional<EnteringWaves> entering_;
  /// For each channel: the real parts, the imaginary parts and the sum of squares. The same follows
  /// as it was at two earlier steps.
  Matrix sums_;
  std::array<double, 2> earlier_steps_{};
  /// Samples wait until there are a few, so that the sums go through the cache less often.
  Matrix waiting_values_;  ///< Channels × samples.
  Matrix waiting_weights_; ///< Samples × columns of the sums.
  Eigen::Index waiting_ = 0;
};

} // namespace kerf
