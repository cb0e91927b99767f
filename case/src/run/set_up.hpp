#pragma once

#include <kerf/case/run.hpp>

#include <vector>

// The stages before the first step. Each is collective, and throws on all ranks.

namespace kerf {

/// What is done once, however many runs follow: reads the shapes unless there is a mesh file, and
/// warns of output that will not be written.
std::vector<Shape> prepare_runs(const Case& input, const RunOptions& options);

Mesh obtain_mesh(const Case& input, const std::vector<Shape>& shapes, const RunOptions& options);
Simulation start_simulation(const Case& input, const Mesh& mesh, const RunOptions& options);
/// Also saves the resolved case.
Recorder start_recorder(const Case& input, Simulation& simulation, const RunOptions& options);

} // namespace kerf
