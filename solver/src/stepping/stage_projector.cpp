#include "stepping/stage_projector.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <array>

namespace kerf {
namespace {

/// One component of the values, whose coefficients go mode by mode, and in each cell by cell.
template <int Degree>
void project_component(const Batch& batch, const Matrix& values, Eigen::Index component,
                       double* coefficients) {
  using Sums = Eigen::Matrix<double, mode_count(Degree), 1>;
  const Matrix& projection = batch.samples.projection;
  Eigen::Index sample = 0;
  for (std::size_t cell = 0; cell < batch.count; ++cell) {
    Sums sums = Sums::Zero();
    for (Eigen::Index point = 0; point < projection.cols(); ++point) {
      sums += values(component, sample++) * Eigen::Map<const Sums>(&projection(0, point));
    }
    for (int mode = 0; mode < mode_count(Degree); ++mode) {
      coefficients[mode * batch.count + cell] = sums(mode);
    }
  }
}

} // namespace

StageProjector::StageProjector(const Discretization& discretization, const RungeKutta& method,
                               const SourceCells& cells)
    : method_(method), cells_(cells), dt_(discretization.time.dt),
      degree_(discretization.space.degree()), components_(discretization.components()),
      modes_(discretization.space.modes()), planes_(discretization.cell_size()),
      samples_(method.stages(), Matrix(components_, 0)) {}

void StageProjector::project(const NamedField& source, const Batch& batch, CellId first,
                             double time) {
  constexpr std::array by_degree{project_component<0>, project_component<1>, project_component<2>,
                                 project_component<3>};
  const auto count = static_cast<Eigen::Index>(batch.count);
  for (int k = 0; k < method_.stages(); ++k) {
    source.evaluate(batch.points, time + method_.sample_times(k) * dt_, samples_[k]);
  }
  in_time_.resize(count * modes_, method_.stages());
  stages_.setZero(count, method_.stages() * planes_);
  for (Eigen::Index component = 0; component < components_; ++component) {
    const auto is_driven = [&](const Matrix& values) {
      return (values.row(component).array() != 0).any();
    };
    if (std::ranges::any_of(samples_, is_driven)) {
      for (int k = 0; k < method_.stages(); ++k) {
        by_degree[degree_](batch, samples_[k], component, &in_time_(0, k));
      }
      add_component(component, first);
    }
  }
}

void StageProjector::add_component(Eigen::Index component, CellId first) {
  const Eigen::Index count = stages_.rows();
  mixed_.setZero(in_time_.rows(), in_time_.cols());
  for (int stage = 0; stage < method_.stages(); ++stage) {
    for (int k = 0; k < method_.stages(); ++k) {
      mixed_.col(stage) += method_.data_weights(stage, k) * in_time_.col(k);
    }
  }
  scales_.resize(count);
  for (Eigen::Index a = 0; a < components_; ++a) {
    for (Eigen::Index cell = 0; cell < count; ++cell) {
      scales_(cell) = cells_.to_working(first + cell)(a, component);
    }
    if ((scales_.array() == 0).all()) {
      continue;
    }
    for (int stage = 0; stage < method_.stages(); ++stage) {
      for (Eigen::Index mode = 0; mode < modes_; ++mode) {
        stages_.col(stage * planes_ + a * modes_ + mode) +=
            scales_.cwiseProduct(mixed_.col(stage).segment(mode * count, count));
      }
    }
  }
}

void StageProjector::add_effect(CellId first, SourceEffect& effect) const {
  const double area = cells_.area(first);
  double square = 0;
  for (int stage = 0; stage < method_.stages(); ++stage) {
    square = std::max(square, stages_.middleCols(stage * planes_, planes_).squaredNorm());
  }
  effect.norm += area * square;
  effect.largest = std::max(effect.largest, stages_.cwiseAbs().maxCoeff());
  for (Eigen::Index a = 0; a < components_; ++a) {
    cells_.add_supply(first, a, area * stages_.col((method_.stages() - 1) * planes_ + a * modes_),
                      effect.supply);
  }
}

} // namespace kerf
