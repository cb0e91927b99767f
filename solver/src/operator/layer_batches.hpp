#pragma once

#include "operator/lanes.hpp"
#include "operator/sweep.hpp"

#include <optional>

namespace kerf {

/// The layers as their vectorised kernel sees them. A state holds each batch's coefficients u, and
/// then a memory w for each axis. With r the rate along one axis,
///
///     u̇ = Σ (r − w) − d u,      ẇ = σ (r − w) − α w.
struct LayerBatches : LaneTables {
  static constexpr std::size_t fields = 3;

  struct End {
    Places outer{};
    Range own{}, heard{};
  };
  struct Axis {
    Range transport{};
    std::array<End, 2> ends{};
    std::optional<At> absorption{};
  };
  struct Batch {
    std::array<Axis, 2> axes{};
    std::optional<At> damping{};
    std::optional<At> rates{}; ///< Where u̇ is left, if it has yet to be slowed.
  };

  std::size_t first_value = 0; ///< In a state.
  std::size_t first_batch = 0; ///< Of those that this rank updates.
  std::vector<Batch> batches;
  std::array<std::vector<std::size_t>, 2> moving; ///< The components that have waves along an axis.
  double forgetting = 0;                          ///< α.

  [[nodiscard]] std::size_t cell_size() const { return components * mode_count(degree); }
  [[nodiscard]] std::size_t trace_size() const { return components * (degree + 1); }
  /// Where the work space has the Legendre modes along a port. Zeros come first.
  [[nodiscard]] std::size_t shown(std::size_t batch, std::size_t port) const {
    return (1 + 4 * batch + port) * trace_size();
  }
  /// Where a state has a plane of a cell.
  [[nodiscard]] std::size_t value(std::size_t cell, std::size_t plane = 0) const {
    return first_value + Addressing::interleaved(fields * cell_size())(cell, plane);
  }

  void show(std::span<const std::size_t> some, const double* state, Lanes* work) const;
  /// Takes some of `batches` through a stage, once they and their neighbours have been shown.
  void update(Range range, const Stage& stage, Lanes* work) const;
};

} // namespace kerf
