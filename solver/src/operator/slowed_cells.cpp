#include "operator/slowed_cells.hpp"

#include "media/local_medium.hpp"
#include "space/sampler.hpp"
#include "stabilize/slowing.hpp"

#include <ranges>

namespace kerf {
namespace {

/// The largest rate times Δt that a slowed cell may have. Undamped waves are stable up to √3 with
/// three stages, and up to √8 with four. The rest is room for neighbours, whose rates add up.
double fastest_step(int degree) { return degree < 3 ? 1.2 : 2.0; }

/// A slowed cell's equations on one group or memory.
struct Coupling {
  std::size_t start = 0; ///< Among the band's rows.
  std::vector<CellId> cells;
  Matrix rows;
  const Matrix* root = nullptr; ///< root·rootᵀ is the inverse of the mass.
};

/// A block of fast rows on one group or memory.
struct Reader {
  std::size_t block = 0;
  Matrix scaled;            ///< By the root of the mass's inverse.
  Eigen::RowVectorXd reads; ///< 1 in each of its columns that may differ from zero.
};

class Slower {
public:
  Slower(const Discretization& discretization, BandOperator& band)
      : discretization_(discretization), band_(band), scaling_(band.scaling),
        size_(discretization.cell_size()), modes_(discretization.space.modes()),
        sampler_(discretization.space) {}

  void add(CellId leader, const GroupResidual& residual, bool own) {
    const std::vector<CellId> group = discretization_.hosts.group(leader);
    const std::vector<Coupling> parts = parts_of(group, residual);
    const Matrix scale = root_of(leader).transpose();
    Matrix rows(scale.rows(), 0);
    for (const Coupling& part : parts) {
      rows.conservativeResize(Eigen::NoChange, rows.cols() + part.root->cols());
      rows.rightCols(part.root->cols()) = scale * part.rows * *part.root;
    }
    const double limit = fastest_step(discretization_.scheme.degree) / discretization_.time.dt;
    for (const std::vector<Eigen::Index>& family : unrelated_rows(rows)) {
      const FastRows fast = fast_rows(rows(family, Eigen::all), limit);
      if (fast.compliance.size() > 0) {
        add_block(leader, residual, parts, fast.weights * scale(family, Eigen::all),
                  fast.compliance, own);
      }
    }
    band_.own_slowed += own ? group.size() : 0;
  }

  void finish() {
    const std::size_t count = compliance_.size();
    const std::size_t rows = band_.rows.length();
    const auto inputs =
        static_cast<Eigen::Index>(band_.inputs.size()) * discretization_.components();
    band_.load.conservativeResize(band_.load.rows(), inputs);
    scaling_.compliance = Eigen::Map<const Column>(compliance_.data(), std::ssize(compliance_));
    SparseEntries on_rates;
    const SparseRows on_derivatives =
        inputs > 0 ? product(scaling_.weights.spelled_out(count, rows), band_.load) : SparseRows();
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
    scaling_.on_inputs = on_inputs_.matrix(count, inputs);
    scaling_.on_input_rates = on_rates.matrix(count, inputs);
    band_.supply_from_deltas = supply_.matrix(discretization_.components(), count);
    scaling_.relaxation = slowed_relaxation / discretization_.time.dt;
    for (const auto& [start, readers] : readers_) {
      const std::size_t size = chunk_count(readers.front().scaled.cols(), modes_) * modes_;
      scaling_.reach.push_back({start, start + size});
    }
    readers_.clear();
    scaling_.system = BlockCholesky(std::move(system_), least_compliance);
  }

private:
  /// Fast rows of one group, given as combinations of its own.
  void add_block(CellId leader, const GroupResidual& residual, std::span<const Coupling> parts,
                 const Matrix& weights, const Column& compliance, bool own) {
    const std::size_t first = compliance_.size();
    const std::size_t block = system_.upper.size();
    compliance_.insert(compliance_.end(), compliance.begin(), compliance.end());
    system_.starts.push_back(compliance_.size());
    system_.upper.push_back({{block, compliance.asDiagonal()}});
    scaling_.own.resize(compliance_.size(), own);
    std::vector<int> columns;
    append_columns(columns, band_.rows.start(leader), weights.cols());
    scaling_.weights.add(first, weights, columns);

    columns.clear();
    Matrix measures(weights.rows(), 0);
    for (const Coupling& part : parts) {
      const Matrix measure = weights * part.rows;
      measures.conservativeResize(Eigen::NoChange, measures.cols() + measure.cols());
      measures.rightCols(measure.cols()) = measure;
      append_columns(columns, part.start, measure.cols());
      add_to_system(block, part, measure);
      for (Eigen::Index k = 0; discretization_.problem.source && k < std::ssize(part.cells); ++k) {
        add_source(first, part.cells[k], measure.middleCols(k * size_, size_));
      }
    }
    scaling_.rows.add(first, measures, columns);
    const std::vector<CellId> group = discretization_.hosts.group(leader);
    for (Eigen::Index k = 0; own && k < std::ssize(group); ++k) {
      const Matrix& on_constants = residual.cells.at(group[k]).on_constants_at_boundary;
      supply_.add(0, first,
                  LocalMedium(discretization_.media, leader)
                      .as_mass(-(weights.middleCols(k * size_, size_) * on_constants).transpose()));
    }
  }

