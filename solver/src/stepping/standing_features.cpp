#include "stepping/standing_features.hpp"

#include "space/data_course.hpp"

namespace kerf {
namespace {

/// The source at a rule's points is taken for what it is at some times, times a polynomial. So a
/// few of the points tell all the others. Nothing if that fails at the other times, as for what
/// moves.
std::optional<CellSamples> thinned_to_feature(const CellSamples& fine, const Profile& source,
                                              Eigen::Index components) {
  constexpr double tolerance = 0.01;
  constexpr int most_times = 2;
  Matrix values;
  source.at(fine.points, values);
  const Eigen::Index times = values.rows() / components;
  const Column strengths =
      (values.cwiseAbs() * fine.weights).reshaped(components, times).rowwise().maxCoeff();
  values = inverse_or_zero(strengths).replicate(times, 1).asDiagonal() * values;
  Matrix errors = (values.cwiseAbs() * fine.weights).reshaped(components, times);
  if (!values.allFinite() || (errors.colwise().maxCoeff().array() > tolerance).count() < 2) {
    return std::nullopt;
  }
  const Matrix modes = fine.projection * fine.weights.cwiseInverse().asDiagonal();
  Matrix shapes(0, values.cols());
  for (int round = 0; round < most_times; ++round) {
    for (Eigen::Index a = 0; a < components; ++a) {
      if (Eigen::Index worst = 0; errors.row(a).maxCoeff(&worst) > tolerance) {
        shapes.conservativeResize(shapes.rows() + modes.rows(), Eigen::NoChange);
        shapes.bottomRows(modes.rows()) = modes * values.row(worst * components + a).asDiagonal();
      }
    }
    const Skeleton kept = column_skeleton(shapes);
    CellSamples few{{}, {}, {}, fine.projection * kept.weights.transpose()};
    errors = (values(Eigen::all, kept.columns) * few.projection.row(0).transpose() -
              values * fine.weights)
                 .cwiseAbs()
                 .reshaped(components, times);
    if (errors.maxCoeff() <= tolerance) {
      for (const Eigen::Index point : kept.columns) {
        few.points.push_back(fine.points[point]);
      }
      return few;
    }
  }
  return std::nullopt;
}

} // namespace

FineRules rules_for_standing_features(const Discretization& discretization,
                                      const SourceCells& cells) {
  const Field& source = discretization.problem.source;
  const double end = discretization.problem.end_time;
  const Eigen::Index components = discretization.components();
  const std::vector<double> strong = DataCourse::in_cells(source, components, discretization.mesh)
                                         .strong_times(end, discretization.time.steps);
  FineRules rules;
  if (strong.empty()) {
    return rules;
  }
  std::vector<double> times = strong;
  for (const double time : strong) { // a short burst is then seen twice
    times.push_back(std::min(end, time + 3 * discretization.time.dt));
  }
  const Profile at_all_times = profile_of(source, components, times);
  for (const auto& [cell, fine] :
       cells.fine_rules_for(profile_of(source, components, strong), {})) {
    try {
      if (auto few = thinned_to_feature(fine, at_all_times, components)) {
        rules.emplace(cell, std::move(*few));
      }
    } catch (const InputError&) { // NOLINT(bugprone-empty-catch)
      // The run will say so, if it gets to that time.
    }
  }
  return rules;
}

} // namespace kerf
