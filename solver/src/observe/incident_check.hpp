#pragma once

#include "operator/discretization.hpp"

#include <string>
#include <vector>

namespace kerf {

/// A sentence for each way in which the incident wave is no solution at the absorbing sides or
/// beyond them. The layers can then not tell it from what is scattered.
std::vector<std::string> incident_doubts(const Discretization& discretization);

} // namespace kerf
