#pragma once

#include "media/named_equation.hpp"

#include <kerf/mesh/mesh.hpp>

namespace kerf {

/// The properties in one of a problem's materials, or in none. Each is checked wherever it is
/// sampled, and all functions throw ProblemError.
class Matter {
public:
  Matter(const Problem& problem, std::optional<std::size_t> material);

  [[nodiscard]] const std::optional<NamedEquation>& named() const { return named_; }
  /// Whether H varies.
  [[nodiscard]] bool is_graded() const;
  [[nodiscard]] bool damping_varies() const { return !is_number(damping_); }
  [[nodiscard]] bool is_damped() const { return damping_varies() || damping({}) > 0; }
  [[nodiscard]] bool has_same_numbers(const Matter& other) const;

  [[nodiscard]] Properties properties() const;
  /// But for the damping.
  [[nodiscard]] PropertyValues values(Point point) const;
  /// Of a named equation: its value, if no property that varies enters it.
  [[nodiscard]] std::optional<double> uniform_scale(double Scales::* scale) const;
  [[nodiscard]] double damping(Point point) const { return sample(damping_, point); }
  /// Nothing for a flow that varies.
  [[nodiscard]] std::optional<ConstantSystem> system(Point point) const;

  /// Refuses a raster with no data somewhere in a domain.
  void check_rasters(const std::function<Box()>& bounds,
                     const std::function<bool(Point)>& holds) const;

private:
  struct Given {
    Property property = Property::damping;
    PropertyValue value = 0.0;
    ProblemError::Item item{}; ///< Who gave it.
  };

  static bool is_number(const Given& given) { return std::holds_alternative<double>(given.value); }
  static double sample(const Given& given, Point point);
  void take(const Properties& properties, const ProblemError::Item& item);
  [[nodiscard]] std::vector<Given> all() const;

  Equation equation_;
  ProblemError::Item item_;
  std::optional<NamedEquation> named_;
  std::vector<Given> given_;
  Given damping_;
};

} // namespace kerf
