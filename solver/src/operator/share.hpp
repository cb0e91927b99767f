#pragma once

#include "operator/band_operator.hpp"
#include "operator/layers.hpp"
#include "operator/rim.hpp"
#include "operator/zones.hpp"
#include "space/cell_set.hpp"
#include "state/state_block.hpp"

#include <vector>

namespace kerf {

/// One rank's share of a run: its cells, sorted by how they are stepped, and the operator on them.
class Share {
public:
  /// Collective. Throws ProblemError.
  Share(const Mesh& mesh, const Problem& problem, const Scheme& scheme, const Media& media,
        const Threads& threads, const Communicator& ranks);
  Share(const Share&) = delete;
  Share& operator=(const Share&) = delete;
  ~Share() = default;

  /// The cells whose coefficients the rim, the band and the layers read, some more than once.
  [[nodiscard]] std::vector<CellId> cells_read_beside_stencil() const;

  std::vector<CellId> limits; ///< Of all ranks' ranges.
  Layout layout;
  Zones zones;
  Discretization discretization;
  CellSet inner_stencil; ///< Stencil cells with only own neighbours.
  CellSet edge_stencil;  ///< Stencil cells that wait for the halo.
  Rim rim;
  BandOperator band;
  std::optional<Layers> layers;
  /// Those of the band, then those of the rim, then any more that the layers need.
  std::vector<Input> inputs;
  std::vector<StateBlock> blocks; ///< One for each kind of Item, in its order; then the layers'.
  std::size_t state_size = 0;

private:
  void sort_cells(const Threads& threads);
  void add_solution_block();
  void add_block(const Memories& kind);
};

} // namespace kerf
