#pragma once

#include "analyse/crossings.hpp"

namespace kerf {

/// Finds what reaches infinity from the waves that cross the absorbing sides. An incident wave has
/// no source inside them, so it adds nothing.
class FarField {
public:
  /// Throws ProblemError if the problem has none.
  explicit FarField(const Discretization& discretization);

  [[nodiscard]] std::span<const CrossingWave> waves() const { return waves_; }
  /// See `Answers::far_field`. `amplitudes` has a column for each frequency.
  [[nodiscard]] Eigen::MatrixXcd at(std::span<const double> frequencies,
                                    std::span<const double> degrees,
                                    const Eigen::MatrixXcd& amplitudes) const;

private:
  struct Ground {
    double height = 0;
    double sign = 1; ///< Of the first unknown's image.
  };

  void find_ground(const Discretization& discretization);
  [[nodiscard]] Eigen::VectorXcd in_free_space(std::span<const double> frequencies, Vector way,
                                               const Eigen::MatrixXcd& amplitudes) const;

  std::shared_ptr<const Medium> medium_;
  std::optional<Ground> ground_;
  std::vector<CrossingWave> waves_;
};

} // namespace kerf
