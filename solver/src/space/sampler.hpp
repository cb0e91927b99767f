#pragma once

#include "space/space.hpp"
#include "storage/layout.hpp"

#include <kerf/solver/problem.hpp>

#include <span>
#include <vector>

namespace kerf {

/// Where a function is evaluated on a cell, and how its coefficients follow from the values.
struct CellSamples {
  std::vector<Point> points;
  Matrix values;     ///< Points × modes.
  Column weights;    ///< They sum to one.
  Matrix projection; ///< Modes × points.
};

/// Evaluates fields on cells, for initial data, sources and errors.
class Sampler {
public:
  explicit Sampler(const Space& space);

  /// The cell's whole rule.
  [[nodiscard]] CellSamples of_band_cell(CellId cell) const;
  /// Few enough points to evaluate at every step; only for `projection`.
  [[nodiscard]] CellSamples thinned(CellId cell) const;

  /// Calls `visit(offset in the stretch, samples)` for each cell of a stretch.
  template <class Visit> void for_each_cell(const Stretch& stretch, const Visit& visit) const {
    CellSamples samples = whole_;
    for (std::size_t offset = 0; offset < stretch.count; ++offset) {
      if (stretch.whole) {
        move_to({stretch.whole->i + static_cast<int>(offset), stretch.whole->j}, samples.points);
      } else {
        samples = of_band_cell(stretch.first + offset);
      }
      visit(offset, samples);
    }
  }

private:
  void move_to(GridIndex cell, std::span<Point> points) const;

  const Space& space_;
  Point lower_;
  Vector spacing_;
  CellSamples whole_;
};

/// A field with the part of the problem to blame if it is not finite.
struct NamedField {
  const Field& field;
  ProblemError::Part part;
  const char* name;

  /// Sets one column of `values` per point. Throws ProblemError.
  void evaluate(std::span<const Point> points, double time, Matrix& values) const;
};

} // namespace kerf
