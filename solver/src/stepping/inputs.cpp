#include "stepping/inputs.hpp"

#include <fmt/format.h>

namespace kerf {

Inputs::Inputs(const Discretization& discretization, std::span<const Input> inputs,
               const RungeKutta& method, const Threads& threads)
    : method_(method), threads_(threads), dt_(discretization.time.dt),
      values_(std::ssize(inputs) * discretization.components(), 0) {
  constexpr std::size_t most_in_group = 128;
  std::map<decltype(Input::origin), std::size_t> filling;
  for (Eigen::Index index = 0; const Input& input : inputs) {
    auto [open, is_new] = filling.try_emplace(input.origin);
    if (is_new || groups_[open->second].points.size() == most_in_group) {
      open->second = groups_.size();
      groups_.push_back(group_for(discretization, input));
    }
    groups_[open->second].points.push_back(input.point);
    groups_[open->second].inputs.push_back(index++);
  }
}

Inputs::Group Inputs::group_for(const Discretization& discretization, const Input& input) {
  const Variables& variables = discretization.media.variables();
  if (const auto* boundary = std::get_if<BoundaryId>(&input.origin)) {
    const std::string& name = discretization.mesh.name(*boundary);
    return {{discretization.media[ZoneId(0)].boundaries[*boundary].data,
             ProblemError::Part::boundary, fmt::format("the data on boundary '{}'", name), name},
            variables.to_working};
  }
  const std::size_t source = std::get<std::size_t>(input.origin);
  const auto field = [&signal = discretization.problem.point_sources[source].signal](
                         Point /*point*/, double time, std::span<double> values) {
    signal(time, values);
  };
  return {
      {field, ProblemError::Part::point_source, "a point source", source},
      variables.source_to_working,
      discretization.mesh.area(discretization.hosts.leader(discretization.source_cells[source]))};
}

double Inputs::sample(const Group& group, std::span<const double> times) {
  const Eigen::Index components = group.to_working.rows();
  const int stages = method_.stages();
  std::vector<Matrix> samples(stages, Matrix(components, 0));
  double largest = 0;
  for (Eigen::Index level = 0; const double time : times) {
    for (int k = 0; k < stages; ++k) {
      group.field.evaluate(group.points, time + method_.sample_times(k) * dt_, samples[k]);
    }
    const double weight = group.area ? (time + dt_) / *group.area : 1;
    for (int stage = 0; stage < stages; ++stage, ++level) {
      for (Eigen::Index point = 0; const Eigen::Index input : group.inputs) {
        for (Eigen::Index a = 0; a < components; ++a) {
          double sum = 0;
          for (int k = 0; k < stages; ++k) {
            for (Eigen::Index b = 0; b < components; ++b) {
              sum += method_.data_weights(stage, k) * group.to_working(a, b) * samples[k](b, point);
            }
          }
          values_(input * components + a, level) = sum;
          largest = std::max(largest, weight * std::abs(sum));
        }
        ++point;
      }
    }
  }
  return largest;
}

double Inputs::sample(std::span<const double> times) {
  values_.resize(values_.rows(), std::max(values_.cols(), std::ssize(times) * method_.stages()));
  std::vector<double> sizes(groups_.size() + 1);
  constexpr Eigen::Index worth_threads = 256;
  const std::size_t chunk = values_.rows() < worth_threads ? sizes.size() : 1;
  threads_.for_chunks(groups_.size(), chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) {
      sizes[index] = sample(groups_[index], times);
    }
  });
  return std::ranges::max(sizes);
}

} // namespace kerf
