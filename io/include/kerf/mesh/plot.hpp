#pragma once

#include <kerf/geometry/point.hpp>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

// In kerf::mesh_io.

namespace kerf {

struct PlotSeries {
  std::string label;
  std::vector<Point> points; ///< Those that the axes cannot show leave a gap in the line.
};

struct LogLogPlot {
  std::string title{};
  std::string x_label{};
  std::string y_label{};
  std::vector<PlotSeries> series{};
  /// Dashed guides y ∝ x^slope, each drawn beside the series whose slope is nearest.
  std::vector<double> slopes{};
};

struct LinePlot {
  std::string title{};
  std::string x_label{};
  std::string y_label{};
  std::vector<PlotSeries> series{};
  std::optional<double> y_span{}; ///< Nothing lower than this below the top is shown.
  bool stems = false;             ///< The points stand alone, and are not joined.
};

/// Its points are angles in degrees and levels, which rise outwards over `span`.
struct PolarPlot {
  std::string title{};
  std::vector<PlotSeries> series{};
  double span = 40;
};

/// Writes .svg or .png, by the extension. Throws InputError for another, RunError if writing fails.
void write_plot(const std::filesystem::path& file, const LogLogPlot& plot);
void write_line_plot(const std::filesystem::path& file, const LinePlot& plot);
void write_polar_plot(const std::filesystem::path& file, const PolarPlot& plot);

} // namespace kerf
