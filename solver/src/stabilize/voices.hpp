#pragma once

#include "stabilize/hosts.hpp"

#include <span>
#include <vector>

namespace kerf {

/// A polynomial with which a cell speaks: its own, or its host's continued into it.
/// Points are given in the axes of the cell that speaks.
struct Voice {
  CellId owner; ///< Whose coefficients it has.
  double weight = 1;
  const Basis* basis = nullptr;
  CellAxes axes; ///< The speaker's.
  CellAxes owner_axes;
  std::optional<Vector> offset{}; ///< Set for a host's voice: see Guest.

  /// Points × modes.
  [[nodiscard]] Matrix values(std::span<const Vector> points) const;
  /// The derivative at each point in that point's direction, given in x and y.
  [[nodiscard]] Matrix slopes(std::span<const Vector> points,
                              std::span<const Vector> directions) const;
  /// The values at a rule's points on one of the speaker's faces.
  [[nodiscard]] Matrix trace(const Face& face, const LineRule& rule) const;
  /// The voice's weight times the integrals of the products of its modes over such a face, padded
  /// with zeros.
  using Gram = Eigen::Matrix<double, max_modes, max_modes>;
  [[nodiscard]] Gram gram(const Face& face, const LineRule& rule) const;
  /// The same with the weight and the modes of a voice on the face's other side as second factor.
  [[nodiscard]] Gram gram(const Face& face, const LineRule& rule, const Voice& other,
                          const Face& twin) const;

private:
  /// Modes × points, padded with zeros.
  using Trace = Eigen::Matrix<double, max_modes, max_degree + 1>;

  [[nodiscard]] Vector in_owner_axes(Vector point) const;
  /// At a rule's points between two corners, times the roots of their weights.
  [[nodiscard]] Trace weighted_trace(const PrecisePoint& from, const PrecisePoint& to,
                                     const LineRule& rule) const;
};

/// The cell's own voice, then its host's if it has one.
std::vector<Voice> voices(const Space& space, const Hosts& hosts, CellId cell);

/// A rule's points on a face, in some axes.
std::vector<Vector> face_points(const CellAxes& axes, const Face& face, const LineRule& rule);

} // namespace kerf
