#pragma once

#include "run.hpp"

#include <array>
#include <string_view>
#include <vector>

namespace kerf {

struct Norm {
  std::string_view key;
  std::string_view label;
  std::vector<double> Errors::* values;
};

inline constexpr std::array norms{Norm{"l1", "L1", &Errors::l1}, Norm{"l2", "L2", &Errors::l2},
                                  Norm{"linf", "Linf", &Errors::linf}};

/// Collective. One run per count of cells in the options; a table and a plot are their only files.
std::vector<RunResult> run_convergence(const Session& session, const Case& input,
                                       const std::vector<Shape>& shapes);

/// The orders between two runs, laid out like their errors. Not finite where an error is 0.
Errors observed_orders(const RunResult& coarse, const RunResult& fine);

} // namespace kerf
