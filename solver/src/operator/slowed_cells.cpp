#include "operator/slowed_cells.hpp"

#include "media/local_medium.hpp"
#include "space/sampler.hpp"
#include "stabilize/slowing.hpp"

#include <ranges>

namespace kerf {
namespace {

/// The largest rate times Δt that a slowed cell may have. Undamped waves are stable up to √3 with
/// three stages, and up to √8 with four.
double fastest_step(int degree) { return degree < 3 ? 1.3 : 2.1; }

/// A slowed cell's equations on one group or memory.
struct Coupling {
  std::size_t start = 0; ///< Among the band's rows.
  std::vector<CellId> cells;
  Matrix rows;
  Matrix root; ///< root·rootᵀ is the inverse of the mass.
};

class Slower {
public:
  Slower(const Discretization& discretization, BandOperator& band)
      : discretization_(discretization), band_(band), size_(discretization.cell_size()),
        modes_(discretization.space.modes()), sampler_(discretization.space) {}

  void add(CellId leader, const GroupResidual& residual, bool own) {
    const std::vector<CellId> group = discretization_.hosts.group(leader);
    const std::vector<Coupling> parts = parts_of(group, residual);
    const Matrix scale = root_of(group).transpose();
    Matrix rows(scale.rows(), 0);
    for (const Coupling& part : parts) {
      rows.conservativeResize(Eigen::NoChange, rows.cols() + part.root.cols());
      rows.rightCols(part.root.cols()) = scale * part.rows * part.root;
    }
    const FastRows fast =
        fast_rows(rows, fastest_step(discretization_.scheme.degree) / discretization_.time.dt);
    const Matrix weights = fast.weights * scale;
    const std::size_t first = compliance_.size();
    compliance_.insert(compliance_.end(), fast.compliance.begin(), fast.compliance.end());
    band_.fast.own.resize(compliance_.size(), own);
    band_.own_slowed += own ? group.size() : 0;
    weights_.add(first, band_.rows.start(leader), weights);
    for (const Coupling& part : parts) {
      const Matrix measure = weights * part.rows;
      passed_.add(first, part.start, measure * part.root * part.root.transpose());
      passing_.add(part.start, first, -measure.transpose());
      for (Eigen::Index k = 0; discretization_.problem.source && k < std::ssize(part.cells); ++k) {
        add_source(first, part.cells[k], measure.middleCols(k * size_, size_));
      }
    }
    for (Eigen::Index k = 0; own && k < std::ssize(group); ++k) {
      const Matrix& on_constants = residual.cells.at(group[k]).on_constants_at_boundary;
      supply_.add(0, first,
                  LocalMedium(discretization_.media, leader)
                      .as_mass(-(weights.middleCols(k * size_, size_) * on_constants).transpose()));
    }
  }

  void finish() {
    const std::size_t count = compliance_.size();
    const std::size_t rows = band_.rows.length();
    const auto inputs =
        static_cast<Eigen::Index>(band_.inputs.size()) * discretization_.components();
    band_.load.conservativeResize(band_.load.rows(), inputs);
    band_.fast.compliance = Eigen::Map<const Column>(compliance_.data(), std::ssize(compliance_));
    band_.fast.weights = weights_.matrix(count, rows);
    SparseEntries on_rates;
    const SparseRows on_derivatives = product(band_.fast.weights, band_.load);
    for (Eigen::Index row = 0; row < on_derivatives.rows(); ++row) {
      for (SparseRows::InnerIterator entry(on_derivatives, row); entry; ++entry) {
        // A layer's answer is not known ahead. Leaving it out of the fast rows keeps them passive.
        const auto* side = std::get_if<BoundaryId>(
            &band_.inputs[entry.index() / discretization_.components()].origin);
        if (side != nullptr && discretization_.has_layer(*side)) {
          on_inputs_.add(row, entry.index(),
                         -slowed_relaxation / discretization_.time.dt * entry.value());
        } else {
          on_rates.add(row, entry.index(), entry.value());
        }
      }
    }
    band_.fast.on_inputs = on_inputs_.matrix(count, inputs);
    band_.fast.on_input_rates = on_rates.matrix(count, inputs);
    band_.passing = passing_.matrix(rows, count);
    band_.supply_from_deltas = supply_.matrix(discretization_.components(), count);
    const SparseRows passed = passed_.matrix(count, rows);
    band_.fast.relaxation = slowed_relaxation / discretization_.time.dt;
    band_.clusters = Clusters(passed + band_.fast.relaxation * band_.fast.weights,
                              product(passed, band_.passing), band_.fast.compliance);
  }

private:
  [[nodiscard]] Matrix root_of(std::span<const CellId> group) const {
    const Matrix root =
        *cholesky_factor(group_mass_inverse(discretization_.space, discretization_.hosts, group));
    Matrix spread = Matrix::Zero(size_ * std::ssize(group), size_ * std::ssize(group));
    for (Eigen::Index i = 0; i < std::ssize(group); ++i) {
      for (Eigen::Index j = 0; j <= i; ++j) {
        for (Eigen::Index at = 0; at < size_; at += modes_) {
          spread.block(i * size_ + at, j * size_ + at, modes_, modes_) =
              root.block(i * modes_, j * modes_, modes_, modes_);
        }
      }
    }
    return spread;
  }

