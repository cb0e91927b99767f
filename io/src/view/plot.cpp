#include <kerf/mesh/plot.hpp>

#include "plot_frame.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <set>

namespace kerf {
namespace {

/// Logarithms of a series's points. Those that have none end a stretch.
using LogStretches = std::vector<std::vector<Point>>;

LogStretches log_stretches(const PlotSeries& series) {
  LogStretches stretches(1);
  for (const Point point : series.points) {
    const Point logs{std::log10(point.x), std::log10(point.y)};
    if (std::isfinite(logs.x + logs.y)) {
      stretches.back().push_back(logs);
    } else if (!stretches.back().empty()) {
      stretches.emplace_back();
    }
  }
  return stretches;
}

struct SlopeGuide {
  double slope;
  Point from;
  Point to;
};

/// Below the last stretch of the series that comes nearest to the slope.
std::optional<SlopeGuide> guide_for(double slope, std::span<const LogStretches> all, double gap) {
  std::optional<SlopeGuide> best;
  double least = std::numeric_limits<double>::infinity();
  for (const LogStretches& stretches : all) {
    for (const std::vector<Point>& points : stretches) {
      if (points.size() < 2) {
        continue;
      }
      const Point end = points.back();
      const Vector step = end - points[points.size() - 2];
      const Point to{end.x, std::min(end.y, end.y - step.y + slope * step.x) - gap};
      const double miss = std::abs(step.y / step.x - slope);
      if (miss < least || (best && miss < least + 0.2 && to.y < best->to.y)) {
        least = std::min(least, miss);
        best = {slope, to - step.x * Vector{1, slope}, to};
      }
    }
  }
  return best;
}

std::string power_of_ten(int exponent) {
  constexpr std::array digits{"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"};
  std::string text = "10";
  for (const char c : std::to_string(exponent)) {
    text += c == '-' ? "⁻" : digits[static_cast<std::size_t>(c - '0')];
  }
  return text;
}

/// An axis over logarithms.
class LogAxis {
public:
  explicit LogAxis(const std::set<double>& logs) {
    if (!logs.empty()) {
      const double span = *logs.rbegin() - *logs.begin();
      const double margin = std::max(0.07 * span, (0.5 - span) / 2);
      low_ = *logs.begin() - margin;
      high_ = *logs.rbegin() + margin;
    }
  }

  [[nodiscard]] double span() const { return high_ - low_; }
  [[nodiscard]] double share(double log) const { return (log - low_) / span(); }

  [[nodiscard]] std::vector<AxisTick> ticks() const {
    const int stride = static_cast<int>(std::ceil(span() / 12));
    std::vector<AxisTick> ticks;
    for (int decade = static_cast<int>(std::floor(low_)); decade <= high_; ++decade) {
      for (int digit = 1; digit < (stride == 1 ? 10 : 2) && decade % stride == 0; ++digit) {
        const double log = decade + std::log10(digit);
        const bool narrow = span() < 2;
        const bool labelled = digit == 1 || (narrow && (digit == 2 || digit == 5));
        if (log >= low_ && log <= high_) {
          ticks.push_back({share(log), !labelled ? ""
                                       : narrow  ? plain_label(log)
                                                 : power_of_ten(decade)});
        }
      }
    }
    return ticks;
  }

  /// At the values themselves if they are few and well apart, as the grids of a study are.
  [[nodiscard]] std::vector<AxisTick> ticks_at(const std::set<double>& logs) const {
    std::vector<AxisTick> at_values;
    for (const double log : logs) {
      if (!at_values.empty() && share(log) - at_values.back().share < 0.11) {
        return ticks();
      }
      at_values.push_back({share(log), plain_label(log)});
    }
    return at_values;
  }

private:
  static std::string plain_label(double log) {
    return with_minus_signs(fmt::format("{:.5g}", std::pow(10, log)));
  }

  double low_ = 0;
  double high_ = 1;
};

std::set<double> logs_along(std::span<const LogStretches> all, double Point::* axis) {
  std::set<double> logs;
  for (const LogStretches& stretches : all) {
    for (const std::vector<Point>& points : stretches) {
      for (const Point point : points) {
        logs.insert(point.*axis);
      }
    }
  }
  return logs;
}

} // namespace

void write_plot(const std::filesystem::path& file, const LogLogPlot& plot) {
  std::vector<LogStretches> all;
  all.reserve(plot.series.size());
  for (const PlotSeries& series : plot.series) {
    all.push_back(log_stretches(series));
  }
  const std::set<double> x_logs = logs_along(all, &Point::x);
  std::set<double> y_logs = logs_along(all, &Point::y);
  const double gap = 0.035 * LogAxis(y_logs).span();
  std::vector<SlopeGuide> guides;
  for (const double slope : plot.slopes) {
    if (const auto guide = std::abs(slope) < 100 ? guide_for(slope, all, gap) : std::nullopt) {
      guides.push_back(*guide);
      y_logs.insert({guide->from.y, guide->to.y});
    }
  }
  const LogAxis x_axis(x_logs);
  const LogAxis y_axis(y_logs);
  PlotFrame frame(file, {plot.title, plot.x_label, plot.y_label}, plot.series, {620, 480},
                  x_axis.ticks_at(x_logs), y_axis.ticks());
  Canvas& canvas = frame.canvas();
  const auto place = [&](Point logs) {
    return frame.place({x_axis.share(logs.x), y_axis.share(logs.y)});
  };
  for (const auto& [slope, from, to] : guides) {
    canvas.line(place(from), place(to));
    canvas.stroke(faint_ink_color, 1.3, 5);
    canvas.text(place(from + 0.5 * (to - from)) + Vector{slope < 0 ? -4.0 : 4.0, 13},
                with_minus_signs(fmt::format("slope {:g}", slope)),
                {.size = 13,
                 .align = slope < 0 ? TextAlign::right : TextAlign::left,
                 .color = faint_ink_color});
  }
  for (std::size_t k = 0; k < all.size(); ++k) {
    for (std::vector<Point>& points : all[k]) {
      std::ranges::transform(points, points.begin(), place);
      draw_series(canvas, k, points, points);
    }
  }
  canvas.save();
}

} // namespace kerf
