#include "observe/content.hpp"

#include "media/boundaries.hpp"
#include "numerics/fields.hpp"

#include <fmt/format.h>

#include <numbers>

namespace kerf {
namespace {

constexpr std::size_t sample_count = 2048;

/// One column per place.
using Evaluate = std::function<Matrix(std::span<const Point>)>;

/// Points of [−½, ½)² that fill it evenly and fall in step with no period.
Vector scattered(std::size_t index) {
  const auto k = static_cast<double>(index + 1);
  return {std::remainder(k * 0.7548776662466927, 1), std::remainder(k * 0.5698402909980532, 1)};
}

/// ‖∂u‖ / ‖u − its mean‖ over 2π, from samples that lie about `gap` apart along the given axes.
/// If a few of them hold nearly everything, as of a narrow pulse, it looks closer there.
Vector mean_cycles(const Evaluate& evaluate, std::vector<Point> points, Vector gap, double extent,
                   const std::function<bool(Point)>& inside) {
  constexpr int closer_looks = 3;
  constexpr double enough_samples = 20;
  Matrix values = evaluate(points);
  const Column background = values.rowwise().mean();
  const auto squares = [&] {
    return Column((values.colwise() - background).colwise().squaredNorm());
  };
  for (int look = 0; look < closer_looks && squares().sum() < enough_samples * squares().maxCoeff();
       ++look) {
    Eigen::Index best = 0;
    squares().maxCoeff(&best);
    const Point centre = points[best];
    points = {centre};
    for (std::size_t k = 0; k < sample_count; ++k) {
      const Vector offset = 12 * scattered(k);
      if (const Point point = centre + Vector{offset.x * gap.x, offset.y * gap.y}; inside(point)) {
        points.push_back(point);
      }
    }
    gap = 12 / std::pow(sample_count, gap.y > 0 ? 0.5 : 1) * gap;
    values = evaluate(points);
  }
  Vector slopes;
  for (const Vector step : {Vector{1e-5 * gap.x, 0}, Vector{0, 1e-5 * gap.y}}) {
    const auto change = [&](double side) -> Column {
      std::vector<Point> moved = points;
      std::ranges::transform(points, moved.begin(),
                             [&](Point point) { return point + side * step; });
      return (evaluate(moved) - values).colwise().squaredNorm();
    };
    (step.x > 0 ? slopes.x : slopes.y) +=
        norm(step) > 0 ? change(1).cwiseMin(change(-1)).sum() / dot(step, step) : 0;
  }
  const auto cycles = [&](double size) {
    return 1 / (2 * std::numbers::pi) *
           Vector{std::sqrt(slopes.x / size), std::sqrt(slopes.y / size)};
  };
  // The mean of less than a wave or two is a part of the wave.
  const bool is_offset = squares().sum() > 1e-20 * values.squaredNorm() &&
                         norm(cycles(squares().sum())) * extent > 2.5;
  return cycles(is_offset ? squares().sum() : values.squaredNorm());
}

class Surveyor {
public:
  Surveyor(const Mesh& mesh, double end_time) : mesh_(mesh), end_time_(end_time) {
    for (std::size_t k = 0; k < sample_count; ++k) {
      const CellId cell(k * mesh.cell_count() / sample_count);
      const Vector offset = mesh.fraction(cell) == 1 ? 0.99 * scattered(k) : Vector{};
      inside_.push_back(mesh.centroid(cell) +
                        Vector{offset.x * mesh.spacing().x, offset.y * mesh.spacing().y});
    }
  }

  [[nodiscard]] std::span<const Point> points_inside() const { return inside_; }

  [[nodiscard]] Vector wavenumber(const Field& field, const Matrix& scaling) const {
    const double gap = std::sqrt(static_cast<double>(mesh_.cell_count()) / sample_count);
    return mean_cycles(
        [&](std::span<const Point> points) { return sample(field, scaling, points, 0); }, inside_,
        gap * mesh_.spacing(), norm(mesh_.grid().upper - mesh_.grid().lower) / 2,
        [this](Point point) { return mesh_.locate(point).has_value(); });
  }

