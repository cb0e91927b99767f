#pragma once

#include <kerf/geometry/point.hpp>
#include <kerf/mesh/index.hpp>

#include <functional>

namespace kerf {

/// A field's value at a point of a cell. It may jump between cells.
using FieldFunction = std::function<double(CellId, Point)>;

/// The cells from `begin` up to but not including `end`.
struct CellRange {
  CellId begin;
  CellId end;
  [[nodiscard]] std::size_t size() const { return end.value() - begin.value(); }
  [[nodiscard]] bool contains(CellId cell) const { return begin <= cell && cell < end; }
};

} // namespace kerf
