#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/solver/equation.hpp>
#include <kerf/solver/field.hpp>

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace kerf {

struct Exact {}; ///< Incoming waves take their values from the exact solution.
struct Open {};  ///< Nothing comes in.
struct Wall {};  ///< Nothing crosses: sound is reflected, and a flow must run along it.
struct Soft {};  ///< The first unknown, such as the pressure, is zero.
/// Incoming waves take their values from this state.
struct Inflow {
  Field state;
};

using BoundaryCondition = std::variant<Exact, Open, Wall, Soft, Inflow>;

/// The source f = signal(t) δ(x − position).
struct PointSource {
  Point position;
  std::function<void(double time, std::span<double> values)> signal;
};

struct Problem {
  Equation equation;
  Field exact{};   ///< Optional.
  Field initial{}; ///< `exact` if empty.
  Field source{};  ///< Optional.
  std::vector<PointSource> point_sources{};
  std::map<std::string, BoundaryCondition> boundaries{};
  std::optional<BoundaryCondition> default_boundary{};
  std::vector<Point> probes{}; ///< Where the solution is recorded at every step.
  double end_time = 0;
  /// Probes and point sources this far behind a wall move onto it, since a curve's polygon may miss
  /// the curve. A hundredth of a cell is always allowed.
  double wall_tolerance = 0;
};

enum class Stabilization : std::uint8_t {
  dod,       ///< Stable on every mesh.
  dod_paper, ///< The published scheme: degree 0, commuting matrices.
  none
};

inline constexpr int max_degree = 3;

struct Scheme {
  int degree = 0;
  Stabilization stabilization = Stabilization::dod;
  std::optional<double> cfl{}; ///< 0.4 at degree 0; above, a safe share of the largest stable one.
};

/// Whether a mesh for this problem should be made with `Corners::split`.
bool needs_split_corners(const Equation& equation, const Scheme& scheme);

/// An input error that says which part of the problem or scheme is at fault.
class ProblemError : public InputError {
public:
  enum class Part : std::uint8_t {
    equation,
    matrix_a,
    matrix_b,
    matrix_h,
    sound_speed,
    density,
    exact,
    initial,
    source,
    point_source, ///< `item` is its position in the list.
    boundary,     ///< `item` is its name.
    probe,        ///< `item` is its position in the list.
    end_time,
    degree,
    stabilization,
    cfl,
    size ///< The run would not fit in memory.
  };
  using Item = std::variant<std::monostate, std::size_t, std::string>;

  ProblemError(Part part, const std::string& message, Item item = {})
      : InputError(message), part_(part), item_(std::move(item)) {}
  [[nodiscard]] Part part() const { return part_; }
  [[nodiscard]] const Item& item() const { return item_; }

private:
  Part part_;
  Item item_;
};

} // namespace kerf
