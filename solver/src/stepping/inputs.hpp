#pragma once

#include "numerics/runge_kutta.hpp"
#include "operator/band_operator.hpp"
#include "space/fields.hpp"

namespace kerf {

/// The boundary data and point sources that the band reads, at every stage of a pass.
class Inputs {
public:
  Inputs(const Discretization& discretization, std::span<const Input> inputs,
         const RungeKutta& method, const Threads& threads);

  /// Evaluates them for the steps that start at these times. Returns the size of solution that they
  /// can explain.
  double sample(std::span<const double> times);
  /// Input by input, and in each component by component.
  [[nodiscard]] const double* at(std::size_t level) const {
    return values_.data() + level * values_.rows();
  }
  [[nodiscard]] std::size_t bytes() const { return sizeof(double) * values_.size(); }

private:
  /// Inputs that one call of a field gives.
  struct Group {
    NamedField field;
    Matrix to_working;
    std::optional<double> area{}; ///< Over which a point source spreads.
    std::vector<Point> points{};
    std::vector<Eigen::Index> inputs{};
  };
  [[nodiscard]] static Group group_for(const Discretization& discretization, const Input& input);
  double sample(const Group& group, std::span<const double> times);

  const RungeKutta& method_;
  Threads threads_;
  double dt_;
  std::vector<Group> groups_;
  Matrix values_; ///< One column per level.
};

} // namespace kerf
