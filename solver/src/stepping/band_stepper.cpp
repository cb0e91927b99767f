#include "stepping/band_stepper.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

constexpr std::size_t coefficients_per_chunk = 1024;
constexpr std::size_t clusters_per_chunk = 256;
constexpr std::size_t panels_per_chunk = 32;

} // namespace

BandStepper::BandStepper(const Share& share, const Threads& threads)
    : band_(share.band), threads_(threads), components_(share.discretization.components()),
      modes_(share.discretization.space.modes()),
      items_per_chunk_(chunk_count(coefficients_per_chunk, components_ * modes_)),
      input_count_(share.inputs.size() * components_), values_(band_.reads.length()),
      residuals_(band_.rows.length()), deltas_(band_.passing.cols() + band_.scaling.size()),
      work_(band_.scaling.size()), rates_(residuals_.size()) {
  const auto place = [&](const Item& item, bool own_only) -> Place {
    const StateBlock& block = share.blocks[item.index()];
    const std::size_t number = number_of(item);
    const CellId cell = share.discretization.seat(item);
    if (own_only && !share.layout.own().contains(cell)) {
      return {};
    }
    return {block.place(number), block.stride, block.width, cell};
  };
  for (const Item& item : band_.reads.items) {
    read_places_.push_back(place(item, false));
  }
  for (const Item& item : band_.rows.items) {
    row_places_.push_back(place(item, true));
  }
}

void BandStepper::gather(const double* state) {
  threads_.for_chunks(read_places_.size(), 4 * items_per_chunk_,
                      [&](std::size_t begin, std::size_t end) {
                        for (std::size_t item = begin; item < end; ++item) {
                          const auto [first, stride, count, cell] = read_places_[item];
                          double* values = &values_[band_.reads.starts[item]];
                          for (std::size_t k = 0; k < count; ++k) {
                            values[k] = state[first + k * stride];
                          }
                        }
                      });
}

void BandStepper::multiply_rows(const double* inputs, std::size_t begin, std::size_t end) {
  const std::vector<std::size_t>& starts = band_.rows.starts;
  band_.upwind.multiply(starts[begin] / modes_, starts[end] / modes_, values_.data(),
                        residuals_.data());
  add_rows_times(band_.load, starts[begin], starts[end], inputs, residuals_.data());
}

void BandStepper::find_residuals(const double* state, const double* inputs) {
  gather(state);
  threads_.for_chunks(
      row_places_.size(), items_per_chunk_,
      [&](std::size_t begin, std::size_t end) { multiply_rows(inputs, begin, end); });
}

void BandStepper::solve_clusters() {
  threads_.for_chunks(band_.clusters.count(), clusters_per_chunk,
                      [&](std::size_t begin, std::size_t end) {
                        band_.clusters.solve(begin, end, residuals_.data(), deltas_.data());
                      });
}

void BandStepper::measure_fast_rows(double relaxation) {
  const MassScaling& scaling = band_.scaling;
  threads_.for_chunks(
      scaling.reach.size(), 8 * panels_per_chunk, [&](std::size_t begin, std::size_t end) {
        for (const auto [from, to] : std::span(scaling.reach).subspan(begin, end - begin)) {
          band_.gain.multiply(from / modes_, to / modes_, residuals_.data(), rates_.data());
        }
      });
  threads_.for_chunks(
      scaling.rows.count(), panels_per_chunk, [&](std::size_t begin, std::size_t end) {
        for (std::size_t panel = begin; panel < end; ++panel) {
          scaling.rows.add_product(panel, 1, rates_.data(), deltas_.data());
          scaling.weights.add_product(panel, relaxation, residuals_.data(), deltas_.data());
        }
      });
}

void BandStepper::weigh_residuals() {
  std::ranges::fill(deltas_, 0);
  for (std::size_t panel = 0; panel < band_.scaling.weights.count(); ++panel) {
    band_.scaling.weights.add_product(panel, 1, residuals_.data(), deltas_.data());
  }
}

// No two parts read the same unknown, so they can write to it side by side.
void BandStepper::hold_back() {
  const MassScaling& scaling = band_.scaling;
  const std::size_t parts = scaling.system.parts();
  const std::size_t chunk = chunk_count(panels_per_chunk * parts + 1, scaling.rows.count() + 1);
  threads_.for_chunks(parts, chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t part = begin; part < end; ++part) {
      scaling.system.solve(part, deltas_.data(), work_.data());
      for (const std::size_t panel : scaling.system.blocks_of(part)) {
        scaling.rows.add_transposed(panel, -1, deltas_.data(), residuals_.data());
      }
    }
  });
}

