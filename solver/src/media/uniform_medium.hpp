#pragma once

#include "media/medium.hpp"

namespace kerf {

/// Constant A and B.
class UniformMedium final : public Medium {
public:
  /// Throws ProblemError.
  UniformMedium(const Mesh& mesh, const Problem& problem, const ConstantSystem& given);
  /// With the walls of another medium of the same named equation.
  UniformMedium(ConstantSystem given, const Medium& like);

  [[nodiscard]] const ConstantSystem* constants() const override { return &system; }

  [[nodiscard]] LineRule face_rule(int degree) const override { return gauss_rule(degree + 1); }
  [[nodiscard]] FaceFlux flux(const Face& face, const LineRule& rule) const override;
  [[nodiscard]] double net_outflow(std::span<const Face> /*faces*/) const override { return 0; }
  [[nodiscard]] Transport transport(const CellAxes& axes, const CellRule& rule) const override;
  [[nodiscard]] double speed_across(const Face& face, double /*fastest*/) const override {
    return system.isotropic ? system.isotropic->fastest
                            : symmetric_norm(system.across(face.normal()));
  }
  [[nodiscard]] Vector grid_speeds(double /*fastest*/) const override {
    return {symmetric_norm(system.a), symmetric_norm(system.b)};
  }

  const ConstantSystem system;

private:
  [[nodiscard]] bool crosses(const Face& face) const;

  double tangential_; ///< A speed across a wall that counts as none.
};

} // namespace kerf
