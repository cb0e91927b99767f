#pragma once

#include <kerf/solver/field.hpp>

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace kerf {

/// A box during a span of time, with their edges.
struct Extent {
  Box box;
  double begin = 0;
  double end = 0;
};

/// shape(x, y) · signal(t), in one component of a field.
struct FieldTerm {
  std::size_t component = 0;
  /// Has one value, and is asked at time 0. It is stored for every cell, unless it has a structure
  /// whose `bound` leaves some out.
  Field shape;
  std::function<double(double time)> signal;
  /// Optional: the shape is along_x(x) · along_y(y). Then whole cells store nothing.
  std::function<double(double x)> along_x{};
  std::function<double(double y)> along_y{};
};

/// What is known about a field beyond its values. The solver trusts it, and uses it to spare
/// itself most evaluations of a source, and to find what is narrower than a cell. Any part may be
/// empty.
struct FieldStructure {
  /// Writes for each component a number that its magnitude does not exceed in the extent, or
  /// infinity. Those that it leaves alone are zero.
  std::function<void(const Extent&, std::span<double> bounds)> bound{};
  /// The terms whose sum is the field in the extent, if there are such.
  std::function<std::optional<std::vector<FieldTerm>>(const Extent&)> terms{};
  /// Like `bound`, for the difference between any two of a component's values.
  std::function<void(const Extent&, std::span<double> spreads)> spread{};
  /// The width and height of its finest features, such as the pixels of an image.
  std::optional<Vector> detail{};
};

/// The same field, carrying its structure. Assign it to a Field as it is.
BatchField with_structure(Field field, FieldStructure structure);

/// Null if the field carries none.
const FieldStructure* structure_of(const Field& field);

} // namespace kerf