  /// Adds to R M⁻¹ Rᵀ what a block's fast rows give through one group or memory.
  void add_to_system(std::size_t block, const Coupling& part, const Matrix& measure) {
    std::vector<Reader>& readers = readers_[part.start];
    const Reader& added = readers.emplace_back(
        Reader{block, measure * *part.root,
               (measure.cwiseAbs().colwise().sum() * part.root->cwiseAbs()).cwiseSign()});
    for (const Reader& earlier : readers) {
      if (earlier.reads.dot(added.reads) > 0) {
        system_.upper[earlier.block]
            .try_emplace(block, Matrix::Zero(earlier.scaled.rows(), measure.rows()))
            .first->second.noalias() += earlier.scaled * added.scaled.transpose();
      }
    }
  }

  /// For a memory, or for the group of a leader.
  const Matrix& root_of(const Item& item) {
    const auto [known, is_new] = roots_.try_emplace(item);
    Matrix& spread = known->second;
    if (is_new && !std::holds_alternative<CellId>(item)) {
      spread = discretization_.mass(item).cwiseSqrt().cwiseInverse().asDiagonal();
    } else if (is_new) {
      const std::vector<CellId> group = discretization_.hosts.group(std::get<CellId>(item));
      const Matrix root =
          *cholesky_factor(group_mass_inverse(discretization_.space, discretization_.hosts, group));
      spread.setZero(size_ * std::ssize(group), size_ * std::ssize(group));
      for (Eigen::Index i = 0; i < std::ssize(group); ++i) {
        for (Eigen::Index j = 0; j <= i; ++j) {
          for (Eigen::Index at = 0; at < size_; at += modes_) {
            spread.block(i * size_ + at, j * size_ + at, modes_, modes_) =
                root.block(i * modes_, j * modes_, modes_, modes_);
          }
        }
      }
    }
    return spread;
  }

  [[nodiscard]] std::vector<Coupling> parts_of(std::span<const CellId> group,
                                               const GroupResidual& residual) {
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
        }
        part.root = &root_of(leader);
        part.rows.setZero(size_ * std::ssize(group), part.root->rows());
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
  MassScaling& scaling_;
  Eigen::Index size_, modes_;
  Sampler sampler_;
  std::map<CellId, std::pair<std::size_t, Matrix>> source_inputs_;
  std::vector<double> compliance_;
  std::map<Item, Matrix> roots_;
  std::map<std::size_t, std::vector<Reader>> readers_; ///< By the start of what they read.
  SymmetricBlocks system_;
  SparseEntries on_inputs_, supply_;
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
