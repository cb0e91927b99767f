#include "media/averages.hpp"

#include "media/boundaries.hpp"
#include "media/placing.hpp"
#include "media/rough_cells.hpp"
#include "numerics/sorted.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>

namespace kerf {
namespace {

constexpr double jump_for_shape = 1.25;

Profile profile_of_property(const PropertyValue& value) {
  const auto of_points = [](const auto& function) {
    return profile_of(
        [function](Point point, double /*time*/, std::span<double> to) { to[0] = function(point); },
        1, {0});
  };
  if (const auto* raster = std::get_if<DataGrid>(&value)) {
    Profile profile = of_points(*raster);
    profile.detail = raster->pixel();
    return profile;
  }
  const auto& function = std::get<std::function<double(Point)>>(value);
  const auto* batch = function.target<BatchProperty>();
  return batch != nullptr ? profile_of(batch->field, 1, {0}) : of_points(function);
}

/// Whether values change in a way that no slope explains.
bool is_abrupt(const Eigen::ArrayXd& values, const CellRule& rule) {
  const UnitSquare square = UnitSquare::around(rule.points);
  Matrix plane(values.size(), 3);
  for (Eigen::Index k = 0; k < values.size(); ++k) {
    const auto [x, y] = square.map(rule.points[k]);
    plane.row(k) << 1, x, y;
  }
  const Column roots = rule.weights.cwiseSqrt();
  const Column rest = values.matrix() - plane * least_squares(roots.asDiagonal() * plane,
                                                              roots.cwiseProduct(values.matrix()));
  return rest.maxCoeff() - rest.minCoeff() > 0.8 * (values.maxCoeff() - values.minCoeff());
}

/// Finds the means of one matter's properties over cells.
class CellMeans {
public:
  CellMeans(const Mesh& mesh, const Matter& matter) : mesh_(mesh), matter_(matter) {
    for (const auto& [property, value] : matter.properties()) {
      if (const double* number = std::get_if<double>(&value)) {
        numbers_[property] = *number;
      } else {
        profiles_.emplace(property, profile_of_property(value));
      }
    }
  }

  [[nodiscard]] std::vector<CellId> rough_cells(std::span<const CellRange> among,
                                                const Threads& threads) const {
    std::vector<CellId> all;
    for (const Profile& profile : std::views::values(profiles_)) {
      std::ranges::copy(RoughCells(mesh_, among, profile, threads).cells, std::back_inserter(all));
    }
    sort_and_thin(all);
    return all;
  }

  struct Found {
    PropertyValues mean;
    Averages::Jump jump;
  };

