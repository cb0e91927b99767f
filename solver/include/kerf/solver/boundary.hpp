#pragma once

#include <kerf/solver/field.hpp>

#include <complex>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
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

struct Conductor {};    ///< Of Maxwell: no tangential E.
struct MagneticWall {}; ///< Of Maxwell: no tangential H.
struct Free {};         ///< Of Elastic: no traction.
struct Clamped {};      ///< Of Elastic: no motion.

inline constexpr int max_layer_cells = 200;

/// Waves leave a side of the box with next to no echo, through a layer outside it.
struct Absorbing {
  std::optional<int> cells{}; ///< Across the layer.
};

// The rest are for sound. Those that need no air are for water waves too. Time goes as exp(−iωt).

struct Impedance {
  double value = 0; ///< The pressure over the velocity into the wall.
};
struct Absorption {
  double share = 0; ///< Of the energy that arrives head on.
};
/// Ground, or a lining on a rigid back, after Miki. It needs SI units.
struct Porous {
  double flow_resistivity = 0;
  std::optional<double> thickness{};
};
struct ImpedanceTable {
  std::vector<std::pair<double, std::complex<double>>> rows; ///< By rising frequency.
  bool normalized = false; ///< The impedances are multiples of the fluid's.
  /// Or else, if only the complex conjugates suit a passive wall, they are taken, with a warning.
  bool sign_is_known = false;
};

/// How the sound arrived when an absorption was measured.
enum class SoundIncidence : std::uint8_t {
  normal, ///< Head on, as in an impedance tube.
  random  ///< From all directions, as in the reverberation room of a data sheet.
};

struct AbsorptionBand {
  double frequency = 0;
  double share = 0;
};

/// The wall that absorbs these shares, and delays sound as little as such a wall can. Beyond the
/// bands, it absorbs as in the nearest. At random incidence, none takes more than 0.95. Throws
/// InputError.
ImpedanceTable absorbing_wall(std::span<const AbsorptionBand> bands, SoundIncidence incidence);

/// A rigid wall that moves into the domain with the field's first value as its velocity.
struct Piston {
  Field velocity;
};
/// A soft wall whose pressure is the field's first value.
struct GivenPressure {
  Field pressure;
};

using BoundaryCondition =
    std::variant<Exact, Open, Wall, Soft, Inflow, Conductor, MagneticWall, Free, Clamped, Absorbing,
                 Impedance, Absorption, Porous, ImpedanceTable, Piston, GivenPressure>;

/// Its word in a case file.
std::string_view name_of(const BoundaryCondition& condition);

} // namespace kerf
