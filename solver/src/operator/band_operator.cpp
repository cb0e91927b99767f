#include "operator/band_operator.hpp"

#include "operator/block_builder.hpp"
#include "operator/slowed_cells.hpp"
#include "operator/weak_form.hpp"
#include "stabilize/capacity.hpp"

#include <algorithm>

namespace kerf {
namespace {

class BandAssembly {
public:
  BandAssembly(const Discretization& discretization, CellRange own, BandOperator& band)
      : discretization_(discretization), own_(own), band_(band),
        components_(discretization.components()), modes_(discretization.space.modes()),
        cell_size_(discretization.cell_size()), capacities_(discretization.capacities()),
        upwind_(band.upwind, modes_), gain_(band.gain, modes_) {}

  void run(std::span<const CellId> wanted) {
    for (const CellId cell : wanted) {
      want(cell);
      for (const Memories& kind : discretization_.memories) {
        for (const CellId& seat : std::ranges::equal_range(kind.seats, cell)) {
          wanted_.add(kind.item(&seat - kind.seats.data()), 1);
        }
      }
    }
    for (std::size_t done = 0; done < wanted_.items.size();) { // it grows by clusters
      const Item item = wanted_.items[done++];
      item.index() == 0 ? add_group(std::get<CellId>(item)) : add_memory(item);
      band_.group_starts.push_back(band_.rows.items.size());
    }
    const std::size_t rows = band_.rows.length();
    const std::size_t inputs = band_.inputs.size() * components_;
    const std::size_t deltas = stabilized_.length();
    band_.load = load_.matrix(rows, inputs);
    band_.passing = passing_.matrix(rows, deltas);
    band_.supply_from_cells = supply_from_cells_.matrix(components_, band_.reads.length());
    band_.supply_from_inputs = supply_from_inputs_.matrix(components_, inputs);
    band_.supply_from_deltas = supply_from_deltas_.matrix(components_, deltas);
    if (discretization_.scheme.degree > 0) {
      slow_cells(discretization_, slowed_, own_, band_);
    } else { // the published scheme passes on what the neighbours hold, not what they pass on
      const SparseRows passed = passed_.matrix(deltas, rows);
      band_.clusters = Clusters(passed,
                                published() ? SparseEntries().matrix(deltas, deltas)
                                            : product(passed, band_.passing),
                                Column::Ones(passed.rows()));
    }
    band_.rows.close();
    band_.reads.close();
  }

private:
  [[nodiscard]] bool published() const {
    return discretization_.scheme.stabilization == Stabilization::dod_paper;
  }

  void want(CellId cell) { wanted_.add(discretization_.hosts.leader(cell), 1); }
  std::size_t read(CellId cell) { return band_.reads.add(cell, cell_size_); }

  /// A slowed cell and all that its equations read are solved for together.
  void want_slowed_with(CellId cell, const LinearRows& rows) {
    const bool slowed = discretization_.hosts.slowed(cell);
    for (const auto& [other, block] : rows.on_cells) {
      if (slowed || discretization_.hosts.slowed(other)) {
        want(other);
      }
    }
    for (const auto& [memory, block] : rows.on_memories) {
      if (slowed) {
        wanted_.add(memory, 1);
      }
    }
  }

  /// The first column of a stabilized cell's δ, which needs that cell's residual in turn.
  std::size_t delta_column(CellId cell) {
    want(cell);
    return stabilized_.add(cell, components_);
  }

  /// What a block on a stabilized cell's coefficients makes of its δ.
  [[nodiscard]] Matrix on_delta(CellId cell, const Matrix& block) {
    const Matrix on_means = block(Eigen::all, Eigen::seqN(0, components_, modes_));
    return on_means * capacities_.of(cell)->directions;
  }

  /// A memory's unknowns fill whole blocks.
  [[nodiscard]] std::size_t padded_size(const Item& memory) const {
    return chunk_count(discretization_.kind_of(memory).width, modes_) * modes_;
  }

