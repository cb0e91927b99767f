#pragma once

#include <kerf/mesh/mesh.hpp>

#include <array>
#include <functional>
#include <map>
#include <span>

namespace kerf {

/// Closes walls that follow a curved streamline but, being polygons, let a little flow in and out.
///
/// It shifts the stream function at the walls' corners to one value per wall. The flow that crossed
/// then runs along the wall instead, and no cell's net outflow changes.
class WallSeal {
public:
  using RateFunction = std::function<double(const Face&)>;

  /// Throws ProblemError if more crosses a wall than its being a polygon and `noise` explain.
  WallSeal(const Mesh& mesh, std::span<const Face> walls, const RateFunction& rate, double noise);

  /// What to add to the flow rate out through a face.
  [[nodiscard]] double correction(const Face& face) const {
    return shift_.empty() ? 0 : shift_at(face.from) - shift_at(face.to);
  }

private:
  using Corner = std::array<double, 4>;
  struct Links;

  [[nodiscard]] Corner corner(PrecisePoint point) const;
  [[nodiscard]] double shift_at(const PrecisePoint& point) const;
  void seal_connected(const Face& start, const Links& links, const RateFunction& rate);

  Mesh mesh_;
  double noise_;
  std::map<Corner, double> shift_;
};

} // namespace kerf
