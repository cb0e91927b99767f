#include "solution.hpp"

#include <algorithm>
#include <limits>

namespace kerf {
namespace {

constexpr std::size_t stretches_per_chunk = 16;

/// Calls `work(stretch, part)` with one part per chunk of stretches. Combining the parts in order
/// gives the same sums on any number of threads.
template <class Part, class Work>
std::vector<Part> in_parts(const Layout& layout, const Threads& threads, const Part& empty,
                           const Work& work) {
  const auto stretches = layout.own_stretches();
  std::vector<Part> parts(chunk_count(stretches.size(), stretches_per_chunk), empty);
  threads.for_chunks(stretches.size(), stretches_per_chunk,
                     [&](std::size_t begin, std::size_t end) {
                       Part part = empty;
                       for (const Stretch& stretch : stretches.subspan(begin, end - begin)) {
                         work(stretch, part);
                       }
                       parts[begin / stretches_per_chunk] = std::move(part);
                     });
  return parts;
}

} // namespace

Solution::Solution(const Discretization& parts, const Layout& layout, const Threads& threads)
    : parts_(parts), layout_(layout), threads_(threads), address_(layout.addressing()) {
  for (const CellId cell : parts.hosts.cells_with_added_mass()) {
    if (layout.own().contains(cell)) {
      weighted_cells_.emplace_back(cell, layout.slot(cell));
    }
  }
}

Solution::Coefficients Solution::coefficients(const double* state, std::size_t slot) const {
  return {state + address_(slot), parts_.space.modes(), parts_.components(),
          Eigen::InnerStride<>(static_cast<Eigen::Index>(address_.plane_stride))};
}

void Solution::evaluate(const double* state, CellId cell, const Modes& modes,
                        std::span<double> values) const {
  const Coefficients cell_coefficients = coefficients(state, layout_.slot(cell));
  Eigen::Map<Column> result(values.data(), parts_.components());
  result.setZero();
  for (Eigen::Index b = 0; b < result.size(); ++b) {
    result += parts_.physics.system.from_working.col(b) * cell_coefficients.col(b).dot(modes);
  }
}

double Solution::project(const NamedField& field, double* state) const {
  const Sampler sampler(parts_.space);
  auto sizes = in_parts(layout_, threads_, 0.0, [&](const Stretch& stretch, double& largest) {
    Matrix values(parts_.components(), 0);
    Column first;
    Matrix projected;
    Matrix working;
    sampler.for_each_cell(stretch, [&](std::size_t offset, const CellSamples& samples) {
      field.evaluate(samples.points, 0, values);
      // Taking one value off first makes the higher modes of a constant exactly zero.
      first = values.col(0);
      values.colwise() -= first;
      projected.noalias() = samples.projection.lazyProduct(values.transpose());
      projected.row(0) += first.transpose();
      working.noalias() = projected.lazyProduct(parts_.physics.system.to_working.transpose());
      for (Eigen::Index plane = 0; plane < working.size(); ++plane) {
        state[address_(stretch.slot + offset, plane)] = working(plane);
        largest = std::max(largest, std::abs(working(plane)));
      }
    });
  });
  sizes.push_back(0);
  return std::ranges::max(sizes);
}

Errors Solution::errors(const double* state, double time) const {
  const NamedField exact{parts_.problem.exact, ProblemError::Part::exact, "the exact solution"};
  const Sampler sampler(parts_.space);
  const std::vector<double> zeros(parts_.components());
  Errors total{zeros, zeros, zeros};
  const auto add_stretch = [&](const Stretch& stretch, Errors& part) {
    Matrix difference(parts_.components(), 0);
    Matrix user;
    const double whole_area = parts_.mesh.area(stretch.first);
    sampler.for_each_cell(stretch, [&](std::size_t offset, const CellSamples& samples) {
      const double area = stretch.whole ? whole_area : parts_.mesh.area(stretch.first + offset);
      exact.evaluate(samples.points, time, difference);
      user.noalias() = parts_.physics.system.from_working.lazyProduct(
          coefficients(state, stretch.slot + offset).transpose());
      difference.noalias() -= user.lazyProduct(samples.values.transpose());
      for (Eigen::Index a = 0; a < difference.rows(); ++a) {
        for (Eigen::Index k = 0; k < difference.cols(); ++k) {
          const double size = std::abs(difference(a, k));
          part.l1[a] += area * samples.weights(k) * size;
          part.l2[a] += area * samples.weights(k) * size * size;
          part.linf[a] = std::max(part.linf[a], size);
        }
      }
    });
  };
  for (const Errors& part : in_parts(layout_, threads_, total, add_stretch)) {
    for (std::size_t a = 0; a < zeros.size(); ++a) {
      total.l1[a] += part.l1[a];
      total.l2[a] += part.l2[a];
      total.linf[a] = std::max(total.linf[a], part.linf[a]);
    }
  }
  return total;
}

double Solution::penalty_energy(const double* state, CellId cell, std::size_t slot) const {
  const Guest* guest = parts_.hosts.guest(cell);
  if (guest == nullptr) {
    return parts_.hosts.inertia(cell) *
           coefficients(state, slot).bottomRows(parts_.scheme.degree + 1).squaredNorm();
  }
  const Coefficients host = coefficients(state, layout_.slot(guest->host));
  return guest->penalty() *
         (coefficients(state, slot) - guest->continuation.lazyProduct(host)).squaredNorm();
}

Totals Solution::totals(const double* state) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const std::size_t components = parts_.components();
  const std::vector<double> zeros(components);
  Totals total{std::vector(components, infinity), std::vector(components, -infinity), zeros, zeros,
               zeros};
  double total_penalty = 0;
  // Cells of equal area that lie side by side in each plane.
  const auto add_cells = [&](std::size_t slot, std::size_t count, double area, Totals& part) {
    const auto plane = [&](Eigen::Index index) {
      return Eigen::Map<const Column>(state + address_(slot, index),
                                      static_cast<Eigen::Index>(count));
    };
    Eigen::Matrix<double, Eigen::Dynamic, 1, 0, longest_stretch> means(count);
    for (Eigen::Index a = 0; a < parts_.components(); ++a) {
      means.setZero();
      for (Eigen::Index b = 0; b < parts_.components(); ++b) {
        if (const double weight = parts_.physics.system.from_working(a, b); weight != 0) {
          means += weight * plane(b * parts_.space.modes());
        }
      }
      part.min[a] = std::min(part.min[a], means.minCoeff());
      part.max[a] = std::max(part.max[a], means.maxCoeff());
      part.mass[a] += area * means.sum();
      part.absolute_mass[a] += area * means.cwiseAbs().sum();
    }
    for (Eigen::Index index = 0; index < parts_.cell_size(); ++index) {
      part.energy += area / 2 * plane(index).squaredNorm();
    }
  };
  const auto add_stretch = [&](const Stretch& stretch, Totals& part) {
    const std::size_t adjacent = parts_.scheme.degree == 0 ? longest_stretch : block_width;
    for (std::size_t offset = 0; offset < stretch.count;) {
      const std::size_t slot = stretch.slot + offset;
      const std::size_t count =
          stretch.whole ? std::min(stretch.count - offset, adjacent - slot % adjacent) : 1;
      add_cells(slot, count, parts_.mesh.area(stretch.first + offset), part);
      offset += count;
    }
  };
  for (const auto& [cell, slot] : weighted_cells_) {
    total_penalty += parts_.mesh.area(cell) / 2 * penalty_energy(state, cell, slot);
  }
  for (const Totals& part : in_parts(layout_, threads_, total, add_stretch)) {
    for (std::size_t a = 0; a < components; ++a) {
      total.min[a] = std::min(total.min[a], part.min[a]);
      total.max[a] = std::max(total.max[a], part.max[a]);
      total.mass[a] += part.mass[a];
      total.absolute_mass[a] += part.absolute_mass[a];
    }
    total.energy += part.energy;
  }
  total.energy += total_penalty;
  return total;
}

} // namespace kerf
