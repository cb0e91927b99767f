#pragma once

#include "numerics/adaptive_rule.hpp"

#include <kerf/mesh/mesh.hpp>

namespace kerf {

/// Follows the size of a field over time, wherever in some part of the mesh it is largest. It looks
/// at other places each time, and where the field's bounds lead. All ranks find the same.
class DataCourse {
public:
  static DataCourse in_cells(Field field, Eigen::Index components, const Mesh& mesh);
  static DataCourse on_faces(Field field, Eigen::Index components, std::span<const Face> faces);
  static DataCourse at_point(Field field, Eigen::Index components, Point point);

  /// The times must rise.
  [[nodiscard]] std::vector<double> sizes(std::span<const double> times) const;
  /// A few, spread over those of a run at which it is not faint, or over all if it is never seen.
  /// None if it cannot be sampled.
  [[nodiscard]] std::vector<double> strong_times(double end_time, std::int64_t steps) const;

private:
  DataCourse(Field field, Eigen::Index components, std::vector<Facet> facets,
             std::span<const double> weights);

  [[nodiscard]] Point scattered_place(std::size_t number) const;
  [[nodiscard]] double bound(const Box& box, double time) const;
  [[nodiscard]] std::vector<Point> most_promising(double time) const;

  Field field_;
  Eigen::Index components_;
  std::vector<Facet> facets_;
  std::vector<double> weights_up_to_; ///< By facet.
  std::vector<Box> boxes_; ///< A binary tree: the root is at 1, and the facets' are the later half.
};

} // namespace kerf
