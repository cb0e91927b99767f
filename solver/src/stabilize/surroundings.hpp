#pragma once

#include "space/location.hpp"

#include <map>
#include <unordered_map>
#include <vector>

namespace kerf {

/// Finds the cells near points. The search spreads through faces, so it crosses seams but not
/// walls.
class Surroundings {
public:
  explicit Surroundings(const Mesh& mesh) : mesh_(mesh) {}

  /// With their distances from the centre. These and the radius are in cells.
  [[nodiscard]] std::map<CellId, double> within(double radius, const Location& centre);

private:
  /// Faces in a row with one cell behind them. A curve has hundreds.
  struct Border {
    CellId outer;
    std::vector<Face> faces;
  };
  const std::vector<Border>& borders(CellId cell);

  const Mesh& mesh_;
  std::unordered_map<CellId, std::vector<Border>> borders_;
};

} // namespace kerf