  void add_memory(const Item& memory) {
    const MemoryResidual rows = memory_residual(discretization_, memory);
    const CellId cell = discretization_.seat(memory);
    want_slowed_with(cell, rows);
    const std::size_t row = band_.rows.add(memory, padded_size(memory));
    for (const auto& [other, block] : rows.on_cells) {
      if (capacities_.of(other) != nullptr) {
        passing_.add(row, delta_column(other), on_delta(other, block));
      }
    }
    for (const auto& [input, block] : rows.on_inputs) {
      load_.add(row, (band_.inputs.size() + input) * components_, block);
    }
    band_.inputs.insert(band_.inputs.end(), rows.inputs.begin(), rows.inputs.end());
    const auto modes = static_cast<Eigen::Index>(modes_);
    Column gain = discretization_.mass(memory).cwiseInverse();
    gain.conservativeResizeLike(Column::Zero(static_cast<Eigen::Index>(padded_size(memory))));
    const auto* spring = std::get_if<SpringId>(&memory);
    const bool takes_jump = spring != nullptr &&
                            discretization_.springs[*spring].kind != Spring::Kind::wall &&
                            std::ranges::all_of(rows.on_cells, [&](const auto& entry) {
                              return discretization_.media.alike(cell, entry.first);
                            });
    for (Eigen::Index first = 0; first < gain.size(); first += modes) {
      add_upwind_row(rows, first, takes_jump ? std::optional(cell) : std::nullopt, false);
      gain_.add_diagonal(gain.segment(first, modes), row + first);
      gain_.end_row();
    }
  }

  void add_group(CellId leader) {
    const std::vector<CellId> group = discretization_.hosts.group(leader);
    GroupResidual residual = group_residual(discretization_, group);
    if (discretization_.hosts.slowed(leader)) {
      slowed_.emplace(leader, residual);
    }
    const Capacity* capacity = capacities_.of(group[0]);
    const double flux_scale = capacity != nullptr ? capacity->flux_scale : 1;
    const std::size_t first_row = band_.rows.length();
    for (const CellId cell : group) {
      CellResidual& rows = residual.cells.at(cell);
      const std::size_t row = band_.rows.add(cell, cell_size_);
      const bool slowed = discretization_.hosts.slowed(cell);
      want_slowed_with(cell, rows);
      add_passing(cell, row, rows);
      add_upwind(cell, rows);
      for (const auto& [input, block] : rows.on_inputs) { // a pocket's inputs are point sources
        load_.add(row, (band_.inputs.size() + input) * components_, block / flux_scale);
      }
      if (own_.contains(cell)) {
        band_.own_stabilized += slowed || capacity != nullptr || cell != group[0] ? 1 : 0;
      }
    }
    if (capacity != nullptr) {
      passed_.add(delta_column(group[0]), first_row, capacity->passed, modes_);
      add_stabilized_gain(first_row, capacity->gain);
    } else {
      add_mass_gain(first_row, group);
    }
    if (own_.contains(group[0])) {
      add_supply(residual.supply, flux_scale);
    }
    band_.inputs.insert(band_.inputs.end(), residual.inputs.begin(), residual.inputs.end());
  }

  void add_passing(CellId cell, std::size_t row, const CellResidual& rows) {
    const Capacity* own = capacities_.of(cell);
    // In the published scheme K scales the cell's own residual, but not its neighbours' δ.
    const double factor = own != nullptr && published() ? 1 / own->capacity(0, 0) : 1;
    for (const auto& [other, block] : rows.on_cells) {
      if (other != cell && !block.isZero(0) && capacities_.of(other) != nullptr) {
        passing_.add(row, delta_column(other), factor * on_delta(other, block));
      }
    }
    for (std::size_t a = 0; own != nullptr && a < components_; ++a) {
      passing_.add(row + a * modes_, delta_column(cell),
                   factor * rows.returning.row(static_cast<Eigen::Index>(a)) * own->directions);
    }
  }

  void add_upwind(CellId cell, CellResidual& rows) {
    rows.on_cells.at(cell)(Eigen::all, Eigen::seqN(0, components_, modes_)) = rows.on_constants;
    const bool whole = modes_ > 1 && !discretization_.space.piece_position(cell);
    for (auto& [other, block] : rows.on_cells) {
      if (whole &&
          !discretization_.space.piece_position(other)) { // restore the zeros that quadrature blurs
        block = (block.array().abs() > 1e-14 * largest_entry(block)).select(block, 0);
      }
    }
    const std::size_t own_column = read(cell);
    for (auto& [other, block] : rows.on_cells) {
      if (other != cell && !block.isZero(0) && modes_ > 1 &&
          upwind_.add_if_one_wave(block, read(other), own_column)) {
        block.setZero();
      }
    }
    for (std::size_t first = 0; first < cell_size_; first += modes_) {
      add_upwind_row(rows, static_cast<Eigen::Index>(first), cell, true);
    }
  }

