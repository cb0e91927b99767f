#pragma once

#include <kerf/case/signal.hpp>
#include <kerf/geometry/data_grid.hpp>
#include <kerf/solver/field.hpp>

#include <variant>
#include <vector>

// What a program holds in memory. Its case refers to an item by position, as { data = 0 }, where it
// would otherwise have a signal's file, a raster's file, or expressions for a field or a property.

namespace kerf {

struct SignalValues {
  std::vector<double> times, values;
};

/// It is tabulated once, from minus the end time to twice that, and is zero beyond.
struct SignalFunction {
  std::function<void(std::span<const double> times, std::span<double> values)> at_times;
};

/// Without axes, it is placed as a file without coordinates is.
struct RasterValues {
  ValueMatrix matrix;
  std::vector<double> x{}, y{};
};

using CaseDatum = std::variant<SignalValues, SignalFunction, RasterValues, BatchField>;
using CaseData = std::vector<CaseDatum>;

} // namespace kerf
