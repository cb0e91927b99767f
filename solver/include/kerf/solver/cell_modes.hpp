#pragma once

#include <kerf/mesh/mesh.hpp>

#include <memory>
#include <span>

namespace kerf {

class Space;

/// The modes that `Simulation::get_polynomials` refers to, for coefficients that have outlived
/// their simulation. Cheap to copy, and safe to read from many threads.
class CellModes {
public:
  /// Throws ProblemError for a degree that there is not.
  CellModes(const Mesh& mesh, int degree);

  [[nodiscard]] std::size_t size() const;
  /// Writes `size` values.
  void evaluate(CellId cell, Point point, std::span<double> values) const;

private:
  std::shared_ptr<const Space> space_;
};

} // namespace kerf
