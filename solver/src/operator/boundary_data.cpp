#include "operator/boundary_data.hpp"

#include "media/rough_cells.hpp"
#include "space/data_course.hpp"

#include <algorithm>

namespace kerf {
namespace {

std::vector<Facet> lines_of(std::span<const Face> faces, const CellAxes& axes) {
  std::vector<Facet> lines(faces.size());
  std::ranges::transform(faces, lines.begin(), [&](const Face& face) {
    return Facet::line(axes.local(face.from), axes.local(face.to));
  });
  return lines;
}

/// About the largest size of each row. What is narrow shows on some part of a face, or in a bound.
Column scales_on(const Profile& profile, std::span<const Face> faces) {
  const auto survey = Survey::of(profile, {}, with_parts_to_detail(profile, lines_of(faces, {})));
  return survey ? Column(survey->size().cwiseMax(survey->hidden).rowwise().maxCoeff())
                : Column::Zero(profile.rows);
}

} // namespace

FineData::FineData(const CellAxes& axes, const CellRule& rule, int degree)
    : axes_(axes), degree_(degree) {
  constexpr double flat = 1e-6; // along a nearly straight wall, some monomials are alike
  for (const Vector point : rule.points) {
    points_.push_back(axes.global(point));
    reach_ = std::max(reach_, norm(point));
  }
  Matrix values(mode_count(degree), rule.weights.size());
  for (Eigen::Index k = 0; k < values.cols(); ++k) {
    values.col(k) = monomials(rule.points[k]);
  }
  const Matrix moments = values * rule.weights.asDiagonal();
  const Spectrum gram = symmetric_spectrum(moments * values.transpose());
  const Column kept = (gram.values.array() > flat * gram.values.maxCoeff()).select(gram.values, 0);
  to_coefficients_ = gram.with_values(inverse_or_zero(kept)) * moments;
}

Column FineData::monomials(Vector point) const {
  Column all(mode_count(degree_));
  for (int i = 0; i <= degree_; ++i) {
    for (int j = 0; i + j <= degree_; ++j) {
      all(mode_index(i, j)) = std::pow(point.x / reach_, i) * std::pow(point.y / reach_, j);
    }
  }
  return all;
}

Column FineData::weights_at(Point point) const {
  return to_coefficients_.transpose() * monomials(axes_.local({point, {}}));
}

std::map<CellId, FineData> fine_data(const Discretization& discretization, BoundaryId boundary,
                                     std::span<const CellId> cells) {
  const Mesh& mesh = discretization.mesh;
  const Field& data = discretization.media.conditions()[boundary].data;
  std::map<CellId, FineData> found;
  if (discretization.scheme.degree == 0 && discretization.media.conditions()[boundary].is_exact) {
    return found; // the published scheme takes a solution's fronts at the faces' midpoints
  }
  const std::vector<Face> all = faces_on(mesh, [&](BoundaryId id) { return id == boundary; });
  const std::vector<double> times =
      DataCourse::on_faces(data, discretization.components(), all)
          .strong_times(discretization.problem.end_time, discretization.time.steps);
  if (times.empty()) {
    return found;
  }
  Profile profile = profile_of(data, discretization.components(), times);
  if (!profile.spread && !profile.detail) { // only samples can find what is narrow
    profile.detail = 1.0 / 16 * mesh.spacing();
  }
  const Column scales = scales_on(profile, all);
  for (const CellId cell : cells) {
    std::vector<Face> faces = mesh.faces(cell);
    std::erase_if(faces, [&](const Face& face) { return face.boundary != boundary; });
    const Point first = faces.front().from.rounded;
    const CellAxes axes{{first + 0.5 * (faces.back().to.rounded - first), {}}};
    const auto adapted = adapted_rule(profile, scales, axes, lines_of(faces, axes), 1);
    if (adapted && adapted->is_rough &&
        (discretization.scheme.degree > 0 || has_narrow_feature(mesh, cell, profile, scales))) {
      found.try_emplace(cell, axes, adapted->rule, discretization.scheme.degree);
    }
  }
  return found;
}

} // namespace kerf
