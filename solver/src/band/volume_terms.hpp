#pragma once

#include "discretization.hpp"
#include "space/voices.hpp"

#include <span>
#include <vector>

namespace kerf {

/// Integrals over one cell between the modes of its voices, as test × trial matrices.
class VolumeIntegrals {
public:
  VolumeIntegrals(const Discretization& parts, std::span<const Voice> voices,
                  std::span<const Face> faces);

  /// D is a sum of terms, each a matrix over the components times a derivative.
  struct Term {
    Matrix components;
    std::vector<Matrix> slopes; ///< Per voice.
  };

  [[nodiscard]] std::span<const Term> terms() const { return terms_; }
  /// (∂u, v) for one term's derivative.
  [[nodiscard]] Matrix transport(const Term& term, std::size_t test, std::size_t trial) const;
  /// The same, but against v's mean it comes from the faces' rates by Gauss's theorem. So mass is
  /// conserved whatever the quadrature or the sealing of a wall does to a varying velocity.
  [[nodiscard]] Matrix conservative_transport(const Term& term, std::size_t voice) const;
  /// (∇·β u, v), which is zero unless the velocity varies.
  [[nodiscard]] Matrix spreading(std::size_t test, std::size_t trial) const;

private:
  void sample_flow(const Discretization& parts, std::span<const Voice> voices,
                   std::span<const Face> faces, const CellRule& rule);

  Column weights_;
  Column divergence_weights_;
  std::vector<Matrix> values_;
  std::vector<Term> terms_;
  std::vector<Column> outflows_; ///< ∮ (β·n) u per voice, if the velocity varies.
};

} // namespace kerf
