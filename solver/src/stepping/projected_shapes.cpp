#include "stepping/projected_shapes.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

/// The coefficients of a function of one coordinate on whole cells, as degrees × grid lines.
Matrix line_coefficients(const Space& space, const std::function<double(double)>& function,
                         bool along_x) {
  const Mesh& mesh = space.mesh();
  const CellRule& rule = space.whole_rule();
  const auto coordinate = [along_x](const auto& pair) { return along_x ? pair.x : pair.y; };
  Matrix projection(space.degree() + 1, rule.weights.size());
  for (Eigen::Index point = 0; point < projection.cols(); ++point) {
    const Modes modes = space.whole_basis().values(rule.points[point]);
    for (int k = 0; k <= space.degree(); ++k) {
      projection(k, point) =
          rule.weights(point) * modes(along_x ? mode_index(k, 0) : mode_index(0, k));
    }
  }
  Matrix coefficients(projection.rows(), mesh.grid().cells[along_x ? 0 : 1]);
  Column values(projection.cols());
  for (Eigen::Index line = 0; line < coefficients.cols(); ++line) {
    const double corner = static_cast<double>(line) * coordinate(mesh.spacing());
    std::ranges::transform(rule.points, values.begin(), [&](Vector local) {
      return function(coordinate(mesh.grid().lower) + (corner + coordinate(local)));
    });
    coefficients.col(line) = projection.lazyProduct(values);
  }
  return coefficients;
}

} // namespace

class ProjectedShapes::Projector {
public:
  Projector(const Share& share, const Threads& threads)
      : share_(share), space_(share.discretization.space), threads_(threads),
        components_(share.discretization.components()), cells_(share, threads) {}

  /// Returns the bytes that the term will take on all ranks.
  double plan(const FieldTerm& term) {
    const Mesh& mesh = space_.mesh();
    const SupportFinder finder(space_, term.shape, 1);
    Plan plan{term, finder.find(0, 0, finder.negligible(0), finder.coarse_side())};
    std::size_t cells = plan.support ? plan.support->grid_cells() : mesh.cell_count();
    Eigen::Index in_tables = 0;
    if (term.along_x && term.along_y) {
      const Matrix along_x = line_coefficients(space_, term.along_x, true);
      Matrix along_y = line_coefficients(space_, term.along_y, false);
      if (along_x.allFinite() && along_y.allFinite()) {
        in_tables = along_x.size() + along_y.size();
        cells = has_varying_property(share_.discretization.problem)
                    ? cells
                    : std::min(cells, mesh.pieces().size());
        plan.along_x = table_of(along_x);
        plan.along_y = shapes_.along_y_.emplace_back(std::move(along_y)).data();
      }
    }
    plans_.push_back(std::move(plan));
    const Eigen::Index planes =
        space_.modes() * (share_.discretization.media[ZoneId(0)]
                              .variables.source_to_working.col(column_of(term))
                              .array() != 0)
                             .count();
    return sizeof(double) * static_cast<double>(cells * planes + in_tables);
  }

  ProjectedShapes project() && {
    std::vector<Patch> patches;
    for (std::size_t term = 0; term < plans_.size(); ++term) {
      const std::vector<Stretch> stretches = cells_.prepare(plans_[term].support);
      const FineRules fine =
          cells_.fine_rules_for(profile_of(plans_[term].term.shape, 1, {0}), plans_[term].support);
      std::vector<Part> parts(stretches.size());
      threads_.for_chunks(stretches.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
        const Stretch& stretch = stretches[index];
        const bool is_smooth =
            fine.lower_bound(stretch.first) == fine.lower_bound(stretch.cells().end);
        parts[index] = stretch.whole && is_smooth && cells_.are_alike(stretch) &&
                               plans_[term].along_y != nullptr
                           ? from_tables(term, stretch)
                           : sampled(term, stretch, fine);
        parts[index].effect = effect_of(parts[index].patches, stretch);
      });
      Summary& summary = shapes_.summaries_.emplace_back(Summary{{Column::Zero(components_)}});
      for (Part& part : parts) {
        patches.insert(patches.end(), part.patches.begin(), part.patches.end());
        std::ranges::move(part.values, std::back_inserter(shapes_.values_));
        summary.effect.supply += part.effect.supply;
        summary.effect.largest = std::max(summary.effect.largest, part.effect.largest);
        summary.effect.norm = std::hypot(summary.effect.norm, part.effect.norm);
        summary.undefined_at = summary.undefined_at ? summary.undefined_at : part.undefined_at;
      }
    }
    shapes_.patches_ = Patches(std::move(patches), space_.degree(), share_.layout.addressing());
    return std::move(shapes_);
  }

