#include "space/data_course.hpp"

#include "media/placing.hpp"
#include "numerics/fields.hpp"

#include <kerf/solver/field_structure.hpp>

#include <algorithm>
#include <bit>
#include <numeric>

namespace kerf {

DataCourse::DataCourse(Field field, Eigen::Index components, std::vector<Facet> facets,
                       std::span<const double> weights)
    : field_(std::move(field)), components_(components), facets_(std::move(facets)),
      weights_up_to_(weights.size()), boxes_(2 * std::bit_ceil(facets_.size())) {
  std::partial_sum(weights.begin(), weights.end(), weights_up_to_.begin());
  const std::size_t leaves = boxes_.size() / 2;
  for (std::size_t k = 0; k < leaves; ++k) {
    boxes_[leaves + k] = facets_[std::min(k, facets_.size() - 1)].box();
  }
  for (std::size_t k = leaves - 1; k > 0; --k) {
    const Box a = boxes_[2 * k];
    const Box b = boxes_[2 * k + 1];
    boxes_[k] = {{std::min(a.lower.x, b.lower.x), std::min(a.lower.y, b.lower.y)},
                 {std::max(a.upper.x, b.upper.x), std::max(a.upper.y, b.upper.y)}};
  }
}

DataCourse DataCourse::in_cells(Field field, Eigen::Index components, const Mesh& mesh) {
  std::vector<Facet> facets;
  std::vector<double> weights;
  for (int row = 0; row < mesh.grid().cells[1]; ++row) {
    for (const Run& run : mesh.runs(row)) {
      const auto corner = [&](int i, int j) {
        return mesh.grid().lower - Point{} + Vector{i * mesh.spacing().x, j * mesh.spacing().y};
      };
      facets.push_back(Facet::rectangle(corner(run.begin, row), corner(run.end, row + 1)));
      weights.push_back(run.end - run.begin);
    }
  }
  for (const CellId cell : mesh.pieces()) {
    const Vector inside = point_inside(mesh, cell) - Point{};
    facets.push_back(Facet::line(inside, inside));
    weights.push_back(1);
  }
  return {std::move(field), components, std::move(facets), weights};
}

DataCourse DataCourse::on_faces(Field field, Eigen::Index components, std::span<const Face> faces) {
  std::vector<Facet> facets;
  std::vector<double> weights;
  for (const Face& face : faces) {
    facets.push_back(Facet::line(face.from.rounded - Point{}, face.to.rounded - Point{}));
    weights.push_back(face.length);
  }
  return {std::move(field), components, std::move(facets), weights};
}

DataCourse DataCourse::at_point(Field field, Eigen::Index components, Point point) {
  return {std::move(field),
          components,
          {Facet::line(point - Point{}, point - Point{})},
          std::array{1.0}};
}

Point DataCourse::scattered_place(std::size_t number) const {
  const auto share = [&](double step) {
    return std::fmod(step * static_cast<double>(number + 1), 1);
  };
  const auto found =
      std::ranges::lower_bound(weights_up_to_, share(0.8191725133961645) * weights_up_to_.back());
  return Point{} + facets_[found - weights_up_to_.begin()].at(share(0.6710436067037893),
                                                              share(0.5497004779019703));
}

double DataCourse::bound(const Box& box, double time) const {
  std::array<double, max_components> bounds{};
  const auto own = std::span(bounds).first(components_);
  structure_of(field_)->bound({box, time, time}, own);
  return std::ranges::max(own);
}

std::vector<Point> DataCourse::most_promising(double time) const {
  std::size_t node = 1;
  while (node < boxes_.size() / 2) {
    node = 2 * node + (bound(boxes_[2 * node + 1], time) > bound(boxes_[2 * node], time) ? 1 : 0);
  }
  const Facet& facet = facets_[std::min(node - boxes_.size() / 2, facets_.size() - 1)];
  const std::array lengths{norm(facet.at(1, 0) - facet.at(0, 0)),
                           norm(facet.at(0, 1) - facet.at(0, 0))};
  std::array corner{0.0, 0.0};
  std::array size{1.0, 1.0};
  const auto bound_from = [&](std::array<double, 2> low) {
    const Vector a = facet.at(low[0], low[1]);
    const Vector b = facet.at(low[0] + size[0], low[1] + size[1]);
    return bound(Facet::line(a, b).box(), time);
  };
  std::vector<Point> places;
  for (int halving = 0; halving < (facet.is_line ? 10 : 28); ++halving) {
    const std::size_t axis = size[1] * lengths[1] > size[0] * lengths[0] ? 1 : 0;
    size[axis] /= 2;
    std::array other = corner;
    other[axis] += size[axis];
    corner = bound_from(other) > bound_from(corner) ? other : corner;
    for (const double v : {-0.5, 0.5, 1.5}) { // a bound leads to the edge of a plateau
      for (const double u : {-0.5, 0.5, 1.5}) {
        places.push_back(Point{} + facet.at(std::clamp(corner[0] + u * size[0], 1e-4, 1 - 1e-4),
                                            std::clamp(corner[1] + v * size[1], 1e-4, 1 - 1e-4)));
      }
    }
  }
  return places;
}

std::vector<double> DataCourse::sizes(std::span<const double> times) const {
  constexpr double faint = 1e-6;
  const FieldStructure* structure = structure_of(field_);
  const bool has_bounds = structure != nullptr && structure->bound;
  // The first is where the field was last seen to be largest.
  std::vector<Point> places(facets_.size() == 1 && facets_[0].density() == 0 ? 1 : 64,
                            scattered_place(0));
  std::vector<double> found;
  Matrix values(components_, 0);
  double peak = 0;
  std::size_t number = 0;
  for (const double time : times) {
    std::generate(places.begin() + 1, places.end(), [&] { return scattered_place(++number); });
    double size = 0;
    const auto look_at = [&](std::span<const Point> some) {
      sample_field(field_, some, time, values);
      if (Eigen::Index best = 0; values.cwiseAbs().colwise().maxCoeff().maxCoeff(&best) > size) {
        size = values.col(best).cwiseAbs().maxCoeff();
        places.front() = some[best];
      }
    };
    const double most = has_bounds ? bound(boxes_[1], time) : HUGE_VAL;
    if (most > 1e-3 * faint * peak) {
      look_at(places);
    }
    if (has_bounds && size <= faint * peak && most > faint * peak) {
      look_at(most_promising(time));
    }
    peak = std::max(peak, found.emplace_back(size));
  }
  return found;
}

std::vector<double> DataCourse::strong_times(double end_time, std::int64_t steps) const {
  constexpr std::size_t most = 12;
  std::vector<double> times(std::clamp<std::int64_t>(steps, 0, 1024));
  for (double k = 0.5; double& time : times) { // pulses tend to come early
    time = end_time * std::pow(k++ / static_cast<double>(times.size()), 2);
  }
  std::vector<double> found;
  try {
    found = sizes(times);
  } catch (const std::exception&) { // the run will say so, if it gets there
    return {};
  }
  const double peak = found.empty() ? 0 : std::ranges::max(found);
  std::vector<double> strong;
  for (std::size_t k = 0; k < times.size(); ++k) {
    if (found[k] >= peak / 100) {
      strong.push_back(times[k]);
    }
  }
  std::vector<double> chosen(std::min(most, strong.size()));
  for (std::size_t k = 0; k < chosen.size(); ++k) {
    chosen[k] = strong[(2 * k + 1) * strong.size() / (2 * chosen.size())];
  }
  return chosen;
}

} // namespace kerf
