#include "file/data_in_memory.hpp"

#include "signal/tabulate.hpp"

#include <kerf/solver/field_structure.hpp>

#include <algorithm>

namespace kerf {
namespace {

const CaseDatum& datum_of(const Entry& entry, const CaseSource& source) {
  if (source.data.empty()) {
    entry.refuse("this was data in the memory of the program that made the case; give a file or an "
                 "expression in its place");
  }
  return source.data[entry.at("data").integer(0, static_cast<int>(source.data.size()) - 1)];
}

/// Only samples can find what is narrow in a function. A small grid can afford more of them.
Field with_samples_between(const BatchField& field, const std::optional<Grid>& grid) {
  const double cells = grid ? 1.0 * grid->cells[0] * grid->cells[1] : HUGE_VAL;
  if (cells > 1 << 16) {
    return field;
  }
  const double share = cells > 1 << 12 ? 0.25 : 0.125;
  return with_structure(field, {.detail = share * Vector{grid->dx(), grid->dy()}});
}

/// A medium is asked for one cell at a time, so the centres of all whole ones are found ahead.
std::function<double(Point)> asked_ahead(const BatchField& field, const Grid& grid) {
  constexpr std::size_t points_per_call = 1 << 16;
  const std::size_t columns = grid.cells[0];
  const auto centre = [grid, columns](std::size_t k) {
    const std::size_t row = k / columns;
    return grid.lower + Vector{(static_cast<double>(k % columns) + 0.5) * grid.dx(),
                               (static_cast<double>(row) + 0.5) * grid.dy()};
  };
  const auto known = std::make_shared<std::vector<double>>(columns * grid.cells[1]);
  for (std::size_t first = 0; first < known->size(); first += points_per_call) {
    std::vector<Point> points(std::min(points_per_call, known->size() - first));
    std::ranges::generate(points, [&, k = first]() mutable { return centre(k++); });
    field.at_points(points, 0, std::span(*known).subspan(first, points.size()));
  }
  return [=](Point point) {
    const auto strip = [](double place, int count) {
      return static_cast<std::size_t>(std::fmin(std::fmax(place, 0), count - 1));
    };
    const std::size_t k = strip((point.y - grid.lower.y) / grid.dy(), grid.cells[1]) * columns +
                          strip((point.x - grid.lower.x) / grid.dx(), grid.cells[0]);
    double value = (*known)[k];
    if (norm(point - centre(k)) >
        1e-15 * (norm(grid.lower - Point{}) + norm(grid.upper - Point{}))) {
      field(point, 0, {&value, 1});
    }
    return value;
  };
}

} // namespace

bool is_data(const Entry& entry) { return entry.is(Value::Type::table) && entry.find("data"); }

bool is_function(const Entry& entry, const CaseSource& source) {
  return is_data(entry) && std::holds_alternative<BatchField>(datum_of(entry, source));
}

SampledSignal signal_from_data(const Entry& entry, const CaseSource& source) {
  entry.allow({"data"});
  const CaseDatum& datum = datum_of(entry, source);
  const auto* samples = std::get_if<SignalValues>(&datum);
  const auto* function = std::get_if<SignalFunction>(&datum);
  if (samples == nullptr && function == nullptr) {
    entry.refuse("expected samples or a function of time");
  }
  const double end = function != nullptr ? source.root().at("time").at("end").number() : 0;
  try {
    return function != nullptr ? tabulate(*function, end)
                               : SampledSignal(samples->times, samples->values);
  } catch (const InputError& error) {
    entry.refuse(error.what());
  }
}

DataGrid raster_from_data(const Entry& entry, const CaseSource& source,
                          const DataGridOptions& options) {
  const auto* given = std::get_if<RasterValues>(&datum_of(entry, source));
  if (given == nullptr) {
    entry.refuse("expected an array or a function of the place, but found a signal");
  }
  if (!given->x.empty() || !given->y.empty()) {
    for (const char* key : {"extent", "first_row", "values_at"}) {
      if (const auto placing = entry.find(key)) {
        placing->refuse("unknown key for an array that has its axes");
      }
    }
    return {entry.origin(), given->x, given->y, given->matrix.values};
  }
  if (!options.extent && !options.default_extent) {
    entry.refuse("the array has no coordinates, so it needs an extent");
  }
  return {entry.origin(), given->matrix, options.extent ? *options.extent : *options.default_extent,
          options.first_row.value_or(FirstRow::bottom),
          options.values_at.value_or(ValuesAt::centers)};
}

PropertyValue property_from_function(const Entry& entry, const Case& input) {
  entry.allow({"data"});
  const auto& field = std::get<BatchField>(datum_of(entry, *input.source));
  return BatchProperty{asked_ahead(field, input.grid.value_or(Grid{})),
                       with_samples_between(field, input.grid)};
}

Field field_from_function(const Entry& entry, Case& input) {
  entry.allow({"data"});
  input.output.description.texts[entry.key()] = "a function";
  return with_samples_between(std::get<BatchField>(datum_of(entry, *input.source)), input.grid);
}

} // namespace kerf
