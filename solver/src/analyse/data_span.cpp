#include "analyse/data_span.hpp"

#include "space/data_course.hpp"

#include <kerf/solver/field_structure.hpp>

#include <algorithm>

namespace kerf {
namespace {

/// Every other step at first, and then spread over the rest.
std::vector<double> times_to_sample(const Discretization& discretization) {
  constexpr std::int64_t most = 1 << 15;
  const TimeStep& time = discretization.time;
  std::vector<double> times;
  for (std::int64_t step = 0; step < time.steps;
       step += step < 2 * most ? 2 : 2 + time.steps / most) {
    times.push_back(static_cast<double>(step) * time.dt);
  }
  times.push_back(discretization.problem.end_time);
  return times;
}

/// Nothing for data that is never seen.
std::optional<double> end_of_course(const DataCourse& course, std::span<const double> times) {
  constexpr double negligible = 1e-6;
  std::optional<double> end;
  double peak = 0;
  for (std::size_t k = 0; const double size : course.sizes(times)) {
    peak = std::max(peak, size);
    ++k;
    end = size > negligible * peak ? times[std::min(k, times.size() - 1)] : end;
  }
  return end;
}

DataCourse course_of_signal(const std::function<double(double)>& signal) {
  return DataCourse::at_point([signal](Point /*place*/, double time,
                                       std::span<double> values) { values[0] = signal(time); },
                              1, {});
}

/// Its terms tell best, as samples may miss what is narrow. But terms that go on may cancel.
double end_of_source(const Discretization& discretization, std::span<const double> times) {
  const Problem& problem = discretization.problem;
  const Grid& grid = discretization.mesh.grid();
  const FieldStructure* structure = structure_of(problem.source);
  const auto terms = structure != nullptr && structure->terms
                         ? structure->terms({{grid.lower, grid.upper}, 0, problem.end_time})
                         : std::nullopt;
  double end_of_terms = terms ? 0 : problem.end_time;
  for (const FieldTerm& term : terms.value_or(std::vector<FieldTerm>())) {
    end_of_terms =
        std::max(end_of_terms, end_of_course(course_of_signal(term.signal), times).value_or(0));
  }
  if (end_of_terms < problem.end_time) {
    return end_of_terms;
  }
  const auto course =
      DataCourse::in_cells(problem.source, discretization.components(), discretization.mesh);
  return end_of_course(course, times).value_or(problem.end_time);
}

} // namespace

double end_of_data(const Discretization& discretization) {
  const Problem& problem = discretization.problem;
  const Eigen::Index components = discretization.components();
  const std::vector<double> times = times_to_sample(discretization);
  double end = problem.source ? end_of_source(discretization, times) : 0;
  const auto watch = [&](const DataCourse& course) {
    end = std::max(end, end_of_course(course, times).value_or(0));
  };
  for (const PointSource& source : problem.point_sources) {
    watch(DataCourse::at_point([&](Point /*place*/, double time,
                                   std::span<double> values) { source.signal(time, values); },
                               components, source.position));
  }
  const Boundaries& boundaries = discretization.media.conditions();
  std::map<BoundaryId, std::vector<Face>> fed;
  for (const Face& face :
       faces_on(discretization.mesh, [&](BoundaryId id) { return bool(boundaries[id].data); })) {
    if (!boundaries[*face.boundary].absorbing || discretization.reach.holds(face.midpoint())) {
      fed[*face.boundary].push_back(face);
    }
  }
  for (const auto& [boundary, faces] : fed) {
    watch(DataCourse::on_faces(boundaries[boundary].data, components, faces));
  }
  return end;
}

} // namespace kerf
