#pragma once

#include <kerf/case/case_data.hpp>
#include <kerf/case/signal.hpp>
#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/problem.hpp>
#include <kerf/solver/recorder.hpp>

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace kerf {

inline constexpr std::size_t max_case_bytes = std::size_t{16} << 20;

struct CaseSource;

/// A case file, read and checked. docs/case-file.md gives its keys.
struct Case {
  std::optional<Grid> grid;
  Problem problem;
  Scheme scheme;
  /// If unset, a run splits corners where its waves need it, and a mesh alone is left as cut.
  std::optional<Corners> corners;
  RecordingPlan output; ///< Its description holds the problem's expressions and their constants.
  std::shared_ptr<const CaseSource> source; ///< Where each value came from, for messages.
  /// Those of [signals], by name. None if the case was read for a mesh.
  std::map<std::string, SampledSignal> signals{};
  /// Where corners are split. If they are refined, cells are also cut where a property's expression
  /// jumps.
  SmallBodies small_bodies = SmallBodies::refined;
};

/// The tables that a case must have. All that it has are checked.
enum class CaseUse : std::uint8_t {
  mesh,               ///< [grid]
  solve,              ///< [grid], [equation], [solution], [time]
  solve_on_given_mesh ///< [equation], [solution], [time]
};

/// Each setting is KEY=VALUE. Throws InputError with the file, the line, the key and the cause.
Case read_case(const std::filesystem::path& file, const std::vector<std::string>& settings = {},
               CaseUse use = CaseUse::solve, CaseData data = {});
/// The same for the text of that file. Text that a program made has no file, and no lines to name.
Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& settings = {}, CaseUse use = CaseUse::solve,
                CaseData data = {});

/// Reads the geometry files that the shapes name.
std::vector<Shape> read_shapes(const Case& input, const WarningSink& warn = {});
/// The mesh of the case's grid and degree. Errors name the key at fault.
Mesh make_mesh(const Case& input, const std::vector<Shape>& shapes);
/// Refuses a mesh that was not made on the case's grid, if it has one, and warns of unused shapes.
void check_given_mesh(const Case& input, const Mesh& mesh, const std::filesystem::path& mesh_file,
                      const WarningSink& warn = {});

/// The solver's refusal, with the file, line and key in front. The mesh's boundary names serve
/// to suggest one for a name that it lacks.
std::string locate(const Case& input, const ProblemError& error,
                   std::span<const std::string> boundary_names = {});

/// The case with its settings applied and its scheme spelled out, as TOML that runs from anywhere.
std::string resolved_case(const Case& input, double cfl);

} // namespace kerf
