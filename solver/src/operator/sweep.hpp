#pragma once

#include "state/addressing.hpp"

#include <kerf/mesh/index.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

// What the vectorised kernels see. Neighbours in a row have neighbouring slots, and a column has
// the same place in its block in every row.

namespace kerf {

inline constexpr std::size_t most_components = 64;

/// out = base + factor · (the time derivative of in). `out` may be `base`, but not `in`.
struct Stage {
  const double* in = nullptr;
  const double* base = nullptr;
  double* out = nullptr;
  double factor = 0;
};

/// Whole cells side by side, to be taken through one stage.
struct Stroke {
  std::size_t slot = 0;
  std::int32_t to_south = 0; ///< The difference in slots.
  std::int32_t to_north = 0;
  std::uint32_t length = 0;
  std::uint32_t level = 0; ///< Which stage of the pass.
  Index<struct ZoneTag> zone{};
};

/// Strokes in the order in which they must run. Those of levels beyond the stages are skipped.
struct Sweep {
  std::span<const Stroke> strokes;
  std::span<const Stage> stages;
  Addressing address;
};

/// An eigenvector of A or of B with an eigenvalue other than zero.
struct Wave {
  std::size_t axis = 0;
  double rate = 0;             ///< The eigenvalue over the cell's width.
  std::vector<double> shape{}; ///< Over the family's components.
};

/// Components that the equation couples, with their waves.
struct Family {
  /// The patterns with kernels of their own.
  enum class Pattern : std::uint8_t {
    scalar, ///< One component; one wave per axis, perhaps at rest.
    sound,  ///< Three; two opposite waves per axis, between the first and that axis's component.
    general
  };
  Pattern pattern = Pattern::general;
  std::vector<std::size_t> components{};
  std::vector<Wave> waves{}; ///< Those along x first.
};

/// The planes that describe a varying flow at degree 0, all as rates over the cell's area: the
/// inflow through the bottom, right, top and left face, then the net outflow.
inline constexpr std::size_t flow_planes = 5;

/// Sound or a solid, whose waves along each axis are pairs of a potential and a velocity.
struct Pairs {
  bool solid = false;
  std::array<double, 2> per_length{}; ///< Along x and y.
  /// Of uniform sound, which may be another system in disguise.
  std::array<std::size_t, 3> components{0, 1, 2};
  std::array<double, 2> signs{1, 1};
  /// As in Scales: numbers for a uniform medium, or planes with one per slot.
  std::array<double, 4> scales{1, 1, 0, 0};
  std::array<const double*, 4> planes{};
};

/// Sound in a graded medium at degree 0, with one number per slot.
struct GradedMeans {
  const double* impedances = nullptr;
  const double* velocity_scales = nullptr;
  std::array<double, 2> per_length{};
  /// Where only one property varies, one of the scales is mostly the same everywhere.
  std::optional<double> potential_scale{}, velocity_scale{};
};

struct Damping {
  std::size_t planes = 0;
  double rate = 0;
  const double* rates = nullptr; ///< One per slot, in its place.
};

/// For solids, and for sound above degree 0.
void sweep_pairs(const Pairs& pairs, int degree, const Sweep& sweep);
void sweep_graded_means(const GradedMeans& medium, const Sweep& sweep);
/// Adds to what another kernel has left in the stages' results.
void sweep_damping(const Damping& damping, int degree, const Sweep& sweep);
void sweep_family(const Family& family, int degree, const Sweep& sweep);
void sweep_flow(const double* rates, std::size_t plane_stride, const Sweep& sweep);

} // namespace kerf
