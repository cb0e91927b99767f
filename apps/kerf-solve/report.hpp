#pragma once

#include "run.hpp"

#include <string>
#include <vector>

// Each describes the last run and, if there are several, the convergence of all.

namespace kerf {

std::string text_report(const std::vector<RunResult>& runs);
std::string json_report(const std::vector<RunResult>& runs);

} // namespace kerf
