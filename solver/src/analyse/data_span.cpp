#include "analyse/data_span.hpp"

#include "space/fields.hpp"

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

template <class Item>
std::vector<Item> spread_choice(const std::vector<Item>& all, std::size_t most) {
  std::vector<Item> some(std::min(all.size(), most));
  for (std::size_t k = 0; k < some.size(); ++k) {
    some[k] = all[k * (all.size() - 1) / std::max<std::size_t>(1, some.size() - 1)];
  }
  return some;
}

/// Where a volume source is strongest at some times. Nothing if it is not found.
std::vector<Point> source_places(const Discretization& discretization,
                                 const std::vector<double>& times) {
  constexpr std::size_t most_cells = 1 << 16;
  constexpr std::size_t most_times = 48;
  const Mesh& mesh = discretization.mesh;
  std::vector<Point> points(std::min(mesh.cell_count(), most_cells));
  for (std::size_t k = 0; k < points.size(); ++k) {
    points[k] = mesh.centroid(CellId(k * mesh.cell_count() / points.size()));
  }
  std::vector<Point> places;
  Matrix values(discretization.components(), 0);
  for (std::size_t k = 1; k <= most_times; ++k) { // pulses tend to come early
    sample_field(discretization.problem.source, points,
                 times[(times.size() - 1) * k * k / (most_times * most_times)], values);
    if (Eigen::Index best = 0; values.cwiseAbs().colwise().sum().maxCoeff(&best) > 0) {
      places.push_back(points[best]);
    }
  }
  return places;
}

} // namespace

double end_of_data(const Discretization& discretization) {
  constexpr double negligible = 1e-6;
  constexpr std::size_t places_on_boundary = 6;
  const Problem& problem = discretization.problem;
  const std::vector<double> times = times_to_sample(discretization);
  double end = 0;
  const auto watch = [&](const Field& field, const std::vector<Point>& places) {
    Matrix values(discretization.components(), 0);
    double peak = 0;
    for (std::size_t k = 0; k < times.size() && !places.empty(); ++k) {
      sample_field(field, places, times[k], values);
      const double size = largest_entry(values);
      peak = std::max(peak, size);
      end =
          size > negligible * peak ? std::max(end, times[std::min(k + 1, times.size() - 1)]) : end;
    }
  };
  for (const PointSource& source : problem.point_sources) {
    watch([&](Point /*place*/, double time,
              std::span<double> values) { source.signal(time, values); },
          {source.position});
  }
  const Boundaries& boundaries = discretization.media.boundaries(CellId(0));
  std::map<BoundaryId, std::vector<Point>> fed;
  for (const Face& face :
       faces_on(discretization.mesh, [&](BoundaryId id) { return bool(boundaries[id].data); })) {
    fed[*face.boundary].push_back(face.midpoint());
  }
  for (const auto& [boundary, places] : fed) {
    watch(boundaries[boundary].data, spread_choice(places, places_on_boundary));
  }
  if (problem.source) {
    const std::vector<Point> places = source_places(discretization, times);
    watch(problem.source, places);
    end = places.empty() ? problem.end_time : end;
  }
  return end;
}

} // namespace kerf
