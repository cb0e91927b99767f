#pragma once

#include <kerf/solver/simulation.hpp>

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

} // namespace kerf