private:
  struct Plan {
    const FieldTerm& term;
    std::optional<Support> support;
    std::size_t along_x = 0;         ///< Among the values, which start with the tables.
    const double* along_y = nullptr; ///< Set if whole cells take the shape from tables.
  };
  /// One term on one stretch.
  struct Part {
    std::vector<Patch> patches;
    std::vector<PlaneValues> values;
    std::optional<Point> undefined_at;
    SourceEffect effect;
  };

  static Eigen::Index column_of(const FieldTerm& term) {
    return static_cast<Eigen::Index>(term.component);
  }

  /// Equal tables are kept once, which also lets their terms be added together.
  std::size_t table_of(const Matrix& along_x) {
    const std::size_t index = std::ranges::find(tables_, along_x) - tables_.begin();
    if (index == tables_.size()) {
      tables_.push_back(along_x);
      PlaneValues& values = shapes_.values_.emplace_back(
          along_x.rows(), SlotRange{0, static_cast<std::size_t>(along_x.cols())});
      for (Eigen::Index i = 0; i < along_x.rows(); ++i) {
        std::ranges::copy(along_x.row(i), values[i]);
      }
    }
    return index;
  }

  /// The whole stretch takes the working variables of its first cell.
  [[nodiscard]] Part from_tables(std::size_t term, const Stretch& stretch) {
    const Plan& plan = plans_[term];
    const auto [column, row] = space_.mesh().grid_index(stretch.first);
    PlaneValues& table = shapes_.values_[plan.along_x];
    const double* along_y = plan.along_y + std::ptrdiff_t{row} * (space_.degree() + 1);
    Part part;
    for (Eigen::Index a = 0; a < components_; ++a) {
      if (const double scale = cells_.to_working(stretch.first)(a, column_of(plan.term));
          scale != 0) {
        part.patches.push_back({slots_of(stretch), static_cast<std::size_t>(a), term,
                                table[0] + column, table.stride(), along_y, scale});
      }
    }
    return part;
  }

  [[nodiscard]] Part sampled(std::size_t term, const Stretch& stretch,
                             const FineRules& fine) const {
    const FieldTerm& given = plans_[term].term;
    const Eigen::Index modes = space_.modes();
    Part part;
    Matrix values(1, 0);
    Matrix projected(stretch.count, modes);
    Matrix scales(stretch.count, components_);
    cells_.for_each_batch(stretch, fine, [&](const Batch& batch) {
      sample_field(given.shape, batch.points, 0, values);
      for (Eigen::Index point = 0; point < values.size(); ++point) {
        if (!std::isfinite(values(point))) {
          part.undefined_at = part.undefined_at.value_or(batch.points[point]);
          values(point) = 0;
        }
      }
      for (std::size_t cell = 0; cell < batch.count; ++cell) {
        const auto at = static_cast<Eigen::Index>(batch.offset + cell);
        projected.row(at) =
            batch.of_cell(values, cell).lazyProduct(batch.samples.projection.transpose());
        scales.row(at) = cells_.to_working(stretch.first + at).col(column_of(given)).transpose();
      }
    });
    for (Eigen::Index a = 0; a < components_; ++a) {
      const Matrix scaled = scales.col(a).asDiagonal() * projected;
      if ((scaled.array() != 0).any()) {
        PlaneValues& kept = part.values.emplace_back(modes, slots_of(stretch));
        for (Eigen::Index mode = 0; mode < modes; ++mode) {
          std::ranges::copy(scaled.col(mode), kept[mode]);
        }
        part.patches.push_back(
            {slots_of(stretch), static_cast<std::size_t>(a), term, kept[0], kept.stride()});
      }
    }
    return part;
  }

  [[nodiscard]] SourceEffect effect_of(std::span<const Patch> patches,
                                       const Stretch& stretch) const {
    Column areas =
        Column::Constant(static_cast<Eigen::Index>(stretch.count), cells_.area(stretch.first));
    for (Eigen::Index cell = 1; !stretch.whole && cell < areas.size(); ++cell) {
      areas(cell) = cells_.area(stretch.first + cell);
    }
    SourceEffect effect{Column::Zero(components_)};
    double square = 0;
    for (const Patch& patch : patches) {
      const auto coefficients = [&](int i, int j) {
        return patch.factor(j) * Eigen::Map<const Column>(patch.row(i, j), areas.size());
      };
      cells_.add_supply(stretch.first, static_cast<Eigen::Index>(patch.component),
                        areas.cwiseProduct(coefficients(0, 0)), effect.supply);
      for (int i = 0; i <= space_.degree(); ++i) {
        for (int j = 0; i + j <= space_.degree(); ++j) {
          effect.largest = std::max(effect.largest, coefficients(i, j).cwiseAbs().maxCoeff());
          square += areas.dot(coefficients(i, j).cwiseAbs2());
        }
      }
    }
    effect.norm = std::sqrt(square);
    return effect;
  }

  const Share& share_;
  const Space& space_;
  Threads threads_;
  Eigen::Index components_;
  SourceCells cells_;
  std::vector<Plan> plans_;
  std::vector<Matrix> tables_;
  ProjectedShapes shapes_;
};

std::optional<ProjectedShapes> ProjectedShapes::within(double bytes,
                                                       std::span<const FieldTerm> terms,
                                                       const Share& share, const Threads& threads) {
  Projector projector(share, threads);
  for (const FieldTerm& term : terms) {
    bytes -= projector.plan(term);
    if (bytes < 0) {
      return std::nullopt;
    }
  }
  return std::move(projector).project();
}

std::size_t ProjectedShapes::bytes() const {
  std::size_t total = patches_.bytes();
  for (const PlaneValues& values : values_) {
    total += values.bytes();
  }
  for (const Matrix& table : along_y_) {
    total += sizeof(double) * table.size();
  }
  return total;
}

} // namespace kerf
