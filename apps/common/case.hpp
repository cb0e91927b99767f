#pragma once

#include "common/expression.hpp"

#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/problem.hpp>

#include <array>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace kerf {

inline constexpr std::size_t max_case_bytes = std::size_t{16} << 20;

/// [output.png]
struct CasePicture {
  std::string label;
  Expressions field; ///< Of x, y, t and the unknowns.
  std::optional<std::array<double, 2>> range{};
  std::optional<int> size{};
  std::optional<Box> zoom{};
};

/// [output]
struct CaseOutput {
  std::optional<std::filesystem::path> directory;
  int frames = 10;
  int checkpoints = 0;
  bool monitor = false;
  bool vtu = true;
  std::optional<CasePicture> png;
  std::vector<std::string> probe_names; ///< In the order of `Problem::probes`.
};

/// What the callables of a problem compute, by key: expressions without their white space, and the
/// constants that those use.
struct CaseFormulas {
  std::map<std::string, std::string> texts;
  std::map<std::string, double> constants;
};

struct CaseSource;

/// A case file, read and checked.
struct Case {
  std::optional<Grid> grid;
  Problem problem;
  Scheme scheme;
  CaseOutput output;
  CaseFormulas formulas;
  std::shared_ptr<const CaseSource> source;
};

/// The tables that a case must have. All that it has are checked.
enum class CaseUse : std::uint8_t {
  mesh,               ///< [grid]
  solve,              ///< [grid], [equation], [solution], [time]
  solve_on_given_mesh ///< [equation], [solution], [time]
};

/// Each setting is KEY=VALUE. Throws InputError with the file, the line, the key and the cause.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& settings,
               CaseUse use);
/// The same for the text of that file.
Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& settings, CaseUse use);

/// Reads the geometry files that the shapes name.
std::vector<Shape> read_shapes(const Case& input, const WarningSink& warn);
/// The mesh of the case's grid and degree. Errors name the key at fault.
Mesh make_mesh(const Case& input, const std::vector<Shape>& shapes);
/// Refuses a mesh that was not made on the case's grid, if it has one, and warns of unused shapes.
void check_given_mesh(const Case& input, const Mesh& mesh, const std::filesystem::path& mesh_file,
                      const WarningSink& warn);

/// The solver's refusal, with the file, line and key in front.
std::string locate(const Case& input, const ProblemError& error, const Mesh& mesh);

/// The case with its settings applied and its scheme spelled out, as TOML that runs from anywhere.
std::string resolved_case(const Case& input, double cfl);

} // namespace kerf
