#pragma once

#include "media/admittance.hpp"
#include "media/wall_models.hpp"

namespace kerf {

/// The circuits of one wall that depends on frequency: one for each fluid that it lies in.
class WallFits {
public:
  /// What the run asks of a circuit.
  struct Demands {
    double cell_width = 0;
    int degree = 0;
    double dt = 0;
    bool as_in_version_2 = false; ///< See Problem.
  };

  WallFits(std::string name, BoundaryCondition wall, Demands demands)
      : name_(std::move(name)), wall_(std::move(wall)), demands_(demands) {}

  /// Fits another circuit, unless there is one for nearly this fluid. Throws ProblemError.
  void include(Fluid fluid);
  [[nodiscard]] Admittance circuit_in(Fluid fluid) const;

  [[nodiscard]] std::size_t most_poles() const;
  /// The band that all circuits cover, and the largest error.
  [[nodiscard]] AdmittanceFit worst() const;
  /// Whether its table was found to have time as exp(+iωt).
  [[nodiscard]] bool turned_sign() const { return turned_sign_; }
  /// Whether that would suit a table whose sign is said to be known.
  [[nodiscard]] bool suits_other_sign() const { return suits_other_sign_; }
  [[nodiscard]] bool differs_from_version_2() const { return turned_sign_ || fits_.size() > 1; }

private:
  struct Fitted {
    Fluid fluid;
    AdmittanceFit fit;
  };

  [[nodiscard]] const Fitted& nearest(Fluid fluid) const;
  [[nodiscard]] double distance(Fluid one, Fluid other) const;
  [[nodiscard]] AdmittanceFit fit_in(Fluid fluid, bool turn_sign) const;

  std::string name_;
  BoundaryCondition wall_;
  Demands demands_;
  std::vector<Fitted> fits_;
  bool turned_sign_ = false;
  bool suits_other_sign_ = false;
};

} // namespace kerf