  /// Other cells' means count from those of `base`, and so do its own unless `base_is_absolute`.
  void add_upwind_row(const LinearRows& rows, Eigen::Index first, std::optional<CellId> base,
                      bool base_is_absolute) {
    const auto modes = static_cast<Eigen::Index>(modes_);
    const auto for_parts = [&](const Matrix& block, const auto& add) {
      for (Eigen::Index column = 0; column < block.cols(); column += modes) {
        const auto given = block.block(first, column, std::min(modes, block.rows() - first),
                                       std::min(modes, block.cols() - column));
        if (!given.isZero(0)) {
          Matrix part = Matrix::Zero(modes, modes);
          part.topLeftCorner(given.rows(), given.cols()) = given;
          add(part, column);
        }
      }
    };
    for (const auto& entry : rows.on_cells) {
      const CellId other = entry.first;
      for_parts(entry.second, [&](const Matrix& part, Eigen::Index column) {
        const std::size_t reference = !base || (other == base && base_is_absolute)
                                          ? BlockRows::no_reference
                                          : read(*base) + column;
        upwind_.add(part, read(other) + column, reference);
      });
    }
    for (const auto& entry : rows.on_memories) {
      for_parts(entry.second, [&](const Matrix& part, Eigen::Index column) {
        upwind_.add(part, band_.reads.add(entry.first, padded_size(entry.first)) + column);
      });
    }
    upwind_.end_row();
  }

  void add_stabilized_gain(std::size_t first_row, const Matrix& gain) {
    Matrix block = Matrix::Zero(discretization_.space.modes(), discretization_.space.modes());
    for (Eigen::Index a = 0; a < gain.rows(); ++a) {
      for (Eigen::Index b = 0; b < gain.cols(); ++b) {
        block(0, 0) = gain(a, b);
        gain_.add(block, first_row + b * modes_);
      }
      gain_.end_row();
    }
  }

  void add_mass_gain(std::size_t first_row, std::span<const CellId> group) {
    const Matrix mass_inverse =
        group_mass_inverse(discretization_.space, discretization_.hosts, group);
    const Eigen::Index modes = discretization_.space.modes();
    for (Eigen::Index test = 0; test < std::ssize(group); ++test) {
      for (std::size_t a = 0; a < components_; ++a) {
        if (group.size() == 1) {
          gain_.add_diagonal(mass_inverse.diagonal(), first_row + a * modes_);
        }
        for (Eigen::Index trial = 0; group.size() > 1 && trial < std::ssize(group); ++trial) {
          gain_.add(mass_inverse.block(test * modes, trial * modes, modes, modes),
                    first_row + trial * cell_size_ + a * modes_);
        }
        gain_.end_row();
      }
    }
  }

  void add_supply(const LinearRows& supply, double flux_scale) {
    for (const auto& [cell, block] : supply.on_cells) {
      supply_from_cells_.add(0, read(cell), flux_scale * block);
      if (capacities_.of(cell) != nullptr) {
        supply_from_deltas_.add(0, delta_column(cell), flux_scale * on_delta(cell, block));
      }
    }
    for (const auto& [memory, block] : supply.on_memories) {
      supply_from_cells_.add(0, band_.reads.add(memory, padded_size(memory)), flux_scale * block);
    }
    for (const auto& [input, block] : supply.on_inputs) {
      supply_from_inputs_.add(0, (band_.inputs.size() + input) * components_, block);
    }
  }

  const Discretization& discretization_;
  CellRange own_;
  BandOperator& band_;
  std::size_t components_, modes_, cell_size_;
  Capacities capacities_;
  ItemList wanted_, stabilized_;
  std::map<CellId, GroupResidual> slowed_;
  BlockRowsBuilder upwind_, gain_;
  SparseEntries load_, passed_, passing_;
  SparseEntries supply_from_cells_, supply_from_inputs_, supply_from_deltas_;
};

} // namespace

BandOperator assemble_band(const Discretization& discretization, std::span<const CellId> wanted,
                           CellRange own) {
  BandOperator band;
  BandAssembly(discretization, own, band).run(wanted);
  return band;
}

std::size_t BandOperator::bytes() const {
  return upwind.bytes() + gain.bytes() + clusters.bytes() + bytes_of(load) + bytes_of(passing) +
         bytes_of(supply_from_cells) + bytes_of(supply_from_inputs) + bytes_of(supply_from_deltas) +
         inputs.size() * sizeof(Input) + (rows.items.size() + reads.items.size()) * sizeof(Item) +
         scaling.bytes();
}

} // namespace kerf
