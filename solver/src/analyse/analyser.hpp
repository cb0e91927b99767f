#pragma once

#include "analyse/field_maps.hpp"
#include "analyse/peak_map.hpp"
#include "analyse/responses.hpp"
#include "analyse/ringing.hpp"
#include "analyse/sampling.hpp"

namespace kerf {

/// Does what a problem's analysis asks for, and tells when its run has gone quiet.
class Analyser {
public:
  /// Throws ProblemError.
  Analyser(const Share& share, const Solution& solution, const Threads& threads,
           const Communicator& ranks, bool starts_at_rest);

  [[nodiscard]] const std::vector<std::string>& warnings() const { return sampling_.warnings; }
  /// How many steps may be taken before the next look.
  [[nodiscard]] std::int64_t steps_until_due(std::int64_t step) const {
    return period() - step % period();
  }
  /// Collective, as `energy` is.
  void look(const double* state, std::int64_t step, const std::function<double()>& energy);
  [[nodiscard]] bool is_quiet(std::int64_t step) const;

  /// Collective. Both leave out the maps.
  void save(Blocks& blocks) const;
  void restore(const Blocks& blocks, std::int64_t step);
  [[nodiscard]] std::vector<CellBlock> map_blocks();

  /// Collective.
  [[nodiscard]] Answers answers(std::int64_t step) const;
  [[nodiscard]] ComplexField map(std::size_t number, std::int64_t step) const;
  void get_map_polynomials(std::size_t number, std::int64_t step,
                           std::span<std::complex<double>> coefficients) const;
  /// Throws ProblemError if it is not asked for.
  [[nodiscard]] const PeakMap& peak() const;

private:
  [[nodiscard]] std::int64_t period() const;
  [[nodiscard]] std::int64_t peak_stride() const;
  [[nodiscard]] Eigen::VectorXcd reference_at(std::span<const double> frequencies,
                                              std::int64_t step) const;

  const Discretization& discretization_;
  const Analysis& analysis_;
  const Solution& solution_;
  const Communicator& ranks_;
  Sampling sampling_;
  mutable std::optional<double> end_of_data_; ///< Sampled when it is first needed.
  std::optional<Responses> responses_;
  std::optional<FieldMaps> maps_;
  std::optional<PeakMap> peak_;
  std::optional<Ringing> ringing_;
  double peak_energy_ = 0;
  double last_energy_ = 0;
};

} // namespace kerf