  [[nodiscard]] std::vector<Coupling> parts_of(std::span<const CellId> group,
                                               const GroupResidual& residual) const {
    std::map<Item, Coupling> parts;
    const auto place = [&](Item item, Eigen::Index member, Eigen::Index columns) {
      const auto* cell = std::get_if<CellId>(&item);
      const Item leader = cell != nullptr ? Item(discretization_.hosts.leader(*cell)) : item;
      const auto [entry, is_new] = parts.try_emplace(leader);
      Coupling& part = entry->second;
      if (is_new) {
        part.start = band_.rows.start(leader);
        if (cell != nullptr) {
          part.cells = discretization_.hosts.group(std::get<CellId>(leader));
          part.root = root_of(part.cells);
        } else {
          part.root = discretization_.mass(item).cwiseSqrt().cwiseInverse().asDiagonal();
        }
        part.rows.setZero(size_ * std::ssize(group), part.root.rows());
      }
      return part.rows.block(member * size_,
                             static_cast<Eigen::Index>(band_.rows.start(item) - part.start), size_,
                             columns);
    };
    for (Eigen::Index member = 0; member < std::ssize(group); ++member) {
      const CellResidual& rows = residual.cells.at(group[member]);
      for (const auto& [cell, block] : rows.on_cells) {
        place(cell, member, size_) = block;
      }
      for (const auto& [memory, block] : rows.on_memories) {
        place(memory, member, block.cols()) = block;
      }
      // A flow that spreads is left out, or the added mass would not be conserved.
      place(group[member], member, size_)(Eigen::all,
                                          Eigen::seqN(0, discretization_.components(), modes_)) -=
          rows.on_constants_by_spreading;
    }
    std::vector<Coupling> list;
    std::ranges::move(std::views::values(parts), std::back_inserter(list));
    return list;
  }

  /// The source is added after the band, but its fast part must be held back with the rest.
  void add_source(std::size_t first, CellId cell, const Matrix& measure) {
    const auto [known, is_new] = source_inputs_.try_emplace(cell, band_.inputs.size(), Matrix());
    auto& [first_input, projection] = known->second;
    if (is_new) {
      const CellSamples samples = sampler_.thinned(cell);
      projection = samples.projection;
      for (const Point point : samples.points) {
        band_.inputs.push_back({point, std::monostate(), cell});
      }
    }
    const Eigen::Index components = discretization_.components();
    for (Eigen::Index a = 0; a < components; ++a) {
      on_inputs_.add(first, first_input * components + a,
                     measure.middleCols(a * modes_, modes_) * projection, components);
    }
  }

  const Discretization& discretization_;
  BandOperator& band_;
  Eigen::Index size_, modes_;
  Sampler sampler_;
  std::map<CellId, std::pair<std::size_t, Matrix>> source_inputs_;
  std::vector<double> compliance_;
  SparseEntries weights_, passed_, passing_, on_inputs_, supply_;
};

} // namespace

void slow_cells(const Discretization& discretization, const std::map<CellId, GroupResidual>& slowed,
                CellRange own, BandOperator& band) {
  Slower slower(discretization, band);
  for (const auto& [cell, residual] : slowed) {
    slower.add(cell, residual, own.contains(cell));
  }
  slower.finish();
}

} // namespace kerf
