#pragma once

#include "curve.hpp"

namespace kerf {

/// A path of a drawing, and the line of the file where it is given.
struct DrawnPath {
  CurvePath curves;
  std::size_t line = 0;
};

/// Joins paths end to end into loops, across gaps of up to 1e-5 of `size`. Refuses an outline that
/// does not close or that branches. A repeated path or a lone line is left out, with a warning.
std::vector<CurvePath> chain_into_loops(std::vector<DrawnPath> paths, double size,
                                        const WarningSink& warn);

} // namespace kerf