  /// At the place where the field seems strongest. A ping at the start gets a look of its own.
  [[nodiscard]] double frequency(const Field& field, const Matrix& scaling,
                                 std::span<const Point> places) const {
    const auto times_until = [](double end) {
      std::vector<Point> times(sample_count);
      std::ranges::generate(times, [end, k = std::size_t{0}]() mutable {
        return Point{(0.5 + 0.9999 * scattered(k++).x) * end, 0};
      });
      return times;
    };
    Point place = places[places.size() / 2];
    double strongest = 0;
    double most_energy = 0;
    double window = end_time_;
    for (const double end : {end_time_, end_time_ / 300, end_time_ / 90'000}) {
      double energy = 0;
      for (std::size_t k = 0; const Point time : times_until(end)) {
        const auto one = places.subspan(k++ * places.size() / sample_count, 1);
        const double square = sample(field, scaling, one, time.x).squaredNorm();
        place = square > strongest ? one.front() : place;
        strongest = std::max(strongest, square);
        energy += square * end;
      }
      window = energy > most_energy / 2 ? end : window;
      most_energy = std::max(most_energy, energy);
    }
    const auto signal = [&](std::span<const Point> moments) {
      Matrix values(scaling.rows(), std::ssize(moments));
      for (Eigen::Index k = 0; k < values.cols(); ++k) {
        values.col(k) = sample(field, scaling, {&place, 1}, moments[k].x);
      }
      return values;
    };
    const double gap = window / sample_count;
    return mean_cycles(
               signal, times_until(window), {gap, 0}, window,
               [&](Point time) { return time.x > 1e-5 * gap && time.x < end_time_ - 1e-5 * gap; })
        .x;
  }

private:
  static Matrix sample(const Field& field, const Matrix& scaling, std::span<const Point> points,
                       double time) {
    Matrix values(scaling.cols(), 0);
    sample_field(field, points, time, values);
    return scaling * values;
  }

  const Mesh& mesh_;
  double end_time_;
  std::vector<Point> inside_;
};

} // namespace

std::vector<Demand> demands_of(const Mesh& mesh, const Problem& problem,
                               const Variables& variables) {
  constexpr std::size_t most_point_sources = 64;
  const Surveyor survey(mesh, problem.end_time);
  std::vector<Demand> demands;
  const auto add = [&]<class Figure>(std::string what, Figure Demand::* figure,
                                     const auto& measure) {
    try {
      Demand demand{std::move(what)};
      demand.*figure = measure();
      if (std::isfinite(demand.frequency + norm(demand.wavenumber))) {
        demands.push_back(std::move(demand));
      }
    } catch (const InputError&) { // undefined at a sample that the run may never ask for
      return;
    }
  };
  add("the initial state", &Demand::wavenumber, [&] {
    return survey.wavenumber(problem.initial ? problem.initial : problem.exact,
                             variables.to_working);
  });
  if (problem.source) {
    add("the source", &Demand::frequency, [&] {
      return survey.frequency(problem.source, variables.source_to_working, survey.points_inside());
    });
  }
  const std::size_t count = problem.point_sources.size();
  for (std::size_t k = 0; k < count; k += 1 + count / most_point_sources) {
    const PointSource& source = problem.point_sources[k];
    const Field field = [&](Point /*point*/, double time, std::span<double> f) {
      source.signal(time, f);
    };
    add(fmt::format("the point source at ({:.6g}, {:.6g})", source.position.x, source.position.y),
        &Demand::frequency, [&] {
          return survey.frequency(field, variables.source_to_working, {&source.position, 1});
        });
  }
  const Boundaries boundaries(mesh, problem, Matrix::Identity(1, 1));
  std::map<BoundaryId, std::vector<Point>> places;
  for (const Face& face :
       faces_on(mesh, [&](BoundaryId id) { return bool(boundaries[id].data); })) {
    places[*face.boundary].push_back(face.midpoint());
  }
  for (const auto& entry : places) {
    add(boundaries[entry.first].absorbing
            ? "the incident wave"
            : fmt::format("the data on boundary '{}'", mesh.name(entry.first)),
        &Demand::frequency, [&] {
          return survey.frequency(boundaries[entry.first].data, variables.to_working, entry.second);
        });
  }
  return demands;
}

} // namespace kerf