Peak BandStepper::finish_rows(const Stage& stage, std::size_t begin, std::size_t end) {
  const std::vector<std::size_t>& starts = band_.rows.starts;
  add_rows_times(band_.passing, starts[begin], starts[end], deltas_.data(), residuals_.data());
  band_.gain.multiply(starts[begin] / modes_, starts[end] / modes_, residuals_.data(),
                      rates_.data());
  Peak peak;
  for (std::size_t item = begin; item < end; ++item) {
    const auto [first, stride, count, cell] = row_places_[item];
    const double* rates = &rates_[starts[item]];
    const Stage local = stage; // so that no store can change it
    double largest = 0;
    double sum = 0; // which keeps a NaN
    for (std::size_t k = 0, at = first; k < count; ++k, at += stride) {
      const double value = local.out[at] = local.base[at] + local.factor * rates[k];
      largest = std::max(largest, std::abs(value));
      sum += value;
    }
    if (const double size = std::isnan(sum) ? std::numeric_limits<double>::infinity() : largest;
        size > peak.size) {
      peak = {size, cell};
    }
  }
  return peak;
}

Peak BandStepper::finish(const Stage& stage,
                         const std::function<void(std::size_t, std::size_t)>& before) {
  const std::size_t groups = band_.group_starts.size() - 1;
  std::vector<Peak> peaks(chunk_count(groups, items_per_chunk_) + 1);
  threads_.for_chunks(groups, items_per_chunk_, [&](std::size_t begin, std::size_t end) {
    if (before) {
      before(band_.group_starts[begin], band_.group_starts[end]);
    }
    peaks[begin / items_per_chunk_] =
        finish_rows(stage, band_.group_starts[begin], band_.group_starts[end]);
  });
  return std::ranges::max(peaks, {}, &Peak::size);
}

Peak BandStepper::apply(const Stage& stage, const double* inputs) {
  if (deltas_.empty()) { // no group waits for another
    gather(stage.in);
    return finish(stage,
                  [&](std::size_t begin, std::size_t end) { multiply_rows(inputs, begin, end); });
  }
  find_residuals(stage.in, inputs);
  std::ranges::fill(deltas_, 0);
  if (const MassScaling& scaling = band_.scaling; scaling.size() > 0) {
    add_rows_times(scaling.on_inputs, 0, scaling.size(), inputs, deltas_.data());
    add_rows_times(scaling.on_input_rates, 0, scaling.size(), inputs + input_count_,
                   deltas_.data());
    measure_fast_rows(scaling.relaxation);
    hold_back();
  } else {
    solve_clusters();
  }
  return finish(stage);
}

// u − F(F u), where F is the share of the mass that slowing has added.
Column BandStepper::settle(double* state, const double* inputs) {
  find_residuals(state, inputs);
  weigh_residuals();
  std::ranges::fill(residuals_, 0);
  hold_back();
  std::ranges::fill(deltas_, 0);
  measure_fast_rows(0);
  std::ranges::fill(residuals_, 0);
  hold_back();
  finish({state, state, state, -1});
  return -(band_.supply_from_deltas * Eigen::Map<Column>(deltas_.data(), std::ssize(deltas_)));
}

double BandStepper::slowed_energy(const double* state, const double* inputs) {
  find_residuals(state, inputs);
  weigh_residuals();
  double energy = 0;
  for (Eigen::Index row = 0; row < band_.scaling.compliance.size(); ++row) {
    const double value = band_.scaling.own[row] ? deltas_[row] : 0;
    energy += value * value / band_.scaling.compliance(row) / 2;
  }
  return energy;
}

Column BandStepper::supply(const double* inputs) const {
  Column supply(components_);
  for (Eigen::Index a = 0; a < supply.size(); ++a) {
    supply(a) = long_row_times(band_.supply_from_cells, a, values_.data()) +
                long_row_times(band_.supply_from_inputs, a, inputs) +
                long_row_times(band_.supply_from_deltas, a, deltas_.data());
  }
  return supply;
}

std::size_t BandStepper::bytes() const {
  return band_.bytes() +
         sizeof(double) * (values_.size() + 2 * rates_.size() + deltas_.size() + work_.size() +
                           5 * (row_places_.size() + read_places_.size()));
}

} // namespace kerf
