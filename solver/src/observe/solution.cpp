#include "observe/solution.hpp"

#include "numerics/together.hpp"
#include "space/fine_rules.hpp"

#include <algorithm>
#include <limits>
#include <mutex>
#include <numeric>

namespace kerf {
namespace {

constexpr std::size_t stretches_per_chunk = 16;

/// Calls `work(stretch, result)` with one partial result per chunk of stretches. Combining them in
/// order gives the same sums on any number of threads.
template <class Part, class Work>
std::vector<Part> by_chunks(const Layout& layout, const Threads& threads, const Part& empty,
                            const Work& work) {
  const auto stretches = layout.own_stretches();
  std::vector<Part> sums(chunk_count(stretches.size(), stretches_per_chunk), empty);
  threads.for_chunks(stretches.size(), stretches_per_chunk,
                     [&](std::size_t begin, std::size_t end) {
                       Part part = empty;
                       for (const Stretch& stretch : stretches.subspan(begin, end - begin)) {
                         work(stretch, part);
                       }
                       sums[begin / stretches_per_chunk] = std::move(part);
                     });
  return sums;
}

} // namespace

Solution::Solution(const Share& share, const Threads& threads, const Communicator& ranks)
    : discretization_(share.discretization), layout_(share.layout),
      properties_(share.zones.properties()), blocks_(share.blocks), threads_(threads),
      ranks_(ranks), address_(layout_.addressing()) {
  for (const CellId cell : discretization_.hosts.cells_with_added_mass()) {
    if (layout_.own().contains(cell)) {
      weighted_cells_.emplace_back(cell, layout_.slot(cell));
    }
  }
}

Solution::Coefficients Solution::coefficients(const double* state, std::size_t slot) const {
  return {state + address_(slot), discretization_.space.modes(), discretization_.components(),
          Eigen::InnerStride<>(static_cast<Eigen::Index>(address_.plane_stride))};
}

void Solution::evaluate(const double* state, CellId cell, const Modes& modes,
                        std::span<double> values) const {
  const Coefficients cell_coefficients = coefficients(state, layout_.slot(cell));
  Eigen::Map<Column> result(values.data(), discretization_.components());
  result.setZero();
  const Matrix& from_working = properties_.variables(cell).from_working;
  for (Eigen::Index b = 0; b < result.size(); ++b) {
    result += from_working.col(b) * cell_coefficients.col(b).dot(modes);
  }
}

double Solution::project(const NamedField& field, double* state) const {
  const Eigen::Index components = discretization_.components();
  const auto set_cell = [&](CellId cell, std::size_t slot, const CellSamples& samples,
                            Eigen::Ref<Matrix> values) {
    thread_local Column first;
    thread_local Matrix projected;
    thread_local Matrix working;
    // Taking one value off first makes the higher modes of a constant exactly zero.
    first = values.col(0);
    values.colwise() -= first;
    projected.noalias() = samples.projection.lazyProduct(values.transpose());
    projected.row(0) += first.transpose();
    working.noalias() = projected.lazyProduct(properties_.variables(cell).to_working.transpose());
    for (Eigen::Index plane = 0; plane < working.size(); ++plane) {
      state[address_(slot, plane)] = working(plane);
    }
    return largest_entry(working);
  };
  const Sampler sampler(discretization_.space);
  auto sizes = by_chunks(layout_, threads_, 0.0, [&](const Stretch& stretch, double& largest) {
    Matrix values(components, 0);
    sampler.for_each_batch(stretch.cells(), [&](const Batch& batch) {
      field.evaluate(batch.points, 0, values);
      for (std::size_t k = 0; k < batch.count; ++k) {
        largest = std::max(largest, set_cell(stretch.first + batch.offset + k,
                                             stretch.slot + batch.offset + k, batch.samples,
                                             batch.of_cell(values, k)));
      }
    });
  });
  sizes.push_back(0);
  std::mutex noting;
  const CellRange all{CellId(0), CellId(discretization_.mesh.cell_count())};
  for_each_fine_rule(discretization_.space, profile_of(field.field, components, {0}), {&all, 1},
                     layout_.own(), threads_, [&](CellId cell, const CellSamples& samples) {
                       Matrix values(components, 0);
                       field.evaluate(samples.points, 0, values);
                       const double size = set_cell(cell, layout_.slot(cell), samples, values);
                       const std::scoped_lock lock(noting);
                       sizes.back() = std::max(sizes.back(), size);
                     });
  return std::ranges::max(sizes);
}

Errors Solution::own_errors(const double* state, double time) const {
  const NamedField exact{discretization_.problem.exact, ProblemError::Part::exact,
                         "the exact solution"};
  const Sampler sampler(discretization_.space);
  const std::vector<double> zeros(discretization_.components());
  Errors total{zeros, zeros, zeros};
  const auto add_stretch = [&](const Stretch& stretch, Errors& part) {
    Matrix values(discretization_.components(), 0);
    Matrix user;
    sampler.for_each_batch(stretch.cells(), [&](const Batch& batch) {
      const double area = discretization_.mesh.area(stretch.first + batch.offset);
      const CellSamples& samples = batch.samples;
      exact.evaluate(batch.points, time, values);
      for (std::size_t cell = 0; cell < batch.count; ++cell) {
        auto difference = batch.of_cell(values, cell);
        user.noalias() =
            properties_.variables(stretch.first + batch.offset + cell)
                .from_working.lazyProduct(
                    coefficients(state, stretch.slot + batch.offset + cell).transpose());
        difference.noalias() -= user.lazyProduct(samples.values.transpose());
        for (Eigen::Index a = 0; a < difference.rows(); ++a) {
          for (Eigen::Index k = 0; k < difference.cols(); ++k) {
            const double size = std::abs(difference(a, k));
            part.l1[a] += area * samples.weights(k) * size;
            part.l2[a] += area * samples.weights(k) * size * size;
            part.linf[a] = std::max(part.linf[a], size);
          }
        }
      }
    });
  };
  for (const Errors& part : by_chunks(layout_, threads_, total, add_stretch)) {
    for (std::size_t a = 0; a < zeros.size(); ++a) {
      total.l1[a] += part.l1[a];
      total.l2[a] += part.l2[a];
      total.linf[a] = std::max(total.linf[a], part.linf[a]);
    }
  }
  return total;
}

double Solution::penalty_energy(const double* state, CellId cell, std::size_t slot) const {
  const Guest* guest = discretization_.hosts.guest(cell);
  if (guest == nullptr) {
    return discretization_.hosts.inertia(cell) *
           coefficients(state, slot).bottomRows(discretization_.scheme.degree + 1).squaredNorm();
  }
  const Coefficients host = coefficients(state, layout_.slot(guest->host));
  return guest->penalty() *
         (coefficients(state, slot) - guest->continuation.lazyProduct(host)).squaredNorm();
}

template <class Visit>
void Solution::for_each_row(const Stretch& stretch, std::size_t most, const Visit& visit) const {
  const std::size_t adjacent = discretization_.scheme.degree == 0 ? longest_stretch : block_width;
  for (std::size_t offset = 0; offset < stretch.count;) {
    const std::size_t slot = stretch.slot + offset;
    const std::size_t count =
        stretch.whole ? std::min({stretch.count - offset, adjacent - slot % adjacent, most}) : 1;
    visit(stretch.first + offset, slot, static_cast<Eigen::Index>(count));
    offset += count;
  }
}

double Solution::own_energy(const double* state) const {
  const auto parts = by_chunks(layout_, threads_, 0.0, [&](const Stretch& stretch, double& part) {
    const double whole = discretization_.mesh.area(stretch.first);
    for_each_row(stretch, longest_stretch, [&](CellId cell, std::size_t slot, Eigen::Index count) {
      const double area =
          stretch.whole ? whole : discretization_.hosts.heavy_area(discretization_.mesh, cell);
      for (Eigen::Index index = 0; index < discretization_.cell_size(); ++index) {
        part +=
            area / 2 * Eigen::Map<const Column>(state + address_(slot, index), count).squaredNorm();
      }
    });
  });
  double penalty = 0;
  for (const auto& [cell, slot] : weighted_cells_) {
    penalty += discretization_.mesh.area(cell) / 2 * penalty_energy(state, cell, slot);
  }
  for (const Memories& kind : discretization_.memories) {
    const StateBlock& block = blocks_[kind.item(0).index()];
    for (std::size_t k = block.limits[ranks_.rank()]; k < block.limits[ranks_.rank() + 1]; ++k) {
      const Column& mass = kind.masses[k];
      penalty +=
          mass.dot(Eigen::Map<const Column>(state + block.place(k), mass.size()).cwiseAbs2()) / 2;
    }
  }
  return std::accumulate(parts.begin(), parts.end(), 0.0) + penalty;
}

Totals Solution::own_totals(const double* state) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const std::size_t components = discretization_.components();
  const std::vector<double> zeros(components);
  Totals total{std::vector(components, infinity), std::vector(components, -infinity), zeros, zeros,
               zeros};
  const auto add_stretch = [&](const Stretch& stretch, Totals& part) {
    const std::size_t alike = properties_.is_graded(stretch.first) ? 1 : longest_stretch;
    for_each_row(stretch, alike, [&](CellId cell, std::size_t slot, Eigen::Index count) {
      const double area = discretization_.hosts.heavy_area(discretization_.mesh, cell);
      const Variables& variables = properties_.variables(cell);
      Eigen::Matrix<double, Eigen::Dynamic, 1, 0, longest_stretch> means(count);
      const auto combine = [&](const auto& weights) {
        means.setZero();
        for (Eigen::Index b = 0; b < weights.size(); ++b) {
          if (weights(b) != 0) {
            means +=
                weights(b) * Eigen::Map<const Column>(
                                 state + address_(slot, b * discretization_.space.modes()), count);
          }
        }
      };
      for (Eigen::Index a = 0; a < discretization_.components(); ++a) {
        combine(variables.from_working.row(a));
        part.min[a] = std::min(part.min[a], means.minCoeff());
        part.max[a] = std::max(part.max[a], means.maxCoeff());
        if (discretization_.media.is_mixed()) {
          combine(variables.to_working.col(a));
        }
        part.mass[a] += area * means.sum();
        part.absolute_mass[a] += area * means.cwiseAbs().sum();
      }
    });
  };
  for (const Totals& part : by_chunks(layout_, threads_, total, add_stretch)) {
    for (std::size_t a = 0; a < components; ++a) {
      total.min[a] = std::min(total.min[a], part.min[a]);
      total.max[a] = std::max(total.max[a], part.max[a]);
      total.mass[a] += part.mass[a];
      total.absolute_mass[a] += part.absolute_mass[a];
    }
  }
  return total;
}

