#include "run/set_up.hpp"

#include "file/case_tables.hpp"
#include "run/memory.hpp"

#include <kerf/mesh/mesh_file.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

void give_warning(const RunOptions& options, const std::string& message) {
  if (options.warn) {
    options.warn(message);
  }
}

void warn_of_unseen_solids(const Mesh& mesh, const std::vector<Shape>& shapes,
                           const RunOptions& options) {
  const auto names = mesh.boundary_names();
  for (const Shape& shape : shapes) {
    const BoundaryId id(std::ranges::find(names, shape.name) - names.begin());
    if (shape.role == Role::solid &&
        (id.value() == names.size() || mesh.boundary_length(id) == 0)) {
      give_warning(options, fmt::format("the solid '{}' has no face in the mesh: it lies outside "
                                        "the box, or within what is already removed",
                                        shape.name));
    }
  }
}

void warn_of_dropped_cells(const Simulation& simulation, const RunOptions& options) {
  if (const std::size_t dropped = simulation.setup().dropped_cells; dropped > 0) {
    give_warning(options, fmt::format("{} of {} cells lie in regions thinner than the grid and run "
                                      "at degree 0, so expect first order there",
                                      dropped, simulation.mesh().cell_count()));
  }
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
    if (!output.directory &&
        (output.checkpoints > 0 || output.picture || !output.probe_names.empty())) {
      give_warning(options, "no file is written, as the case has no output.directory");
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
    } else {
      refuse_hopeless_size(input, shapes, ranks);
      mesh = make_mesh(input, shapes);
      warn_of_unseen_solids(*mesh, shapes, options);
    }
  });
  return *mesh;
}

Simulation start_simulation(const Case& input, const Mesh& mesh, const RunOptions& options) {
  try {
    Simulation simulation(mesh, input.problem, input.scheme, options.execution);
    simulation.ranks().together([&] { warn_of_dropped_cells(simulation, options); });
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
