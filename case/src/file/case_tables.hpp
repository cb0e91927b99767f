#pragma once

// The parts of `read_case`, one per group of tables.

#include "file/entry.hpp"

#include <kerf/case/case.hpp>
#include <kerf/mesh/wall_patch.hpp>

namespace kerf {

struct CaseSource {
  std::filesystem::path file;
  std::string file_name;
  Value document;
  Scope scope;
  CaseData data;
  // These are found while the case is read.
  mutable std::vector<std::string> warnings{};
  mutable std::optional<Point> map_origin{};
  /// The expressions that call a signal, by key.
  mutable std::map<std::string, Expressions> with_signals{};

  [[nodiscard]] Entry root() const { return {document, file_name, scope}; }
  /// A path that the case gives relative to itself.
  [[nodiscard]] std::filesystem::path beside(const std::string& path) const {
    return file.parent_path() / path;
  }
};

void require_tables(const Entry& root, CaseUse use);

std::vector<Port> read_ports(const Entry& root);
std::vector<WallPatch> read_patches(const Entry& root);
/// A stored mesh, with those of the case's patches that it lacks.
Mesh with_missing_patches(const Case& input, const Mesh& mesh);
[[noreturn]] void refuse_patch(const Entry& root, std::span<const WallPatch> patches,
                               const PatchError& error);

/// Interfaces along which the expressions of the properties jump inside cells.
std::vector<Shape> shapes_of_jumps(const Case& input);

/// The origin of the first shape in longitude and latitude, if there is one.
std::optional<Point> origin_of_shapes(const CaseSource& source);

Grid read_grid(const Entry& table);
/// Refuses a case that has none.
const Grid& grid_of(const Case& input);
/// Checks the shapes without opening their files.
void check_shapes(const Entry& root);

/// A shape that has a material.
struct MaterialPlace {
  std::string name;
  std::size_t in_case = 0;
  /// A fluid cuts no cells where it meets another, so it is listed again, as an interface.
  std::size_t in_mesh = 0;
};
std::vector<MaterialPlace> material_places(const Entry& root);

/// With the materials. The grid comes first.
void read_equation(const Entry& root, CaseUse use, Case& input);
/// Fills the rest of `problem` and the output's description from the tables that are there.
void read_problem(const Entry& root, CaseUse use, Case& input);
Scheme read_scheme(const Entry& table);

/// Fills `output` and the problem's probes. The equation comes first.
void read_output(const Entry& table, bool has_equation, Case& input);

/// Fills the problem's analysis from the keys of [output].
void read_analysis(const Entry& root, const Entry& output, Case& input);

} // namespace kerf
