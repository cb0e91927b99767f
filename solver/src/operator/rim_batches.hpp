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

  /// Where a state and the work space have the first number of a cell.
  struct Move {
    std::size_t in_state = 0;
    At in_work = 0;
  };

  /// Whole groups, guests first. Their moves are in the state's order, so that each of its cache
  /// lines is fetched once. A guest's host is read into the place of δ.
  struct Chunk {
    Range batches{}, read{}, written{};
  };

  std::vector<Port> ports;
  std::vector<Curve> curves;
  std::vector<Batch> batches;
  std::vector<Move> moves;
  std::vector<Chunk> chunks;
  std::size_t updated_chunks = 0; ///< The others follow, and are only listened to.

  /// Reads a chunk from a state, and puts what its neighbours need in the work space.
  void show(const Chunk& chunk, const double* state, Lanes* work) const;
  /// Takes a chunk through a stage, once all have been shown.
  void update(const Chunk& chunk, const Stage& stage, Lanes* work) const;
};

} // namespace kerf
