#include "analyse/field_maps.hpp"

#include "analyse/sampling.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

std::string map_block(Eigen::Index part) {
  return fmt::format("{} part of map {}", part % 2 == 0 ? "real" : "imaginary", part / 2);
}

} // namespace

FieldMaps::FieldMaps(const Share& share, const Threads& threads)
    : share_(share), threads_(threads),
      parts_(Matrix::Zero(static_cast<Eigen::Index>(share.layout.state_size()),
                          2 * std::ssize(share.discretization.problem.analysis.maps))) {}

void FieldMaps::add(const double* state, std::int64_t step, std::int64_t stride) {
  constexpr std::size_t values_per_task = 1 << 15;
  for (Eigen::Index part = 0;
       const double frequency : share_.discretization.problem.analysis.maps) {
    const std::complex<double> weight =
        sample_weight(frequency, share_.discretization.time.dt, step, stride);
    double* real = parts_.col(part++).data();
    double* imaginary = parts_.col(part++).data();
    threads_.for_chunks(parts_.rows(), values_per_task, [=](std::size_t begin, std::size_t end) {
      const double cosine = weight.real();
      const double sine = weight.imag();
      for (std::size_t k = begin; k < end; ++k) {
        real[k] += cosine * state[k];
        imaginary[k] += sine * state[k];
      }
    });
  }
}

std::vector<CellBlock> FieldMaps::blocks() {
  const StateBlock& cells = share_.blocks.front();
  std::vector<CellBlock> all(parts_.cols());
  for (Eigen::Index part = 0; part < parts_.cols(); ++part) {
    all[part] = {map_block(part), cells.width,
                 [&cells, first = parts_.col(part).data()](CellId cell) {
                   return first + cells.place(cell.value());
                 },
                 cells.stride};
  }
  return all;
}

void FieldMaps::get_polynomials(const Solution& solution, std::size_t number,
                                std::complex<double> reference,
                                std::span<std::complex<double>> coefficients) const {
  const double* real = parts_.data() + 2 * number * parts_.rows();
  const Eigen::Index modes = share_.discretization.space.modes();
  const Eigen::Index components = share_.discretization.components();
  std::array<std::array<double, max_components>, 2> parts{};
  for (std::size_t first = 0;
       const CellId cell : indices(share_.layout.own().begin, share_.layout.own().end)) {
    for (Eigen::Index mode = 0; mode < modes; ++mode) {
      solution.evaluate(real, cell, Modes::Unit(modes, mode), parts[0]);
      solution.evaluate(real + parts_.rows(), cell, Modes::Unit(modes, mode), parts[1]);
      for (Eigen::Index a = 0; a < components; ++a) {
        coefficients[first + a * modes + mode] = std::complex(parts[0][a], parts[1][a]) / reference;
      }
    }
    first += components * modes;
  }
}

ComplexField FieldMaps::field(const Solution& solution, std::size_t number,
                              std::complex<double> reference) const {
  const double* real = parts_.data() + 2 * number * parts_.rows();
  return [this, &solution, real, scale = 1.0 / reference](CellId cell, Point point,
                                                          std::span<std::complex<double>> values) {
    const std::size_t components = share_.discretization.components();
    if (!share_.layout.own().contains(cell) || values.size() < components) {
      throw std::out_of_range(
          "a map has values only on this rank's cells, and needs room for all unknowns");
    }
    const Modes modes = share_.discretization.space.values(cell, point);
    std::array<std::array<double, max_components>, 2> parts{};
    solution.evaluate(real, cell, modes, parts[0]);
    solution.evaluate(real + parts_.rows(), cell, modes, parts[1]);
    for (std::size_t a = 0; a < components; ++a) {
      values[a] = scale * std::complex(parts[0][a], parts[1][a]);
    }
  };
}

} // namespace kerf
