#include "options.hpp"

#include <kerf/geometry/error.hpp>

#include <kerf/solver/simulation.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <sstream>

namespace kerf {
namespace {

namespace po = boost::program_options;

constexpr Usage solve_usage{
    .synopsis = "Solves a wave or transport problem on a cut-cell mesh.\n\n"
                "Usage: kerf-solve CASE.toml [OPTION]...\n",
    .samples =
        "  kerf-solve data/two-waves.toml\n"
        "  kerf-solve data/two-waves.toml --set 'grid.cells=[160,160]' --set "
        "shape.cut.line.degrees=30\n"
        "  kerf-solve data/ramp-reflection.toml --set scheme.degree=2 --convergence 10,20,40\n"
        "  kerf-solve data/airfoil.toml --set output.checkpoints=4\n"
        "  kerf-solve data/airfoil.toml --set output.checkpoints=4 --restart "
        "out/airfoil/checkpoint-0002.h5\n"
        "  mpirun -n 4 kerf-solve data/airfoil.toml\n"};

std::vector<int> parse_cell_counts(const std::string& text) {
  std::vector<int> counts;
  bool valid = true;
  std::istringstream list(text);
  for (std::string part; std::getline(list >> std::ws, part, ',');) {
    int count = 0;
    const char* end = part.data() + part.size();
    valid = valid && std::from_chars(part.data(), end, count).ptr == end &&
            count > (counts.empty() ? 0 : counts.back());
    counts.push_back(count);
  }
  if (!valid || counts.size() < 2) {
    throw InputError(fmt::format(
        "--convergence {}: expected two or more rising counts of cells, such as 20,40,80", text));
  }
  return counts;
}

} // namespace

std::optional<SolveOptions> parse_solve_options(const Program& program,
                                                std::span<char*> arguments) {
  po::options_description own;
  own.add_options()("mesh", po::value<std::string>()->value_name("MESH.h5"),
                    "use a mesh that kerf-mesh saved");
  own.add_options()("threads", po::value<int>()->value_name("N"),
                    "threads per rank; by default, as many cores as the work keeps busy");
  own.add_options()("convergence", po::value<std::string>()->value_name("20,40,80"),
                    "solve with these counts of cells along x, and print the orders");
  own.add_options()("restart", po::value<std::string>()->value_name("CHECKPOINT"),
                    "continue from a checkpoint of the same case");
  const std::optional<CommandLine> line = program.parse(arguments, solve_usage, own);
  if (!line) {
    return std::nullopt;
  }

  SolveOptions options;
  options.line = *line;
  const po::variables_map& given = line->given;
  if (given.contains("mesh")) {
    options.mesh = given["mesh"].as<std::string>();
  }
  if (given.contains("restart")) {
    options.restart = given["restart"].as<std::string>();
  }
  if (given.contains("threads")) {
    options.threads = given["threads"].as<int>();
    if (options.threads < 1 || options.threads > max_threads) {
      throw InputError(fmt::format("--threads {}: expected a number from 1 to {}", options.threads,
                                   max_threads));
    }
  }
  if (given.contains("convergence")) {
    options.convergence = parse_cell_counts(given["convergence"].as<std::string>());
    if (options.mesh || options.restart) {
      throw InputError("--convergence makes its own meshes and runs, so it takes neither --mesh "
                       "nor --restart");
    }
  }
  return options;
}

} // namespace kerf
