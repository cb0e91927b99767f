#pragma once

#include "numerics/fields.hpp"
#include "operator/share.hpp"
#include "space/fine_rules.hpp"
#include "space/support.hpp"
#include "stepping/add_planes.hpp"

#include <unordered_map>

namespace kerf {

inline SlotRange slots_of(const Stretch& stretch) {
  return {stretch.slot, stretch.slot + stretch.count};
}

inline NamedField named_source(const Problem& problem) {
  return {problem.source, ProblemError::Part::source, "the source"};
}

/// One rank's cells as a source meets them.
class SourceCells {
public:
  SourceCells(const Share& share, const Threads& threads);

  /// The own cells in a support, or all of them, ready to be sampled.
  std::vector<Stretch> prepare(const std::optional<Support>& support);
  /// For the own cells in a support where the usual rules would miss what is narrow.
  [[nodiscard]] FineRules fine_rules_for(const Profile& profile,
                                         const std::optional<Support>& support) const;
  void for_each_batch(const Stretch& stretch, const FineRules& fine,
                      const std::function<void(const Batch&)>& visit) const;

  /// From the source's components to the rates of the cell's working variables.
  [[nodiscard]] const Matrix& to_working(CellId cell) const {
    return properties_.variables(cell).source_to_working;
  }
  /// Whether the cells of a stretch all have the same.
  [[nodiscard]] bool are_alike(const Stretch& stretch) const {
    return !properties_.is_graded(stretch.first);
  }
  /// Adds what some cells from `first` on gain in one component, given their means times their
  /// areas.
  void add_supply(CellId first, Eigen::Index component, const Eigen::Ref<const Column>& gains,
                  Column& supply) const;
  /// What the cell's coefficients weigh in the mass and the energy.
  [[nodiscard]] double area(CellId cell) const {
    return discretization_.hosts.heavy_area(discretization_.mesh, cell);
  }

private:
  const Discretization& discretization_;
  const Layout& layout_;
  const CellProperties& properties_;
  Threads threads_;
  Sampler sampler_;
  std::unordered_map<CellId, CellSamples> piece_samples_;
};

} // namespace kerf
