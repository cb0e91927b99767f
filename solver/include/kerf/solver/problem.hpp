#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/solver/analysis.hpp>
#include <kerf/solver/boundary.hpp>
#include <kerf/solver/equation.hpp>
#include <kerf/solver/field.hpp>
#include <kerf/solver/material.hpp>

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

/// The source f = signal(t) δ(x − position).
struct PointSource {
  Point position;
  std::function<void(double time, std::span<double> values)> signal;
};

/// The opening of an absorbing side at a point, from wall to wall: the end of a duct.
struct Port {
  std::string name;
  Point point;
};

/// A plane wave that enters through one port.
struct PortWave {
  std::string port;
  std::function<double(double time)> signal; ///< Its first unknown, on the side of the box.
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
  Properties properties{};           ///< In place of the equation's own numbers.
  std::vector<Material> materials{}; ///< Where they overlap, the later one wins.
  Field incident{}; ///< Optional. A solution that enters through the absorbing sides.
  Analysis analysis{};
  /// The run ends early once all data is over and the energy is this share of its peak.
  std::optional<double> quiet{};
  std::vector<Port> ports{};
  std::optional<PortWave> port_wave{}; ///< In place of `incident`.
  /// Checkpoints before version 3 were made with each cell's properties taken at one point, and
  /// each wall fitted once, as it was given. `extend_from_checkpoint` sets this, so that they can
  /// go on.
  bool media_of_version_2 = false;
};

/// For `Problem::incident`: the fastest wave outside all materials, whose first unknown at the
/// origin is the signal. In a solid, that is the velocity along the direction. Throws ProblemError.
Field plane_wave(const Problem& problem, double degrees, std::function<double(double)> signal);
/// The direction of that wave over its speed.
Vector plane_wave_slowness(const Problem& problem, double degrees);

/// Whether a function or a raster gives any property, in a material or outside them.
bool has_varying_property(const Problem& problem);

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
  /// In place of the longest step that the cfl allows and that divides the end time; it must do
  /// both.
  std::optional<double> dt{};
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
    size,     ///< The run would not fit in memory.
    material, ///< `item` is its position in the list, here and for a material's properties and H.
    permittivity,
    permeability,
    p_speed,
    s_speed,
    depth,
    damping,
    gravity,
    incident,
    frequencies,
    reference,
    sections,
    far_field,
    resonances,
    maps,
    quiet,
    port ///< `item` is its position in the list.
  };
  using Item = std::variant<std::monostate, std::size_t, std::string>;

  static Part part_of(Property property);

  ProblemError(Part part, const std::string& message, Item item = {})
      : InputError(message), part_(part), item_(std::move(item)) {}
  [[nodiscard]] Part part() const { return part_; }
  [[nodiscard]] const Item& item() const { return item_; }

private:
  Part part_;
  Item item_;
};

} // namespace kerf
