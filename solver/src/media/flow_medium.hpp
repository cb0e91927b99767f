#pragma once

#include "media/medium.hpp"
#include "media/wall_seal.hpp"

#include <optional>
#include <span>

namespace kerf {

/// A velocity that varies in space, as flow rates through faces.
class FlowMedium final : public Medium {
public:
  /// Throws ProblemError if the flow crosses a wall or does not match across a periodic seam.
  FlowMedium(const Mesh& mesh, const Problem& problem);

  [[nodiscard]] static bool describes(const Equation& equation);

  [[nodiscard]] LineRule face_rule(int degree) const override {
    return gauss_rule(degree == 0 ? 1 : degree + 2);
  }
  [[nodiscard]] FaceFlux flux(const Face& face, const LineRule& rule) const override;
  [[nodiscard]] double net_outflow(std::span<const Face> faces) const override;
  [[nodiscard]] Transport transport(const CellAxes& axes, const CellRule& rule) const override;
  [[nodiscard]] double speed_across(const Face& face, double fastest) const override;
  [[nodiscard]] Vector grid_speeds(double fastest) const override { return {fastest, fastest}; }

  [[nodiscard]] Vector velocity(Point point) const;
  /// The flow out through a face, shared out among the points of a rule: exactly minus its twin's,
  /// and zero on a wall.
  [[nodiscard]] Column rates(const Face& face, const LineRule& rule) const;
  /// `net_outflow` from the rates of a cell's faces.
  [[nodiscard]] double net_of(std::span<const double> rates) const;

private:
  [[nodiscard]] double divergence(Point point) const;
  [[nodiscard]] double rate(const Face& face) const;
  /// Whether the twin is the side from which the rate is computed.
  [[nodiscard]] static bool twin_leads(const Face& face);
  [[nodiscard]] double unsealed_rate(const Face& face) const;
  [[nodiscard]] Column sampled_rates(const Face& face, const LineRule& rule) const;
  /// The flow rate that counts as none, judged by a sample of the whole flow.
  [[nodiscard]] double rate_noise() const;
  void check_seams(double noise) const;

  Mesh mesh_;
  std::function<Vector(Point)> velocity_;
  std::function<double(Point)> psi_;
  LineRule rate_rule_;
  std::optional<WallSeal> seal_;
};

} // namespace kerf
