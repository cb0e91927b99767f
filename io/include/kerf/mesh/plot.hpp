#pragma once

#include <kerf/geometry/point.hpp>

#include <filesystem>
#include <string>
#include <vector>

// In kerf::mesh_io.

namespace kerf {

struct PlotSeries {
  std::string label;
  std::vector<Point> points; ///< Those that are not positive and finite leave a gap in the line.
};

struct LogLogPlot {
  std::string title{};
  std::string x_label{};
  std::string y_label{};
  std::vector<PlotSeries> series{};
  /// Dashed guides y ∝ x^slope, each drawn beside the series whose slope is nearest.
  std::vector<double> slopes{};
};

/// Writes .svg or .png, by the extension. Throws InputError for another, RunError if writing fails.
void write_plot(const std::filesystem::path& file, const LogLogPlot& plot);

} // namespace kerf
