#pragma once

#include "common/program.hpp"

#include <filesystem>
#include <optional>
#include <span>
#include <vector>

namespace kerf {

struct SolveOptions {
  CommandLine line;
  std::optional<std::filesystem::path> mesh;
  std::optional<std::filesystem::path> restart;
  int threads = 0;              ///< 0: the solver's default.
  std::vector<int> convergence; ///< Cells along x, rising; empty for a single run.
};

/// Empty after --help or --version. Throws InputError.
std::optional<SolveOptions> parse_solve_options(const Program& program, std::span<char*> arguments);

} // namespace kerf
