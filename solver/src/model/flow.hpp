#pragma once

#include "model/boundaries.hpp"
#include "model/wall_seal.hpp"
#include "space/quadrature.hpp"

#include <optional>
#include <span>

namespace kerf {

/// A velocity that varies in space, as flow rates through faces.
class Flow {
public:
  /// Throws ProblemError if the flow crosses a wall or does not match across a periodic seam.
  Flow(const Mesh& mesh, const Equation& equation, const Boundaries& boundaries);

  [[nodiscard]] static bool varies(const Equation& equation);

  [[nodiscard]] Vector velocity(Point point) const;
  [[nodiscard]] double divergence(Point point) const;

  /// The flow out through a face: exactly minus its twin's, and zero on a wall.
  [[nodiscard]] double rate(const Face& face) const;
  /// The same, shared out among the points of a rule.
  [[nodiscard]] Column rates(const Face& face, const LineRule& rule) const;
  /// The sum of a cell's rates, or zero if that is only round-off.
  [[nodiscard]] double net_outflow(std::span<const Face> faces) const;

private:
  /// Whether the twin is the side from which the rate is computed.
  [[nodiscard]] static bool twin_leads(const Face& face);
  [[nodiscard]] double unsealed_rate(const Face& face) const;
  [[nodiscard]] Column sampled_rates(const Face& face, const LineRule& rule) const;
  /// The flow rate that counts as none, judged by a sample of the whole flow.
  [[nodiscard]] double rate_noise() const;
  void check_seams(double noise) const;

  Mesh mesh_;
  Boundaries boundaries_;
  std::function<Vector(Point)> velocity_;
  std::function<double(Point)> psi_;
  LineRule rate_rule_;
  std::optional<WallSeal> seal_;
};

} // namespace kerf
