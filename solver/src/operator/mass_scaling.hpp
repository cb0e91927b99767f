#pragma once

#include "numerics/block_cholesky.hpp"

namespace kerf {

/// The mass Rᵀ C⁻¹ R that slowed cells add, where R are their fast rows and C is diagonal. By
/// Woodbury's formula, the rate that belongs to a residual ρ is then M⁻¹ (ρ − Rᵀ δ), with
///
///     (C + R M⁻¹ Rᵀ) δ = R M⁻¹ ρ + γ W ρ + what the inputs give.
///
/// There is one panel and one block for each family of a slowed group's fast rows.
struct MassScaling {
  Panels rows;    ///< R, on the unknowns of the band's rows.
  Panels weights; ///< W, which makes the fast rows of a group's own.
  BlockCholesky system;
  double relaxation = 0; ///< γ, the rate at which the fast rows die away.
  SparseRows on_inputs, on_input_rates;
  Column compliance;     ///< The diagonal of C.
  std::vector<bool> own; ///< For each fast row, whether its cell is this rank's.
  /// The groups that R reads, as ranges of the band's unknowns.
  std::vector<std::array<std::size_t, 2>> reach;

  [[nodiscard]] std::size_t size() const { return own.size(); }
  [[nodiscard]] std::size_t bytes() const {
    return rows.bytes() + weights.bytes() + system.bytes() + bytes_of(on_inputs) +
           bytes_of(on_input_rates);
  }
};

} // namespace kerf
