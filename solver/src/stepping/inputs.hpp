#pragma once

#include "numerics/fields.hpp"
#include "numerics/runge_kutta.hpp"
#include "operator/boundary_data.hpp"
#include "operator/share.hpp"

namespace kerf {

/// Bounds on what the data of a pass can do to the solution.
struct DataSizes {
  double inputs = 0;   ///< The size of solution that boundary data and point sources can explain.
  double source = 0;   ///< How much the source can have added to that.
  double boundary = 0; ///< The largest square of the boundary data.
  double push = 0;     ///< How much sources can have added to the energy norm.
};

/// The boundary data and sources that the band, the rim and the layers read, at every stage of a
/// pass.
class Inputs {
public:
  Inputs(const Share& share, const RungeKutta& method, const Threads& threads);

  /// Evaluates them for the steps from the first of these times to the last.
  DataSizes sample(std::span<const double> times);
  /// Input by input, and in each component by component. Their time derivatives follow if slowed
  /// cells need them.
  [[nodiscard]] const double* at(std::size_t level) const { return values_.data() + start(level); }
  [[nodiscard]] double* at(std::size_t level) { return values_.data() + start(level); }
  /// Whether any of the user's functions is called.
  [[nodiscard]] bool has_fields() const { return !groups_.empty(); }
  /// The values at one time.
  [[nodiscard]] Column now(double time) const;
  [[nodiscard]] std::size_t bytes() const { return sizeof(double) * values_.size(); }

private:
  /// Inputs that one call of a field gives.
  struct Group {
    NamedField field;
    DataSizes weights{}; ///< What a value of one makes of each size, in a time of one.
    std::vector<Point> points{};
    std::vector<Matrix> to_working{}; ///< For each input.
    std::vector<Eigen::Index> inputs{};
    Matrix from_points{}; ///< Points × inputs. Empty if each input has one point.

    /// One column per input.
    void evaluate(double time, Matrix& values) const;
  };
  /// Layers fill theirs anew at each level. If there are no others, one place stays in cache.
  [[nodiscard]] std::size_t start(std::size_t level) const {
    return has_fields() ? level * values_.rows() : 0;
  }
  [[nodiscard]] static Group group_for(const Discretization& discretization, const Input& input);
  DataSizes sample(const Group& group, std::span<const double> times);
  void mix(const Group& group, std::span<const Matrix> samples, const Matrix& weights,
           Eigen::Index row, Eigen::Index level);

  const RungeKutta& method_;
  Threads threads_;
  double dt_;
  Eigen::Index count_;
  std::vector<Group> groups_;
  Matrix values_; ///< One column per level.
};

} // namespace kerf
