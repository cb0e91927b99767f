#pragma once

#include <kerf/solver/snapshot.hpp>

namespace kerf {

/// Collective. Writes the maps of the simulation's analysis, with the zoom and size of a picture.
void write_maps(const std::filesystem::path& folder, const Simulation& simulation,
                const SolutionPicture& like);

} // namespace kerf
