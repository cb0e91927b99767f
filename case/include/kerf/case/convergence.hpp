#pragma once

#include <kerf/case/run.hpp>

#include <vector>

namespace kerf {

/// Collective. One run for each count of cells along x; a table and a plot are their only files.
/// It needs two or more rising counts, the exact solution, and neither a mesh file nor a restart.
std::vector<RunResult> run_convergence(const Case& input, const std::vector<int>& columns,
                                       const RunOptions& options = {});

/// The orders between two runs, laid out like their errors. Not finite where an error is 0.
Errors observed_orders(const RunResult& coarse, const RunResult& fine);

} // namespace kerf
