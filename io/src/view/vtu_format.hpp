#pragma once

#include "packed_array.hpp"
#include "tessellation.hpp"

#include <filesystem>
#include <optional>

namespace kerf {

/// The cell array that holds each part's CellId.
inline constexpr const char* cell_id_array = "cell";

/// What the frames of a run have in common.
struct VtuGeometry {
  explicit VtuGeometry(const Tessellation& parts);

  std::size_t point_count;
  std::size_t part_count;
  PackedArray points;
  PackedArray connectivity;
  PackedArray ends;
  PackedArray types;
  PackedArray cell_ids;
};

/// Of each kind, the first is the one that a viewer shows when the file is opened.
class VtuNames {
public:
  /// Throws InputError unless each field has a name of its own.
  VtuNames(const std::vector<std::string>& of_cells, const std::vector<std::string>& of_points);

  /// Escaped for XML.
  [[nodiscard]] const std::vector<std::string>& of_cells() const { return of_cells_; }
  [[nodiscard]] const std::vector<std::string>& of_points() const { return of_points_; }

private:
  std::vector<std::string> of_cells_;
  std::vector<std::string> of_points_;
};

/// In the order of the names.
struct VtuValues {
  std::vector<PackedArray> of_cells{};
  std::vector<PackedArray> of_points{};
  std::optional<double> time{};
};

void write_vtu_piece(const std::filesystem::path& file, const VtuGeometry& geometry,
                     const VtuNames& names, const VtuValues& values);

void write_vtu_index(const std::filesystem::path& file,
                     const std::vector<std::filesystem::path>& pieces, const VtuNames& names,
                     NumberType point_values);

} // namespace kerf
