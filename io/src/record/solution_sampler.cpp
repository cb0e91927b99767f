#include "solution_sampler.hpp"

#include "mode_sum.hpp"

#include "view/cell_walk.hpp"

namespace kerf {
namespace {

/// 32 MB, which only a zoom on a few pieces fills.
constexpr std::size_t max_kept_mode_values = 1 << 22;

/// Room for the unknowns at one point, without a call to the allocator.
using UnknownsBuffer = std::array<double, max_components>;

/// Lagrange's, for evenly spaced nodes from `low` to `high`.
std::array<double, max_degree + 1> node_weights(int degree, double low, double high, double at) {
  const double place = degree * (at - low) / (high - low);
  std::array<double, max_degree + 1> weights{};
  for (int node = 0; node <= degree; ++node) {
    double weight = 1;
    for (int other = 0; other <= degree; ++other) {
      weight *= other == node ? 1 : (place - other) / (node - other);
    }
    weights[static_cast<std::size_t>(node)] = weight;
  }
  return weights;
}

} // namespace

SolutionSampler::SolutionSampler(const Simulation& simulation, const SolutionPicture& picture,
                                 const Raster& raster)
    : simulation_(simulation), field_(picture.field), unknown_(picture.unknown),
      modes_(simulation.coefficients_per_cell() / simulation.components()),
      owners_(simulation.mesh(), raster.box, {raster.width, raster.height}) {
  if (unknown_ >= simulation.components()) {
    throw InputError(fmt::format("cannot draw unknown {}: they are numbered from 0 to {}", unknown_,
                                 simulation.components() - 1));
  }
  walk_cells(
      simulation.mesh(), simulation.own_cells(), [&](int j, const Run& run) { add_run(j, run); },
      [&](CellId cell) { add_piece(cell); });
  if (!runs_.empty()) {
    tabulate_whole_modes(runs_.front().j, runs_.front().run);
  }
}

void SolutionSampler::add_run(int j, Run run) {
  const auto is_hidden = [&](int i) {
    return owners_.first_column(i) == owners_.first_column(i + 1);
  };
  for (; run.begin < run.end && is_hidden(run.begin); ++run.begin) {
    run.first = run.first + 1;
  }
  while (run.begin < run.end && is_hidden(run.end - 1)) {
    --run.end;
  }
  if (run.begin < run.end && owners_.first_row(j) < owners_.first_row(j + 1)) {
    runs_.push_back({j, run});
  }
}

void SolutionSampler::add_piece(CellId cell) {
  ShownPiece shown{cell, owners_.of_piece(cell), {}};
  if (shown.pixels.empty()) {
    return;
  }
  if (const std::size_t count = shown.pixels.size() * modes_;
      kept_mode_values_ + count <= max_kept_mode_values) {
    kept_mode_values_ += count;
    std::vector<Point> centers(shown.pixels.size());
    std::ranges::transform(shown.pixels, centers.begin(),
                           [&](Pixel pixel) { return owners_.center(pixel); });
    shown.modes.resize(count);
    simulation_.evaluate_modes(cell, centers, shown.modes);
  }
  pieces_.push_back(std::move(shown));
}

/// All whole cells have the same modes, so the run's first stands for them.
void SolutionSampler::tabulate_whole_modes(int j, const Run& run) {
  const Mesh& mesh = simulation_.mesh();
  const int degree = simulation_.scheme().degree;
  const auto nodes = static_cast<std::size_t>(degree) + 1;
  const Point corner = grid_corner_of(mesh, run.begin, j);
  const Vector step = 1.0 / std::max(degree, 1) * mesh.spacing();
  std::vector<Point> lattice;
  for (int up = 0; up <= degree; ++up) {
    for (int across = 0; across <= degree; ++across) {
      lattice.push_back(corner + Vector{across * step.x, up * step.y});
    }
  }
  std::vector<double> at_nodes(lattice.size() * modes_);
  simulation_.evaluate_modes(run.first, lattice, at_nodes);

  const auto [columns, rows] = mesh.grid().cells;
  column_weights_.resize(static_cast<std::size_t>(owners_.first_column(columns)));
  column_centers_.resize(column_weights_.size());
  for (int i = 0; i < columns; ++i) {
    for (int column = owners_.first_column(i); column < owners_.first_column(i + 1); ++column) {
      column_centers_[column] = owners_.center({column, 0}).x;
      column_weights_[column] =
          node_weights(degree, grid_corner_of(mesh, i, 0).x, grid_corner_of(mesh, i + 1, 0).x,
                       column_centers_[column]);
    }
  }
  row_modes_.resize(static_cast<std::size_t>(owners_.first_row(rows)) * modes_);
  for (int line = 0; line < rows; ++line) {
    for (int row = owners_.first_row(line); row < owners_.first_row(line + 1); ++row) {
      const PerNode weights =
          node_weights(degree, grid_corner_of(mesh, 0, line).y, grid_corner_of(mesh, 0, line + 1).y,
                       owners_.center({0, row}).y);
      for (std::size_t node = 0; node < lattice.size(); ++node) {
        for (std::size_t mode = 0; mode < modes_; ++mode) {
          row_modes_[row * modes_ + mode][node % nodes] +=
              weights[node / nodes] * at_nodes[node * modes_ + mode];
        }
      }
    }
  }
}

inline SolutionSampler::PerNode SolutionSampler::along_row(const double* coefficients,
                                                           int row) const {
  PerNode sum{};
  for (std::size_t mode = 0; mode < modes_; ++mode) {
    for (std::size_t node = 0; node < sum.size(); ++node) {
      sum[node] += coefficients[mode] * row_modes_[row * modes_ + mode][node];
    }
  }
  return sum;
}

void SolutionSampler::sample(Raster& raster) const {
  for (const ShownRun& shown : runs_) {
    sample_run(raster, shown);
  }
  for (const ShownPiece& shown : pieces_) {
    sample_piece(raster, shown);
  }
}

void SolutionSampler::sample_run(Raster& raster, const ShownRun& shown) const {
  const auto& [j, run] = shown;
  const double time = simulation_.time();
  const std::size_t unknowns = simulation_.components();
  std::vector<double> polynomials(cells_of(run).size() * unknowns * modes_);
  simulation_.get_polynomials(cells_of(run), polynomials);
  const auto at_column = [&](const PerNode& nodes, int column) {
    return mode_sum(nodes.data(), column_weights_[column].data(), nodes.size());
  };
  std::vector<PerNode> all_nodes(unknowns);
  UnknownsBuffer values{};
  for (int row = owners_.first_row(j); row < owners_.first_row(j + 1); ++row) {
    const double y = owners_.center({0, row}).y;
    double* pixels = &raster.values[owners_.position({0, row})];
    for (int i = run.begin; i < run.end; ++i) {
      const auto nodes_of = [&](std::size_t unknown) {
        return along_row(&polynomials[((i - run.begin) * unknowns + unknown) * modes_], row);
      };
      const int begin = owners_.first_column(i);
      const int end = owners_.first_column(i + 1);
      if (!field_) {
        const PerNode nodes = nodes_of(unknown_);
        for (int column = begin; column < end; ++column) {
          pixels[column] = at_column(nodes, column);
        }
        continue;
      }
      for (std::size_t unknown = 0; unknown < unknowns; ++unknown) {
        all_nodes[unknown] = nodes_of(unknown);
      }
      for (int column = begin; column < end; ++column) {
        for (std::size_t unknown = 0; unknown < unknowns; ++unknown) {
          values[unknown] = at_column(all_nodes[unknown], column);
        }
        pixels[column] = field_({column_centers_[column], y}, time, {values.data(), unknowns});
      }
    }
  }
}

void SolutionSampler::sample_piece(Raster& raster, const ShownPiece& shown) const {
  const double time = simulation_.time();
  const std::size_t unknowns = simulation_.components();
  std::vector<double> polynomials(unknowns * modes_);
  simulation_.get_polynomials({shown.cell, shown.cell + 1}, polynomials);
  std::vector<double> fresh_modes(modes_);
  UnknownsBuffer values{};
  for (std::size_t k = 0; k < shown.pixels.size(); ++k) {
    const Point center = owners_.center(shown.pixels[k]);
    if (shown.modes.empty()) {
      simulation_.evaluate_modes(shown.cell, {&center, 1}, fresh_modes);
    }
    const double* modes = shown.modes.empty() ? fresh_modes.data() : &shown.modes[k * modes_];
    for (std::size_t unknown = 0; unknown < unknowns; ++unknown) {
      values[unknown] = mode_sum(&polynomials[unknown * modes_], modes, modes_);
    }
    raster.values[owners_.position(shown.pixels[k])] =
        field_ ? field_(center, time, {values.data(), unknowns}) : values[unknown_];
  }
}

} // namespace kerf
