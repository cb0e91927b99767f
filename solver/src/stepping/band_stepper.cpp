#include "stepping/band_stepper.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

constexpr std::size_t coefficients_per_chunk = 1024;
constexpr std::size_t clusters_per_chunk = 256;

} // namespace

BandStepper::BandStepper(const Share& share, const Threads& threads)
    : band_(share.band), threads_(threads), components_(share.discretization.components()),
      cell_size_(share.discretization.cell_size()),
      plane_stride_(share.layout.addressing().plane_stride),
      cells_per_chunk_(chunk_count(coefficients_per_chunk, cell_size_)),
      values_(band_.read_cells.size() * cell_size_), residuals_(band_.load.rows()),
      deltas_(band_.passing.cols()), rates_(residuals_.size()) {
  const Layout& layout = share.layout;
  const auto place = [&](CellId cell) { return layout.addressing()(layout.slot(cell)); };
  std::ranges::transform(band_.read_cells, std::back_inserter(read_places_), place);
  for (const CellId cell : band_.row_cells) {
    row_places_.push_back(layout.own().contains(cell) ? std::optional(place(cell)) : std::nullopt);
  }
}

void BandStepper::gather(const double* state, std::size_t begin, std::size_t end) {
  for (std::size_t cell = begin; cell < end; ++cell) {
    for (std::size_t plane = 0; plane < cell_size_; ++plane) {
      values_[cell * cell_size_ + plane] = state[read_places_[cell] + plane * plane_stride_];
    }
  }
}

Peak BandStepper::finish_rows(const Stage& stage, std::size_t begin, std::size_t end) {
  add_rows_times(band_.passing, begin * cell_size_, end * cell_size_, deltas_.data(),
                 residuals_.data());
  band_.gain.multiply(begin * components_, end * components_, residuals_.data(), rates_.data());
  Peak peak;
  for (std::size_t cell = begin; cell < end; ++cell) {
    const std::optional<std::size_t> place = row_places_[cell];
    for (std::size_t plane = 0; place && plane < cell_size_; ++plane) {
      const std::size_t at = *place + plane * plane_stride_;
      const double value = stage.base[at] + stage.factor * rates_[cell * cell_size_ + plane];
      stage.out[at] = value;
      if (!(std::abs(value) <= peak.size)) {
        peak = {std::isnan(value) ? std::numeric_limits<double>::infinity() : std::abs(value),
                band_.row_cells[cell]};
      }
    }
  }
  return peak;
}

Peak BandStepper::apply(const Stage& stage, const double* inputs) {
  threads_.for_chunks(read_places_.size(), cells_per_chunk_,
                      [&](std::size_t begin, std::size_t end) { gather(stage.in, begin, end); });
  threads_.for_chunks(
      row_places_.size(), cells_per_chunk_, [&](std::size_t begin, std::size_t end) {
        band_.upwind.multiply(begin * components_, end * components_, values_.data(),
                              residuals_.data());
        add_rows_times(band_.load, begin * cell_size_, end * cell_size_, inputs, residuals_.data());
      });
  threads_.for_chunks(band_.clusters.count(), clusters_per_chunk,
                      [&](std::size_t begin, std::size_t end) {
                        band_.clusters.solve(begin, end, residuals_.data(), deltas_.data());
                      });
  const std::size_t groups = band_.group_starts.size() - 1;
  std::vector<Peak> peaks(chunk_count(groups, cells_per_chunk_) + 1);
  threads_.for_chunks(groups, cells_per_chunk_, [&](std::size_t begin, std::size_t end) {
    peaks[begin / cells_per_chunk_] =
        finish_rows(stage, band_.group_starts[begin], band_.group_starts[end]);
  });
  return std::ranges::max(peaks, {}, &Peak::size);
}

Column BandStepper::supply(const double* inputs) const {
  Column supply(components_);
  for (Eigen::Index a = 0; a < supply.size(); ++a) {
    supply(a) = row_times(band_.supply_from_cells, a, values_.data()) +
                row_times(band_.supply_from_inputs, a, inputs) +
                row_times(band_.supply_from_deltas, a, deltas_.data());
  }
  return supply;
}

std::size_t BandStepper::bytes() const {
  return band_.bytes() + sizeof(double) * (values_.size() + 2 * rates_.size() + deltas_.size() +
                                           3 * row_places_.size());
}

} // namespace kerf
