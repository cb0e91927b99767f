#pragma once

#include "analyse/channels.hpp"
#include "analyse/entering_waves.hpp"
#include "analyse/far_field.hpp"
#include "analyse/port_waves.hpp"

namespace kerf {

/// The Fourier transforms at probes, across sections and ports and round the box, as they
/// accumulate.
class Responses {
public:
  /// Throws ProblemError.
  explicit Responses(const Share& share);

  void add(const double* state, std::int64_t step, std::int64_t stride);
  /// Collective.
  void save(const Communicator& ranks, Blocks& blocks) const;
  void restore(const Blocks& blocks);
  /// Collective. `reference` and `incident` have a transform for each of the responses'
  /// frequencies. `end_of_data` is the time from which nothing drives the problem.
  void answer(const Communicator& ranks, std::int64_t step, std::int64_t stride,
              const Eigen::VectorXcd& reference, const Eigen::VectorXcd& incident,
              double end_of_data, Answers& answers) const;

private:
  struct Group {
    Eigen::Index first = 0;
    Eigen::Index count = 0;
  };

  void add_group(std::span<const CrossingWave> waves);
  void add_on_sides(const Share& share, std::span<const CrossingWave> waves, bool with_incident);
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
  /// The probes, each section, the far field, some cells for maps, and the ports.
  std::vector<Group> groups_;
  std::vector<Column> section_flows_;
  std::optional<FarField> far_field_;
  std::optional<PortWaves> ports_;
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
