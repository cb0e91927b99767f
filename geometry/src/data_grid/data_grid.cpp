#include <kerf/geometry/data_grid.hpp>

#include "../convert/convert.hpp"
#include "../convert/local_projection.hpp"
#include "../curves/planar.hpp"
#include "../read/words.hpp"
#include "sample_axis.hpp"
#include "samples.hpp"

#include <fmt/format.h>

#include <bit>
#include <span>

namespace kerf {
namespace {

/// Differences of values must be finite.
constexpr double largest_grid_value = 1e300;

std::string box_text(const Box& box) {
  return fmt::format("[{:.12g}, {:.12g}] x [{:.12g}, {:.12g}]", box.lower.x, box.upper.x,
                     box.lower.y, box.upper.y);
}

void check_value_count(std::size_t count, std::size_t rows, std::size_t columns) {
  if (count == 0) {
    throw InputError("there are no values");
  }
  if (rows == 0 || count % rows != 0 || count / rows != columns) {
    throw InputError(fmt::format("{} values do not fill {} rows of {}", count, rows, columns));
  }
}

void reverse_each_row(std::vector<double>& values, std::size_t columns) {
  for (std::size_t start = 0; start < values.size(); start += columns) {
    std::ranges::reverse(std::span(values).subspan(start, columns));
  }
}

void reverse_row_order(std::vector<double>& values, std::size_t columns) {
  std::ranges::reverse(values);
  reverse_each_row(values, columns);
}

/// The output function of SplitMix64.
std::uint64_t scrambled(std::uint64_t word) {
  word = (word ^ (word >> 30)) * 0xbf58'476d'1ce4'e5b9;
  word = (word ^ (word >> 27)) * 0x94d0'49bb'1331'11eb;
  return word ^ (word >> 31);
}

} // namespace

struct DataGrid::Data {
  std::string name;
  SampleAxis x;
  SampleAxis y;
  std::vector<double> values; ///< From the lower left, row by row.
  std::uint64_t digest = 0;
  double minimum = -HUGE_VAL;
  std::optional<LocalProjection> projection;
  double metres_per_unit = 1;

  /// In the coordinates of the axes.
  [[nodiscard]] Point own(Point point) const {
    if (!projection) {
      return point;
    }
    const Point degrees = projection->degrees_at(Point{} + metres_per_unit * (point - Point{}));
    return {degrees.x - 360 * std::round((degrees.x - (x.lower() + x.upper()) / 2) / 360),
            degrees.y};
  }
  [[nodiscard]] Point users(Point place) const {
    return projection
               ? Point{} + 1 / metres_per_unit * (projection->project(place).metres - Point{})
               : place;
  }
  [[nodiscard]] bool covers(Point place) const { return x.covers(place.x) && y.covers(place.y); }

  [[nodiscard]] double at(std::size_t i, std::size_t j) const { return values[j * x.size() + i]; }
  [[nodiscard]] Point place_of(std::size_t k) const {
    return {x.places()[k % x.size()], y.places()[k / x.size()]};
  }
  [[nodiscard]] InputError error(std::string_view cause) const {
    return InputError(fmt::format("{}: {}", name, cause));
  }

  void check_values() const {
    const auto bad =
        std::ranges::find_if(values, [](double v) { return std::abs(v) > largest_grid_value; });
    if (bad != values.end()) {
      throw InputError(
          fmt::format("the value at {} is {}, which is too large; mark missing data with NaN",
                      point_text(place_of(static_cast<std::size_t>(bad - values.begin()))), *bad));
    }
    if (std::ranges::all_of(values, [](double value) { return std::isnan(value); })) {
      throw InputError("no pixel has data");
    }
  }

