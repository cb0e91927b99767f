#include "stepping/inputs.hpp"

#include "numerics/sorted.hpp"
#include "stabilize/voices.hpp"

#include <fmt/format.h>

#include <numeric>

namespace kerf {

namespace {

/// Water waves have the discharge for their unknown.
double flow_per_velocity(const Discretization& discretization, CellId cell) {
  const auto* water = std::get_if<WaterWaves>(&discretization.problem.equation);
  return water != nullptr ? std::pow(discretization.media.of(cell)->constants()->wave_speed(), 2) /
                                water->gravity
                          : 1;
}

Matrix to_working_at(const Discretization& discretization, const Input& input) {
  const Variables variables = discretization.media.of(input.cell)->variables;
  const auto* boundary = std::get_if<BoundaryId>(&input.origin);
  if (boundary == nullptr) {
    return variables.source_to_working;
  }
  const Boundary& condition = discretization.media.conditions()[*boundary];
  Matrix scaling = variables.to_working;
  if (condition.absorbing && !discretization.reach.holds(input.point)) {
    scaling.setZero();
  } else if (condition.drive == Boundary::Drive::velocity) {
    scaling(0, 0) = scaling(1, 1) * flow_per_velocity(discretization, input.cell);
  }
  return scaling;
}

using FineBoundaries = std::map<BoundaryId, std::map<CellId, FineData>>;

FineBoundaries fine_boundaries(const Share& share) {
  std::map<BoundaryId, std::vector<CellId>> fed;
  for (const Input& input : share.inputs) {
    if (const auto* boundary = std::get_if<BoundaryId>(&input.origin)) {
      fed[*boundary].push_back(input.cell);
    }
  }
  FineBoundaries all;
  for (auto& [boundary, cells] : fed) {
    sort_and_thin(cells);
    const Boundary& condition = share.discretization.media.conditions()[boundary];
    all[boundary] = condition.data && !condition.absorbing
                        ? fine_data(share.discretization, boundary, cells)
                        : std::map<CellId, FineData>();
  }
  return all;
}

const FineData* fine_data_of(const FineBoundaries& all, const Input& input) {
  const auto* boundary = std::get_if<BoundaryId>(&input.origin);
  return boundary != nullptr && all.at(*boundary).contains(input.cell)
             ? &all.at(*boundary).at(input.cell)
             : nullptr;
}

} // namespace

Inputs::Inputs(const Share& share, const RungeKutta& method, const Threads& threads)
    : method_(method), threads_(threads), dt_(share.discretization.time.dt),
      count_(std::ssize(share.inputs) * share.discretization.components()),
      values_(share.band.scaling.on_input_rates.nonZeros() > 0 ? 2 * count_ : count_, 0) {
  const Discretization& discretization = share.discretization;
  constexpr std::size_t most_in_group = 128;
  const FineBoundaries fine_ones = fine_boundaries(share);
  std::map<std::pair<decltype(Input::origin), const FineData*>, std::size_t> filling;
  for (Eigen::Index index = 0; const Input& input : share.inputs) {
    if (const auto* boundary = std::get_if<BoundaryId>(&input.origin);
        boundary != nullptr && !discretization.media.boundaries(input.cell)[*boundary].data) {
      ++index; // only a layer fills it
      continue;
    }
    const FineData* fine = fine_data_of(fine_ones, input);
    auto [open, is_new] = filling.try_emplace({input.origin, fine});
    if (is_new || groups_[open->second].inputs.size() == most_in_group) {
      open->second = groups_.size();
      groups_.push_back(group_for(discretization, input));
    }
    Group& group = groups_[open->second];
    group.to_working.push_back(to_working_at(discretization, input));
    group.inputs.push_back(index++);
    if (fine == nullptr) {
      group.points.push_back(input.point);
      continue;
    }
    group.points = fine->points();
    group.from_points.conservativeResize(std::ssize(group.points), std::ssize(group.inputs));
    group.from_points.rightCols(1) = fine->weights_at(input.point);
  }
}

void Inputs::Group::evaluate(double time, Matrix& values) const {
  field.evaluate(points, time, values);
  if (from_points.size() > 0) {
    values = values * from_points;
  }
}

Inputs::Group Inputs::group_for(const Discretization& discretization, const Input& input) {
  if (const auto* boundary = std::get_if<BoundaryId>(&input.origin)) {
    const std::string& name = discretization.mesh.name(*boundary);
    const Boundary& side = discretization.media.boundaries(input.cell)[*boundary];
    if (side.absorbing) {
      return {{side.data, ProblemError::Part::incident, "the incident wave"}, {.boundary = 1}};
    }
    // A wall that moves works against whatever pressure there is, as a source does.
    const double push =
        6 * (discretization.scheme.degree + 1) * discretization.time.wave_speed *
        std::sqrt(discretization.mesh.boundary_length(*boundary) / discretization.mesh.grid().h());
    return {{side.data, ProblemError::Part::boundary,
             fmt::format("the data on boundary '{}'", name), name},
            {.boundary = 1, .push = side.reflection ? push : 0}};
  }
  if (std::holds_alternative<std::monostate>(input.origin)) {
    return {{discretization.problem.source, ProblemError::Part::source, "the source"}};
  }
  const std::size_t source = std::get<std::size_t>(input.origin);
  const auto field = [&signal = discretization.problem.point_sources[source].signal](
                         Point /*point*/, double time, std::span<double> values) {
    signal(time, values);
  };
  const Voice voice =
      voices(discretization.space, discretization.hosts, discretization.source_cells[source])
          .back();
  const Vector local = voice.axes.local({input.point, {}});
  const double area = discretization.mesh.area(voice.owner);
  return {{field, ProblemError::Part::point_source, "a point source", source},
          {.inputs = 1 / area, .push = voice.values({&local, 1}).norm() / std::sqrt(area)}};
}

void Inputs::mix(const Group& group, std::span<const Matrix> samples, const Matrix& weights,
                 Eigen::Index row, Eigen::Index level) {
  const Eigen::Index components = group.to_working.front().rows();
  for (Eigen::Index point = 0; const Eigen::Index input : group.inputs) {
    for (Eigen::Index a = 0; a < components; ++a) {
      std::array<double, max_degree + 1> working{};
      for (Eigen::Index b = 0; b < components; ++b) {
        const double scale = group.to_working[point](a, b);
        for (std::size_t k = 0; scale != 0 && k < samples.size(); ++k) {
          working[k] += scale * samples[k](b, point);
        }
      }
      for (Eigen::Index stage = 0; stage < weights.rows(); ++stage) {
        values_(row + input * components + a, level + stage) = std::inner_product(
            weights.row(stage).begin(), weights.row(stage).end(), working.begin(), 0.0);
      }
    }
    ++point;
  }
}

DataSizes Inputs::sample(const Group& group, std::span<const double> times) {
  const Eigen::Index components = group.to_working.front().rows();
  const int stages = method_.stages();
  std::vector<Matrix> samples(stages, Matrix(components, 0));
  DataSizes sizes;
  for (Eigen::Index step = 0; step + 1 < std::ssize(times); ++step) {
    for (int k = 0; k < stages; ++k) {
      // Slowed cells sum the data's derivative, so no jump may fall between two steps' samples.
      const double share = method_.sample_times(k);
      group.evaluate(share == 1 ? times[step + 1] : times[step] + share * dt_, samples[k]);
    }
    mix(group, samples, method_.data_weights, 0, step * stages);
    if (values_.rows() > count_) {
      mix(group, samples, method_.rate_weights / dt_, count_, step * stages);
    }
    double square = 0;
    for (int stage = 0; stage < stages; ++stage) {
      for (const Eigen::Index input : group.inputs) {
        square = std::max(square, values_.col(step * stages + stage)
                                      .segment(input * components, components)
                                      .squaredNorm());
      }
    }
    sizes.boundary = std::max(sizes.boundary, group.weights.boundary * square);
    sizes.inputs =
        std::max(sizes.inputs, (group.weights.boundary + group.weights.inputs * times[step + 1]) *
                                   std::sqrt(square));
    sizes.push += group.weights.push * dt_ * std::sqrt(square);
  }
  return sizes;
}

Column Inputs::now(double time) const {
  Column values = Column::Zero(count_);
  for (const Group& group : groups_) {
    Matrix samples(group.to_working.front().rows(), 0);
    group.evaluate(time, samples);
    for (Eigen::Index point = 0; const Eigen::Index input : group.inputs) {
      values.segment(input * samples.rows(), samples.rows()) =
          group.to_working[point] * samples.col(point);
      ++point;
    }
  }
  return values;
}

DataSizes Inputs::sample(std::span<const double> times) {
  if (const Eigen::Index levels = has_fields() ? (std::ssize(times) - 1) * method_.stages() : 1;
      levels > values_.cols()) {
    values_.setZero(values_.rows(), levels);
  }
  std::vector<DataSizes> sizes(groups_.size() + 1);
  constexpr Eigen::Index worth_threads = 256;
  const std::size_t chunk = values_.rows() < worth_threads ? sizes.size() : 1;
  threads_.for_chunks(groups_.size(), chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) {
      sizes[index] = sample(groups_[index], times);
    }
  });
  DataSizes all;
  for (const DataSizes& one : sizes) {
    all = {std::max(all.inputs, one.inputs), 0, std::max(all.boundary, one.boundary),
           all.push + one.push};
  }
  return all;
}

} // namespace kerf
