#pragma once

#include "numerics/cell_axes.hpp"
#include "numerics/quadrature.hpp"

#include <kerf/solver/field.hpp>

#include <functional>
#include <optional>

// Integrals of functions that jump, or that have features narrower than a cell.

namespace kerf {

/// Some functions of the place, and what is known of them beyond their values.
struct Profile {
  Eigen::Index rows = 0;
  /// Sets one column per point. It may throw, or give values that are not finite.
  std::function<void(std::span<const Point>, Matrix&)> at;
  std::function<Column(const Box&)> spread{}; ///< See FieldStructure, like the next.
  std::optional<Vector> detail{};
};

/// A field's components at the first time, then at the second, and so on.
Profile profile_of(const Field& field, Eigen::Index components, const std::vector<double>& times);

/// A quadrilateral as the image of the unit square. A triangle has two equal corners.
struct Facet {
  std::array<Vector, 4> corners; ///< Of (0, 0), (1, 0), (0, 1) and (1, 1).
  bool is_line = false;
  int depth = 0; ///< How often it has been halved.

  static Facet line(Vector from, Vector to) { return {{from, to, from, to}, true}; }
  static Facet rectangle(Vector lower, Vector upper) {
    return {{lower, {upper.x, lower.y}, {lower.x, upper.y}, upper}};
  }

  [[nodiscard]] Vector at(double u, double v) const;
  /// The area, or the length, per unit of the square's.
  [[nodiscard]] double density(double u = 0.5, double v = 0.5) const;
  /// Round all but its very edge.
  [[nodiscard]] Box box(const CellAxes& axes = {}) const;
  /// Two of a line, and else four.
  [[nodiscard]] std::vector<Facet> parts() const;
};

/// What samples tell of a profile on some facets. Each matrix is rows × facets.
struct Survey {
  /// Nothing if the profile is undefined at a sample.
  static std::optional<Survey> of(const Profile& profile, const CellAxes& axes,
                                  std::span<const Facet> facets);

  [[nodiscard]] Matrix size() const { return highest.cwiseMax(-lowest); }

  Matrix lowest, highest, mean;
  Matrix rough;  ///< The part that no cubic follows, if it is more than a trace.
  Matrix hidden; ///< What may lie between the samples.
};

/// The facets and their parts, down to the profile's finest features.
std::vector<Facet> with_parts_to_detail(const Profile& profile, std::vector<Facet> facets);

struct AdaptedRule {
  CellRule rule;
  bool is_rough = false; ///< Or else any rule would do.
};

/// Integrates the profile times a cubic to a fraction of a percent. Features under a thousandth of
/// a row's scale do not count. The more cells are to be treated so, the less is spent on each.
/// Nothing if the profile is undefined somewhere, or is noise.
std::optional<AdaptedRule> adapted_rule(const Profile& profile, const Column& scales,
                                        const CellAxes& axes, std::vector<Facet> facets,
                                        std::size_t cells);

/// The share of a row's scale that `Survey::rough` has at a step of a thousandth.
inline constexpr double faintest_feature = 2e-4;

} // namespace kerf
