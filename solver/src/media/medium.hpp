#pragma once

#include "media/boundaries.hpp"
#include "media/constant_system.hpp"
#include "numerics/cell_axes.hpp"
#include "numerics/quadrature.hpp"

#include <span>
#include <vector>

#include <memory>

namespace kerf {

/// A matrix over the components times a weight at each point of a face.
struct WeightedMatrix {
  Matrix matrix;
  Column weights;

  [[nodiscard]] Matrix integral() const { return weights.sum() * matrix; }
};

/// The parts of the upwind flux through a face, with the face's length in the weights.
struct FaceFlux {
  WeightedMatrix in;  ///< −C⁻
  WeightedMatrix out; ///< C⁺
  /// At a wall, what makes the outside state of the inside one.
  std::optional<Matrix> reflection{};

  /// What makes the outside state of data that is not a state itself.
  std::optional<Matrix> drive{};

  /// Towards another medium, what comes in of the own state and of the neighbour's.
  struct Crossing {
    Matrix returned, passed;
  };
  std::optional<Crossing> crossing{};

  [[nodiscard]] Matrix from_data() const { return drive ? in.matrix * *drive : in.matrix; }
  /// What comes in of the own state, less what the own state would bring if it lay outside too.
  [[nodiscard]] Matrix from_own() const {
    Matrix own = -in.matrix;
    if (reflection) {
      own.noalias() += in.matrix.lazyProduct(*reflection);
    } else if (crossing) {
      own += crossing->returned;
    }
    return own;
  }
  [[nodiscard]] const Matrix& from_neighbour() const {
    return crossing ? crossing->passed : in.matrix;
  }
};

/// The volume terms on a cell, at the points of its rule.
struct Transport {
  /// A matrix over the components times the derivative in a direction. D is the sum of these.
  struct Term {
    Matrix components;
    std::vector<Vector> directions;
  };
  std::vector<Term> terms;
  std::optional<Column> divergence{}; ///< Of the directions, if they vary.
};

/// An equation with its coefficients and walls on a mesh. It is asked at set-up only.
class Medium {
public:
  Medium(const Medium&) = delete;
  Medium& operator=(const Medium&) = delete;
  virtual ~Medium() = default;

  /// Null if A and B vary within a cell.
  [[nodiscard]] virtual const ConstantSystem* constants() const { return nullptr; }
  /// One that is exact enough for the flux at this degree.
  [[nodiscard]] virtual LineRule face_rule(int degree) const = 0;
  [[nodiscard]] virtual FaceFlux flux(const Face& face, const LineRule& rule) const = 0;
  /// What leaves a cell that is filled with a constant, or zero if that is only round-off.
  [[nodiscard]] virtual double net_outflow(std::span<const Face> faces) const = 0;
  [[nodiscard]] virtual Transport transport(const CellAxes& axes, const CellRule& rule) const = 0;

  /// The wave speeds across a face and across the grid's lines, given the fastest of the run.
  [[nodiscard]] virtual double speed_across(const Face& face, double fastest) const = 0;
  [[nodiscard]] virtual Vector grid_speeds(double fastest) const = 0;

  const Variables variables;
  const bool commuting;                       ///< Each component is one wave.
  const std::vector<Eigen::Index> potentials; ///< See ConstantSystem.
  const std::shared_ptr<const Boundaries> boundaries;

protected:
  Medium(const ConstantSystem& system, std::shared_ptr<const Boundaries> conditions)
      : variables(system.variables), commuting(system.commuting), potentials(system.potentials()),
        boundaries(std::move(conditions)) {}
};

} // namespace kerf
