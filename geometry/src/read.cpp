#include <kerf/geometry/read.hpp>

#include "curves/planar.hpp"
#include "read/formats.hpp"
#include "read/words.hpp"

#include <kerf/geometry/text.hpp>

#include <fmt/format.h>

#include <fstream>

namespace kerf {
namespace {

constexpr std::size_t max_geometry_bytes = std::size_t{256} << 20;
constexpr std::size_t max_geometry_warnings = 20;

/// Names the binary files that are most often taken for a format that Kerf reads.
void refuse_binary_geometry(const std::filesystem::path& file) {
  std::error_code unreadable; // reported when the text is read
  if (!std::filesystem::is_regular_file(file, unreadable)) {
    return;
  }
  std::string start(18, ' ');
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  const std::string extension = ascii_upper(file.extension().string());
  const char* advice = nullptr;
  if (start == "AutoCAD Binary DXF" || extension == ".DWG") {
    advice = "a binary drawing cannot be read; save it as ASCII DXF";
  } else if (extension == ".SHP") {
    advice = "a shapefile cannot be read; export it as GeoJSON";
  } else if (extension == ".XLSX" || extension == ".XLS" || extension == ".ODS") {
    advice = "a workbook cannot be read; save the sheet as CSV";
  }
  if (advice != nullptr) {
    throw InputError(fmt::format("{}: {}", file.string(), advice));
  }
}

} // namespace

Outline read_geometry(const std::filesystem::path& file, const WarningSink& warn) {
  refuse_binary_geometry(file);
  const std::string text = read_text_file(file, max_geometry_bytes);
  std::size_t warnings = 0;
  const WarningSink warn_with_name = [&](const std::string& message) {
    if (warn && ++warnings <= max_geometry_warnings + 1) {
      warn(fmt::format("{}: {}", file.string(),
                       warnings > max_geometry_warnings ? "more warnings are left out" : message));
    }
  };
  try {
    return read_any_format(text, file.extension().string(), warn_with_name);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", file.string(), error.what()));
  }
}

Box bounds(const Outline& outline) {
  Box box = empty_box;
  if (const auto* drawing = std::get_if<Drawing>(&outline)) {
    box = drawing->bounds;
  } else if (const auto* region = std::get_if<Region>(&outline)) {
    for (const Polygon& polygon : region->polygons) {
      grow_box(box, box_round(polygon.outer));
    }
  }
  if (box.lower.x > box.upper.x) {
    throw InputError("only a drawing or a region with polygons has bounds");
  }
  return box;
}

} // namespace kerf