  void find_digest() {
    digest = 0;
    const auto add = [this](double number) {
      // One pattern for every NaN, and one for both zeros.
      const std::uint64_t word =
          std::isnan(number) ? ~0ULL : std::bit_cast<std::uint64_t>(number + 0.0);
      digest = scrambled(digest + word + 0x9e37'79b9'7f4a'7c15);
    };
    for (const SampleAxis* axis : {&x, &y}) {
      std::ranges::for_each(
          std::array{static_cast<double>(axis->size()), axis->lower(), axis->upper()}, add);
      std::ranges::for_each(axis->places(), add);
    }
    std::ranges::for_each(values, add);
    if (std::isfinite(minimum)) {
      add(minimum);
    }
    if (projection) {
      std::ranges::for_each(
          std::array{projection->origin().x, projection->origin().y, metres_per_unit}, add);
    }
  }

  /// The weights of the values that are there, scaled to a sum of one.
  [[nodiscard]] double beside_gap(Point point, Bracket along_x, Bracket along_y) const {
    // On the border of two pixels, and within rounding of it, either will do.
    constexpr double own_share = 0.5 - 1e-6;
    bool has_own = false;
    double weights = 0;
    double mean = 0;
    for (const auto& [i, x_share] : along_x.shares()) {
      for (const auto& [j, y_share] : along_y.shares()) {
        if (const double weight = x_share * y_share; weight > 0 && !std::isnan(at(i, j))) {
          has_own = has_own || (x_share >= own_share && y_share >= own_share);
          weights += weight;
          mean += weight / weights * (at(i, j) - mean);
        }
      }
    }
    if (!has_own) {
      throw error("there is no data at " + point_text(point));
    }
    return mean;
  }
};

DataGrid::DataGrid(std::string name, ValueMatrix matrix, const Box& extent, FirstRow first_row,
                   ValuesAt values_at) {
  const auto data = std::make_shared<Data>();
  data->name = std::move(name);
  try {
    check_value_count(matrix.values.size(), matrix.rows, matrix.columns);
    if (first_row == FirstRow::left) {
      matrix = transposed(matrix);
    } else if (first_row == FirstRow::top) {
      reverse_row_order(matrix.values, matrix.columns);
    }
    data->x = SampleAxis('x', extent.lower.x, extent.upper.x, matrix.columns, values_at);
    data->y = SampleAxis('y', extent.lower.y, extent.upper.y, matrix.rows, values_at);
    data->values = std::move(matrix.values);
    data->check_values();
  } catch (const InputError& error) {
    throw data->error(error.what());
  }
  data->find_digest();
  data_ = data;
}

DataGrid::DataGrid(std::string name, std::vector<double> x, std::vector<double> y,
                   std::vector<double> values) {
  const auto data = std::make_shared<Data>();
  data->name = std::move(name);
  try {
    check_value_count(values.size(), y.size(), x.size());
    if (x.front() > x.back()) {
      std::ranges::reverse(x);
      reverse_each_row(values, x.size());
    }
    if (y.front() > y.back()) {
      std::ranges::reverse(y);
      reverse_row_order(values, x.size());
    }
    data->x = SampleAxis('x', std::move(x));
    data->y = SampleAxis('y', std::move(y));
    data->values = std::move(values);
    data->check_values();
  } catch (const InputError& error) {
    throw data->error(error.what());
  }
  data->find_digest();
  data_ = data;
}

double DataGrid::operator()(Point point) const {
  const Data& data = *data_;
  point = data.own(point);
  if (!data.covers(point)) {
    throw data.error(fmt::format("{} is outside the data, which covers {}", point_text(point),
                                 box_text(coverage())));
  }
  const Bracket along_x = data.x.bracket(point.x);
  const Bracket along_y = data.y.bracket(point.y);
  const auto in_row = [&](std::size_t j) {
    const double left = data.at(along_x.before, j);
    return left + along_x.share * (data.at(along_x.after, j) - left);
  };
  const double below = in_row(along_y.before);
  const double value = below + along_y.share * (in_row(along_y.after) - below);
  return std::max(data.minimum,
                  std::isnan(value) ? data.beside_gap(point, along_x, along_y) : value);
}

DataGrid DataGrid::converted(const ValueConversion& conversion) const {
  const auto data = std::make_shared<Data>(*data_);
  for (double& value : data->values) {
    value = std::isnan(value) ? conversion.fill.value_or(value)
                              : conversion.scale * value + conversion.offset;
  }
  data->minimum = conversion.minimum.value_or(-HUGE_VAL);
  try {
    data->check_values();
  } catch (const InputError& error) {
    throw data->error(error.what());
  }
  data->find_digest();
  return DataGrid(data);
}

DataGrid DataGrid::projected(Point origin, LengthUnit unit) const {
  const auto data = std::make_shared<Data>(*data_);
  try {
    check_degrees(data->place_of(0), "the pixel");
    check_degrees(data->place_of(data->values.size() - 1), "the pixel");
    data->projection.emplace(origin);
  } catch (const InputError& error) {
    throw data->error(error.what());
  }
  data->metres_per_unit = unit_ratio(unit, LengthUnit::metre);
  data->find_digest();
  return DataGrid(data);
}

bool DataGrid::covers(Point point) const { return data_->covers(data_->own(point)); }

void DataGrid::require_covers(const Box& box) const {
  constexpr int parts = 16; // a projection bends the sides
  Box needed = empty_box;
  for (int j = 0; j <= parts; ++j) {
    for (int i = 0; i <= parts; ++i) {
      grow_box(needed, data_->own({std::lerp(box.lower.x, box.upper.x, 1.0 * i / parts),
                                   std::lerp(box.lower.y, box.upper.y, 1.0 * j / parts)}));
    }
  }
  if (!data_->covers(needed.lower) || !data_->covers(needed.upper)) {
    const auto [lower, upper] = coverage();
    const bool may_be_degrees = !data_->projection && std::max(-lower.y, upper.y) <= 91 &&
                                std::max(-lower.x, upper.x) <= 361 &&
                                norm(box.upper - box.lower) > 10 * norm(upper - lower);
    throw data_->error(fmt::format(
        "the data covers {}, but is needed in {}{}", box_text(coverage()), box_text(needed),
        may_be_degrees ? R"(; if those are degrees, give projection = "local")" : ""));
  }
}

void DataGrid::require_data(const std::function<bool(Point)>& is_needed) const {
  for (std::size_t k = 0; k < data_->values.size(); ++k) {
    if (std::isnan(data_->values[k]) && is_needed(data_->users(data_->place_of(k)))) {
      throw data_->error("there is no data at " + point_text(data_->place_of(k)));
    }
  }
}

const std::string& DataGrid::name() const { return data_->name; }

Box DataGrid::coverage() const {
  return {{data_->x.lower(), data_->y.lower()}, {data_->x.upper(), data_->y.upper()}};
}

Vector DataGrid::pixel() const {
  const auto [lower, upper] = coverage();
  const Vector own{(upper.x - lower.x) / static_cast<double>(data_->x.size()),
                   (upper.y - lower.y) / static_cast<double>(data_->y.size())};
  if (!data_->projection) {
    return own;
  }
  const Point origin = data_->projection->origin();
  return data_->users(origin + 0.5 * own) - data_->users(origin - 0.5 * own);
}

std::array<std::size_t, 2> DataGrid::size() const { return {data_->x.size(), data_->y.size()}; }

std::uint64_t DataGrid::digest() const { return data_->digest; }

LevelSet where_above(DataGrid raster, double threshold) {
  return {[raster = std::move(raster), threshold](Point point) {
    return raster.covers(point) ? threshold - raster(point) : 1;
  }};
}

LevelSet where_below(DataGrid raster, double threshold) {
  return {[raster = std::move(raster), threshold](Point point) {
    return raster.covers(point) ? raster(point) - threshold : 1;
  }};
}

} // namespace kerf
