#pragma once

#include "media/medium.hpp"
#include "stabilize/voices.hpp"

#include <span>
#include <vector>

namespace kerf {

/// Integrals over one cell between the modes of its voices, as test × trial matrices.
class VolumeIntegrals {
public:
  /// `fluxes` are those of the faces, at the points of `face_rule`.
  VolumeIntegrals(const Space& space, const Medium& medium, std::span<const Voice> voices,
                  std::span<const Face> faces, std::span<const FaceFlux> fluxes,
                  const LineRule& face_rule);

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
  /// Whether there is a term (∇·β u, v), which `spreading` gives.
  [[nodiscard]] bool spreads() const { return !outflows_.empty(); }
  [[nodiscard]] Matrix spreading(std::size_t test, std::size_t trial) const;

private:
  Column weights_;
  Column divergence_weights_;
  std::vector<Matrix> values_;
  std::vector<Term> terms_;
  std::vector<Column> outflows_; ///< ∮ (β·n) u per voice, if the velocity varies.
};

} // namespace kerf
