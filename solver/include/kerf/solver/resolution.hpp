#pragma once

#include <kerf/solver/simulation.hpp>

#include <optional>
#include <span>
#include <string>
#include <vector>

// Whether a run's grid and degree suit its waves. Nothing here is collective.

namespace kerf {

/// What the run carries from start to end within 1% in amplitude and phase, in every direction on
/// the uncut grid, and as the bending wave of any plate. Nothing if no wave moves or no step is
/// taken.
std::optional<Resolution> resolution_of(const Simulation& simulation);

/// A sentence, naming a degree or grid that would do, if the problem's data or a frequency of
/// interest lies well beyond that. It calls the problem's functions at places and times of its own.
std::optional<std::string> resolution_warning(const Simulation& simulation,
                                              std::span<const double> frequencies = {});

/// A sentence, if water waves at the frequencies of interest, or else those of the data, are too
/// short beside the depth for the equation.
std::optional<std::string> short_wave_warning(const Simulation& simulation,
                                              std::span<const double> frequencies = {});

/// Whether waves spread in all directions, as sound does, and are not merely carried along.
bool radiates(const Equation& equation);

} // namespace kerf
