#include "run/set_up.hpp"

#include "file/case_tables.hpp"
#include "run/doubts.hpp"
#include "run/memory.hpp"

#include <kerf/mesh/mesh_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

/// A checkpoint goes on with the mesh that it was written on. Earlier releases split fewer cells.
Mesh cut_mesh(Case input, const std::vector<Shape>& shapes, const RunOptions& options) {
  const bool by_default = !input.corners;
  if (by_default && needs_split_corners(input.problem.equation, input.scheme)) {
    input.corners = Corners::split;
  }
  Mesh mesh = make_mesh(input, shapes);
  if (!options.restart || input.corners.value_or(Corners::as_cut) == Corners::as_cut) {
    return mesh;
  }
  const std::size_t stored = checkpoint_cell_count(*options.restart);
  input.small_bodies = SmallBodies::as_cut;
  Mesh earlier = mesh.cell_count() == stored ? mesh : make_mesh(input, shapes);
  if (by_default && earlier.cell_count() != stored) {
    input.corners = Corners::as_cut;
    earlier = make_mesh(input, shapes);
  }
  return earlier.cell_count() == stored ? earlier : mesh;
}

} // namespace

std::vector<Shape> prepare_runs(const Case& input, const RunOptions& options) {
  std::vector<Shape> shapes;
  options.execution.ranks->together([&] {
    require_tables(input.source->root(),
                   options.mesh_file ? CaseUse::solve_on_given_mesh : CaseUse::solve);
    if (!options.mesh_file) {
      shapes = read_shapes(input, options.warn);
    }
    const RecordingPlan& output = input.output;
    const Analysis& analysis = input.problem.analysis;
    const bool reports_probes = !analysis.frequencies.empty() || analysis.resonances;
    const bool keeps_nothing =
        !output.on_probes && (analysis.peak || !analysis.maps.empty() ||
                              (!output.probe_names.empty() && !reports_probes));
    if (!output.directory &&
        (output.checkpoints > 0 || output.picture || output.film || keeps_nothing)) {
      tell(options.warn, "no file is written, as the case has no output.directory");
    }
  });
  return shapes;
}

Mesh obtain_mesh(const Case& input, const std::vector<Shape>& shapes, const RunOptions& options) {
  const Communicator& ranks = *options.execution.ranks;
  std::optional<Mesh> mesh;
  ranks.together([&] {
    if (const auto& file = options.mesh_file) {
      mesh = read_mesh(*file);
      check_given_mesh(input, *mesh, *file, options.warn);
      mesh = with_missing_patches(input, *mesh);
    } else {
      refuse_hopeless_size(input, shapes, ranks);
      try {
        mesh = cut_mesh(input, shapes, options);
      } catch (const ProblemError& error) {
        throw InputError(locate(input, error));
      }
      warn_of_unseen_shapes(*mesh, shapes, options.warn);
      if (options.warn) {
        warn_of_covered_walls(input.problem, *mesh, shapes, options.warn);
      }
    }
  });
  return *mesh;
}

Simulation start_simulation(const Case& input, const Mesh& mesh, const RunOptions& options) {
  try {
    Problem problem = input.problem;
    Scheme scheme = input.scheme;
    if (options.restart) {
      options.execution.ranks->together(
          [&] { extend_from_checkpoint(*options.restart, problem, scheme); });
    }
    Simulation simulation(mesh, problem, scheme, options.execution);
    simulation.ranks().together([&] { warn_of_doubts(input, simulation, options.warn); });
    return simulation;
  } catch (const ProblemError& error) {
    throw InputError(locate(input, error, mesh.boundary_names()));
  }
}

Recorder start_recorder(const Case& input, Simulation& simulation, const RunOptions& options) {
  Recorder recorder(simulation, input.output, options.restart, options.note);
  simulation.ranks().together([&] {
    if (const RunDirectory* directory = recorder.directory()) {
      std::string text = resolved_case(input, simulation.setup().cfl);
      if (const auto& mesh = options.mesh_file) {
        text.insert(0, fmt::format("# Any shapes below were not read. Run this with --mesh {}\n",
                                   toml_key(std::filesystem::absolute(*mesh).string())));
      }
      directory->write(RunDirectory::case_name, text);
    }
  });
  return recorder;
}

} // namespace kerf
