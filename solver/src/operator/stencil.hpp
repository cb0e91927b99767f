#pragma once

#include "media/constant_system.hpp"
#include "operator/kernel.hpp"

#include <vector>

namespace kerf {

/// The kernel for constant A and B: one set of coefficients.
class Stencil final : public Kernel {
public:
  static constexpr Eigen::Index most_unknowns_to_analyse = 60;

  Stencil(const ConstantSystem& system, Vector spacing, int degree);

  void run(const Sweep& sweep) const override;
  [[nodiscard]] Speeds speeds() const override { return speeds_; }
  [[nodiscard]] std::optional<double> von_neumann_step(double fastest) const override;

  /// What a cell's time derivative takes from each cell of the stencil.
  struct Symbol {
    Matrix own, west, east, south, north;
    /// The operator on a Fourier mode whose phase moves on by these angles from cell to cell.
    [[nodiscard]] Eigen::MatrixXcd operator()(Vector angles) const;
  };
  /// Nothing if there are too many unknowns to analyse.
  [[nodiscard]] std::optional<Symbol> symbol() const;

private:
  /// What a cell's time derivative takes from the cell so many slots on, in rows of one block.
  [[nodiscard]] Matrix response_to(int offset) const;

  [[nodiscard]] std::optional<double> analysed_step() const;

  Vector spacing_;
  Speeds speeds_;
  int degree_;
  Eigen::Index cell_size_;
  std::vector<Family> families_;
  std::optional<Pairs> pairs_; ///< In place of the families.
};

} // namespace kerf
