#include "stepping/band_stepper.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace kerf {
namespace {

constexpr std::size_t coefficients_per_chunk = 1024;
constexpr std::size_t inputs_per_chunk = 128;
constexpr std::size_t clusters_per_chunk = 256;

[[noreturn]] void refuse_input(const Mesh& mesh, const Input& input, double time) {
  const std::string place = fmt::format("at ({}, {}), t = {}", input.point.x, input.point.y, time);
  if (const auto* boundary = std::get_if<BoundaryId>(&input.origin)) {
    const std::string& name = mesh.name(*boundary);
    throw ProblemError(ProblemError::Part::boundary,
                       fmt::format("the data on boundary '{}' is not finite {}", name, place),
                       name);
  }
  throw ProblemError(ProblemError::Part::point_source, "a point source is not finite " + place,
                     std::get<std::size_t>(input.origin));
}

} // namespace

BandStepper::BandStepper(const Discretization& parts, const Share& share, const RungeKutta& method,
                         const Threads& threads)
    : parts_(parts), band_(share.band), method_(method), threads_(threads),
      cell_size_(parts.cell_size()), plane_stride_(share.layout.addressing().plane_stride),
      cells_per_chunk_(chunk_count(coefficients_per_chunk, cell_size_)),
      values_(band_.read_cells.size() * cell_size_), residuals_(band_.load.rows()),
      deltas_(band_.passing.cols()), rates_(residuals_.size()),
      inputs_(Matrix::Zero(band_.load.cols(), method.stages())) {
  const Layout& layout = share.layout;
  const auto place = [&](CellId cell) { return layout.addressing()(layout.slot(cell)); };
  std::ranges::transform(band_.read_cells, std::back_inserter(read_places_), place);
  for (const CellId cell : band_.row_cells) {
    row_places_.push_back(layout.own().contains(cell) ? std::optional(place(cell)) : std::nullopt);
  }
}

double BandStepper::sample_input(std::size_t index, double time, Matrix& samples) {
  const Input& input = band_.inputs[index];
  const auto* boundary = std::get_if<BoundaryId>(&input.origin);
  const Eigen::Index components = samples.rows();
  for (Eigen::Index k = 0; k < samples.cols(); ++k) {
    const double when = time + method_.sample_times(k) * parts_.time.dt;
    const std::span<double> values(&samples(0, k), components);
    if (boundary != nullptr) {
      parts_.physics.boundaries[*boundary].data(input.point, when, values);
    } else {
      parts_.problem.point_sources[std::get<std::size_t>(input.origin)].signal(when, values);
    }
    if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
      refuse_input(parts_.mesh, input, when);
    }
  }

  const WorkingSystem& system = parts_.physics.system;
  const Matrix& to_working = boundary != nullptr ? system.to_working : system.source_to_working;
  double largest = 0;
  for (Eigen::Index a = 0; a < components; ++a) {
    for (Eigen::Index stage = 0; stage < samples.cols(); ++stage) {
      double sum = 0;
      for (Eigen::Index k = 0; k < samples.cols(); ++k) {
        for (Eigen::Index b = 0; b < components; ++b) {
          sum += method_.data_weights(stage, k) * to_working(a, b) * samples(b, k);
        }
      }
      inputs_(static_cast<Eigen::Index>(index) * components + a, stage) = sum;
      largest = std::max(largest, std::abs(sum));
    }
  }
  if (boundary != nullptr) {
    return largest;
  }
  const CellId cell = parts_.hosts.leader(parts_.source_cells[std::get<std::size_t>(input.origin)]);
  return largest * (time + parts_.time.dt) / parts_.mesh.area(cell);
}

double BandStepper::sample_inputs(double time) {
  std::vector<double> sizes(chunk_count(band_.inputs.size(), inputs_per_chunk) + 1);
  threads_.for_chunks(band_.inputs.size(), inputs_per_chunk,
                      [&](std::size_t begin, std::size_t end) {
                        Matrix samples = Matrix::Zero(parts_.components(), method_.stages());
                        double largest = 0;
                        for (std::size_t index = begin; index < end; ++index) {
                          largest = std::max(largest, sample_input(index, time, samples));
                        }
                        sizes[begin / inputs_per_chunk] = largest;
                      });
  return std::ranges::max(sizes);
}

void BandStepper::gather(const double* state, std::size_t begin, std::size_t end) {
  for (std::size_t cell = begin; cell < end; ++cell) {
    for (std::size_t plane = 0; plane < cell_size_; ++plane) {
      values_[cell * cell_size_ + plane] = state[read_places_[cell] + plane * plane_stride_];
    }
  }
}

Peak BandStepper::finish_rows(const Stage& stage, std::size_t begin, std::size_t end) {
  const std::size_t components = parts_.components();
  add_rows_times(band_.passing, begin * cell_size_, end * cell_size_, deltas_.data(),
                 residuals_.data());
  band_.gain.multiply(begin * components, end * components, residuals_.data(), rates_.data());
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

Peak BandStepper::apply(const Stage& stage, int stage_of_step) {
  const std::size_t components = parts_.components();
  threads_.for_chunks(read_places_.size(), cells_per_chunk_,
                      [&](std::size_t begin, std::size_t end) { gather(stage.in, begin, end); });
  threads_.for_chunks(
      row_places_.size(), cells_per_chunk_, [&](std::size_t begin, std::size_t end) {
        band_.upwind.multiply(begin * components, end * components, values_.data(),
                              residuals_.data());
        add_rows_times(band_.load, begin * cell_size_, end * cell_size_,
                       inputs_.data() + stage_of_step * inputs_.rows(), residuals_.data());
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

Column BandStepper::supply() const {
  const double* inputs = inputs_.data() + (inputs_.cols() - 1) * inputs_.rows();
  Column supply(parts_.components());
  for (Eigen::Index a = 0; a < supply.size(); ++a) {
    supply(a) = row_times(band_.supply_from_cells, a, values_.data()) +
                row_times(band_.supply_from_inputs, a, inputs) +
                row_times(band_.supply_from_deltas, a, deltas_.data());
  }
  return supply;
}

std::size_t BandStepper::bytes() const {
  return band_.bytes() + sizeof(double) * (values_.size() + 2 * rates_.size() + deltas_.size() +
                                           inputs_.size() + 3 * row_places_.size());
}

} // namespace kerf