double Solution::energy(const double* state) const {
  double energy = own_energy(state);
  ranks_.sum({&energy, 1});
  return energy;
}

// Neither std::max nor MPI's maximum keeps a NaN, but a sum does.

Errors Solution::errors(const double* state, double time) const {
  Errors errors = make_together(ranks_, [&] { return own_errors(state, time); });
  ranks_.sum(errors.l1);
  ranks_.sum(errors.l2);
  ranks_.max(errors.linf);
  for (std::size_t a = 0; a < errors.l1.size(); ++a) {
    errors.l2[a] = std::sqrt(errors.l2[a]);
    errors.linf[a] = std::isnan(errors.l1[a]) ? errors.l1[a] : errors.linf[a];
  }
  return errors;
}

Totals Solution::totals(const double* state) const {
  Totals totals = own_totals(state);
  std::ranges::transform(totals.min, totals.min.begin(), std::negate());
  ranks_.max(totals.min);
  ranks_.max(totals.max);
  ranks_.sum(totals.mass);
  ranks_.sum(totals.absolute_mass);
  totals.energy = energy(state);
  for (std::size_t a = 0; a < totals.min.size(); ++a) {
    totals.min[a] = -totals.min[a];
    if (std::isnan(totals.absolute_mass[a])) {
      totals.min[a] = totals.max[a] = totals.absolute_mass[a];
    }
  }
  return totals;
}

} // namespace kerf
