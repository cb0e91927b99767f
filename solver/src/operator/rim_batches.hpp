#pragma once

#include "operator/lanes.hpp"
#include "operator/sweep.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace kerf {

/// The rim as its vectorised kernel sees it: cells in batches, one cell to a lane. A guest is
/// carried as w, the weighted sum of its voices, and δ, its host's voice less its own.
struct RimBatches : LaneTables {
  static constexpr std::size_t most_components = 8;

  struct Port {
    At trace = 0;
    At shown = 0;                 ///< The values of w, then those of a guest's δ.
    std::uint32_t components = 0; ///< A bit for each that is shown.
    Places outer{};
    At takes_jump = 0;
    Range heard{}, own{};
  };

  struct Curve {
    Places outer{};
    Range blocks{};
  };

  struct Batch {
    bool guests = false;
    bool hosts = false;
    At values = 0; ///< w, then a guest's δ.
    At rates = 0;
    /// For guests: the continuation; then η, the share that follows the host, and the own gain.
    At continuation = 0, weights = 0;
    Places host_rates{};
    At gain = 0; ///< Of others: the inverse mass if some are hosts, or else its diagonal.
    std::optional<At> damping{};
    std::array<At, 2> slopes{};
    std::array<Range, 2> transport{};
    Range ports{}, own_curves{}, curves{};
  };

  /// Where a state holds a batch's cells and their hosts.
  struct Cells {
    std::array<std::size_t, block_width> own{}, hosts{};
    std::uint32_t written = 0; ///< A bit for each lane that this rank updates.
  };

  std::vector<Port> ports;
  std::vector<Curve> curves;
  std::vector<Batch> batches;
  std::vector<Cells> cells; ///< By batch.

  /// Reads some batches from a state, and puts what their neighbours need in the work space.
  void show(Range range, const double* state, Lanes* work) const;
  /// Takes batches through a stage, once all have been shown. They are whole groups, guests first.
  void update(Range range, const Stage& stage, Lanes* work) const;
};

} // namespace kerf