  /// Nothing where the centre's values will do, or a property makes no sense in part of the cell.
  [[nodiscard]] std::optional<Found> on(CellId cell, std::size_t rough_cells) const {
    const Point centre = point_inside(mesh_, cell);
    const CellAxes axes{{centre, {}}};
    const Profile all = joined();
    Matrix values;
    try {
      all.at({&centre, 1}, values);
      const Column at_centre = values;
      const auto adapted = adapted_rule(all, scales(at_centre, cell), axes,
                                        facets_of(mesh_, cell, axes), rough_cells);
      if (!adapted || !adapted->is_rough) {
        return std::nullopt;
      }
      std::vector<Point> points(adapted->rule.points.size());
      std::ranges::transform(adapted->rule.points, points.begin(),
                             [&](Vector point) { return axes.global(point); });
      all.at(points, values);
      return means_of(values, adapted->rule, at_centre, cell);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

private:
  using Samples = std::map<Property, Eigen::ArrayXd>;

  [[nodiscard]] Profile joined() const {
    Profile all{std::ssize(profiles_), [this](std::span<const Point> points, Matrix& values) {
                  values.resize(std::ssize(profiles_), std::ssize(points));
                  Matrix own;
                  for (Eigen::Index row = 0; const Profile& one : std::views::values(profiles_)) {
                    one.at(points, own);
                    values.row(row++) = own;
                  }
                }};
    all.spread = [this](const Box& box) {
      Column spreads(profiles_.size());
      std::ranges::transform(
          std::views::values(profiles_), spreads.begin(),
          [&](const Profile& one) { return one.spread ? one.spread(box)(0) : 0; });
      return spreads;
    };
    for (const Profile& one : std::views::values(profiles_)) {
      if (one.detail && (!all.detail || norm(*one.detail) < norm(*all.detail))) {
        all.detail = one.detail;
      }
    }
    return all;
  }

  /// Damping may be zero at the centre. It matters beside the time that a wave takes across a cell.
  [[nodiscard]] Column scales(Column at_centre, CellId cell) const {
    if (profiles_.contains(Property::damping)) { // it is the last
      const auto system = matter_.system(point_inside(mesh_, cell));
      at_centre.tail(1).array() += 1e-3 * (system ? system->wave_speed() : 1) / mesh_.grid().h();
    }
    return at_centre;
  }

  [[nodiscard]] Eigen::ArrayXd speeds(const Samples& samples, Eigen::Index count) const {
    Eigen::ArrayXd all = Eigen::ArrayXd::Ones(count);
    PropertyValues values;
    for (Eigen::Index k = 0; matter_.named() && k < count; ++k) {
      for (const auto& [property, own] : samples) {
        values[property] = own(k);
      }
      all(k) = matter_.named()->speed(values);
    }
    return all;
  }

  [[nodiscard]] PropertyValues mean_of(const Samples& samples, const Column& weights,
                                       bool is_at_wall) const {
    using enum Property;
    const auto mean = [&](const Eigen::ArrayXd& values) { return weights.dot(values.matrix()); };
    PropertyValues means;
    for (const auto& [property, values] : samples) {
      means[property] = numbers_.contains(property) ? values(0) : mean(values);
      if (property == sound_speed || property == p_speed || property == s_speed) {
        const Eigen::ArrayXd& densities = samples.at(density);
        means[property] = 1 / std::sqrt(mean(densities) * mean(1 / (densities * values.square())));
      } else if (property == depth && !is_at_wall) { // at a shore, water runs along what is shallow
        means[property] = 1 / mean(1 / values);
      }
    }
    if (profiles_.contains(damping) && matter_.named()) { // keeps the loss across the cell
      means[damping] = matter_.named()->speed(means) *
                       mean(samples.at(damping) / speeds(samples, weights.size()));
    }
    return means;
  }

  [[nodiscard]] std::optional<Found> means_of(const Matrix& values, const CellRule& rule,
                                              const Column& at_centre, CellId cell) const {
    constexpr double noticeable = 2e-3;
    constexpr double worth_a_warning = 0.01;
    const Column& weights = rule.weights;
    const bool is_at_wall = std::ranges::any_of(mesh_.faces(cell), [](const Face& face) {
      return face.boundary && face.boundary->value() >= box_sides;
    });
    Samples samples;
    for (const auto& [property, number] : numbers_) {
      samples[property].setConstant(weights.size(), number);
    }
    Averages::Jump jump{.place = mesh_.centroid(cell)};
    for (Eigen::Index row = 0; const Property property : std::views::keys(profiles_)) {
      const Eigen::ArrayXd& own = samples[property] = values.row(row++).transpose();
      const bool may_vanish = property == Property::damping;
      if (!own.allFinite() || own.minCoeff() < 0 || (own.minCoeff() == 0 && !may_vanish)) {
        return std::nullopt;
      }
      const bool is_shore = property == Property::depth && is_at_wall;
      if (!may_vanish && !is_shore && own.maxCoeff() > jump.ratio * own.minCoeff() &&
          is_abrupt(own, rule)) {
        jump = {own.maxCoeff() / own.minCoeff(), property, jump.place};
      }
    }
    const PropertyValues mean = mean_of(samples, weights, is_at_wall);
    double change = 0;
    for (Eigen::Index row = 0; const Property property : std::views::keys(profiles_)) {
      const double gap = std::abs(mean[property] - at_centre(row++));
      change = gap > change * mean[property] ? gap / mean[property] : change;
    }
    if (change * mesh_.fraction(cell) < worth_a_warning) { // as where a polygon misses its curve
      jump.ratio = 1;
    }
    const bool is_possible =
        !matter_.named() || matter_.named()->check == nullptr || !matter_.named()->check(mean);
    return change > noticeable && is_possible ? std::optional(Found{mean, jump}) : std::nullopt;
  }

  const Mesh& mesh_;
  const Matter& matter_;
  std::map<Property, double> numbers_;
  std::map<Property, Profile> profiles_;
};

} // namespace

void Averages::add(const Mesh& mesh, const Matter& matter, std::span<const CellRange> cells,
                   const Threads& threads) {
  constexpr std::size_t cells_per_task = 8;
  const CellMeans means(mesh, matter);
  const std::vector<CellId> rough = means.rough_cells(cells, threads);
  std::vector<std::optional<CellMeans::Found>> found(rough.size());
  threads.for_chunks(rough.size(), cells_per_task, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      found[k] = means.on(rough[k], rough.size());
    }
  });
  for (std::size_t k = 0; k < rough.size(); ++k) {
    if (const auto& own = found[k]) {
      means_.emplace(rough[k], own->mean);
      large_jumps_ += own->jump.ratio > jump_for_shape ? 1 : 0;
      largest_ = own->jump.ratio > largest_.ratio ? own->jump : largest_;
    }
  }
}

std::optional<std::string> Averages::warning() const {
  if (large_jumps_ == 0) {
    return std::nullopt;
  }
  return fmt::format(
      "the medium jumps inside {} cell{}; at ({:.6g}, {:.6g}), {} changes by a factor "
      "of {:.3g}. Such cells take a mean, which blurs the jump. Give it a shape with a "
      "material, such as one from a raster's threshold, or use a finer grid",
      large_jumps_, large_jumps_ == 1 ? "" : "s", largest_.place.x, largest_.place.y,
      name_of(largest_.property), largest_.ratio);
}

} // namespace kerf
