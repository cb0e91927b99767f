#pragma once

#include <kerf/geometry/point.hpp>
#include <kerf/mesh/index.hpp>

#include <functional>

namespace kerf {

/// A field's value at a point of a cell. It may jump between cells.
using FieldFunction = std::function<double(CellId, Point)>;

} // namespace kerf
