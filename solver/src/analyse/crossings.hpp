#pragma once

#include "operator/discretization.hpp"

namespace kerf {

/// One wave at one Gauss point of a line. With amplitudes a, the energy flows at ½ Σ flow · a².
struct CrossingWave {
  CellId cell;
  Point point;
  Column shape;    ///< In the cell's working variables, of length one.
  double flow = 0; ///< Its speed to the line's right, times the point's length.
};

/// Along a straight line inside one cell.
void add_crossing_waves(const Discretization& discretization, CellId cell, Point from, Point to,
                        std::vector<CrossingWave>& waves);

/// Throws ProblemError.
std::vector<CrossingWave> waves_across(const Discretization& discretization,
                                       const Section& section);

} // namespace kerf
