#pragma once

#include "../read/words.hpp"
#include "curve.hpp"

namespace kerf {

/// A path of a drawing, and where the file gives it. It has one curve or more.
struct DrawnPath {
  CurvePath curves;
  std::size_t line = 0;
  std::string layer{};
  bool shares_curves = false;       ///< With another path, after welding.
  std::optional<Point> welded_at{}; ///< Where that moved it.

  /// The start of a message.
  [[nodiscard]] std::string place() const {
    return "line " + std::to_string(line) + (layer.empty() ? "" : ", layer " + excerpt(layer));
  }
};

} // namespace kerf
