#include "stepping/inputs.hpp"

#include "stabilize/voices.hpp"

#include <fmt/format.h>

namespace kerf {

Inputs::Inputs(const Discretization& discretization, const BandOperator& band,
               const RungeKutta& method, const Threads& threads)
    : method_(method), threads_(threads), dt_(discretization.time.dt),
      count_(std::ssize(band.inputs) * discretization.components()),
      values_(band.fast.on_inputs.nonZeros() > 0 ? 2 * count_ : count_, 0) {
  constexpr std::size_t most_in_group = 128;
  std::map<decltype(Input::origin), std::size_t> filling;
  for (Eigen::Index index = 0; const Input& input : band.inputs) {
    auto [open, is_new] = filling.try_emplace(input.origin);
    if (is_new || groups_[open->second].points.size() == most_in_group) {
      open->second = groups_.size();
      groups_.push_back(group_for(discretization, input));
    }
    const Variables variables = discretization.media.of(input.cell)->variables;
    groups_[open->second].to_working.push_back(std::holds_alternative<BoundaryId>(input.origin)
                                                   ? variables.to_working
                                                   : variables.source_to_working);
    groups_[open->second].points.push_back(input.point);
    groups_[open->second].inputs.push_back(index++);
  }
}

Inputs::Group Inputs::group_for(const Discretization& discretization, const Input& input) {
  if (const auto* boundary = std::get_if<BoundaryId>(&input.origin)) {
    const std::string& name = discretization.mesh.name(*boundary);
    return {{discretization.media.boundaries(input.cell)[*boundary].data,
             ProblemError::Part::boundary, fmt::format("the data on boundary '{}'", name), name},
            {.boundary = 1}};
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
  for (Eigen::Index stage = 0; stage < weights.rows(); ++stage) {
    for (Eigen::Index point = 0; const Eigen::Index input : group.inputs) {
      for (Eigen::Index a = 0; a < components; ++a) {
        double sum = 0;
        for (Eigen::Index k = 0; k < weights.cols(); ++k) {
          for (Eigen::Index b = 0; b < components; ++b) {
            sum += weights(stage, k) * group.to_working[point](a, b) * samples[k](b, point);
          }
        }
        values_(row + input * components + a, level + stage) = sum;
      }
      ++point;
    }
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
      group.field.evaluate(group.points, share == 1 ? times[step + 1] : times[step] + share * dt_,
                           samples[k]);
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
  Column values(count_);
  for (const Group& group : groups_) {
    Matrix samples(group.to_working.front().rows(), 0);
    group.field.evaluate(group.points, time, samples);
    for (Eigen::Index point = 0; const Eigen::Index input : group.inputs) {
      values.segment(input * samples.rows(), samples.rows()) =
          group.to_working[point] * samples.col(point);
      ++point;
    }
  }
  return values;
}

DataSizes Inputs::sample(std::span<const double> times) {
  values_.resize(values_.rows(),
                 std::max(values_.cols(), (std::ssize(times) - 1) * method_.stages()));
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
