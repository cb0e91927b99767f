#pragma once

#include <kerf/mesh/field.hpp>
#include <kerf/mesh/mesh.hpp>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

// In kerf::mesh_io. A file appears whole or not at all; a failed write throws RunError.

namespace kerf {

/// One value per cell.
struct CellField {
  std::string name;
  std::function<double(CellId)> value;
};

/// A value at each corner of each cell, not shared with the neighbours.
struct PointField {
  std::string name;
  FieldFunction value;
};

/// Callables are called from the calling thread only, cell after cell, one field at a time.
struct VtuContent {
  std::vector<CellField> cell_fields{};
  std::vector<PointField> point_fields{};
  /// Each edge is split into this many, to show how point fields vary. Use the degree, at least 1.
  int subdivisions = 1;
  std::optional<double> time{};
};

/// Writes cells as an unstructured grid for ParaView. Undivided, a cell is one polygon, unless
/// viewers would draw that wrongly; then it is written as its triangles. The cell array `cell`
/// holds each part's CellId.
void write_vtu(const std::filesystem::path& file, const Mesh& mesh, const VtuContent& content = {});
void write_vtu(const std::filesystem::path& file, const Mesh& mesh, const VtuContent& content,
               CellRange cells);

/// Writes the index of .vtu files that each hold a range of cells. Their paths are relative to the
/// index's folder. Only the names in `content` are used.
void write_pvtu(const std::filesystem::path& file, const std::vector<std::filesystem::path>& pieces,
                const VtuContent& content);

} // namespace kerf
