#pragma once

#include "operator/block_rows.hpp"
#include "operator/discretization.hpp"
#include "operator/mass_scaling.hpp"
#include "operator/residual.hpp"
#include "stabilize/clusters.hpp"

#include <span>
#include <unordered_map>
#include <vector>

namespace kerf {

/// Items whose unknowns follow each other in a vector, each padded to a multiple of the modes.
class ItemList {
public:
  /// Where the item's unknowns start. It is appended if it is new.
  std::size_t add(Item item, std::size_t size) {
    const auto [entry, is_new] = places_.try_emplace(item, length());
    if (is_new) {
      items.push_back(item);
      starts.push_back(length() + size);
    }
    return entry->second;
  }
  [[nodiscard]] std::size_t start(Item item) const { return places_.at(item); }
  [[nodiscard]] std::size_t length() const { return starts.back(); }
  template <class Id> [[nodiscard]] std::vector<Id> all() const {
    std::vector<Id> ids;
    for (const Item& item : items) {
      if (const Id* id = std::get_if<Id>(&item)) {
        ids.push_back(*id);
      }
    }
    return ids;
  }
  /// Frees what only `add` and `start` need.
  void close() { places_ = {}; }

  std::vector<Item> items;
  std::vector<std::size_t> starts{0};

private:
  std::unordered_map<Item, std::size_t> places_;
};

/// The time derivative of all that the kernels do not cover. From the unknowns x of `reads` and the
/// inputs g, it gives the rates of `rows` in three moves:
///
///     ρ = upwind·x + load·g          the residual, as if no cell were stabilized by the next line
///     δ = clusters(ρ)                w − u at degree 0
///     rate = gain·(ρ + passing·δ)    gain is K/|E|, or the inverse of a group's mass
///
/// Above degree 0, `scaling` takes the place of the clusters and of `passing`.
struct BandOperator {
  /// Group by group, a memory being one. Beside the wanted ones it has those that they depend on.
  ItemList rows;
  std::vector<std::size_t> group_starts{0};
  ItemList reads;
  std::vector<Input> inputs;

  BlockRows upwind;
  SparseRows load;
  Clusters clusters;
  SparseRows passing;
  BlockRows gain;
  MassScaling scaling;

  /// The rate at which mass is supplied to the own groups, from x, g and δ.
  SparseRows supply_from_cells, supply_from_inputs, supply_from_deltas;
  std::size_t own_stabilized = 0;
  std::size_t own_slowed = 0;

  [[nodiscard]] std::size_t bytes() const;
};

/// `wanted` are the cells of `own` that need rows. A memory goes with its cell.
BandOperator assemble_band(const Discretization& discretization, std::span<const CellId> wanted,
                           CellRange own);

} // namespace kerf
