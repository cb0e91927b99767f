#include "run.hpp"

#include "memory.hpp"
#include "stepping.hpp"
#include "stopwatch.hpp"

#include "common/document.hpp"

#include <kerf/mesh/mesh_file.hpp>
#include <kerf/solver/recorder.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace kerf {
namespace {

void warn_of_unseen_solids(const Session& session, const Mesh& mesh,
                           const std::vector<Shape>& shapes) {
  const auto names = mesh.boundary_names();
  for (const Shape& shape : shapes) {
    const BoundaryId id(std::ranges::find(names, shape.name) - names.begin());
    if (shape.role == Role::solid &&
        (id.value() == names.size() || mesh.boundary_length(id) == 0)) {
      session.program.warn(fmt::format("the solid '{}' has no face in the mesh: it lies outside "
                                       "the box, or within what is already removed",
                                       shape.name));
    }
  }
}

Mesh obtain_mesh(const Session& session, const Case& input, const std::vector<Shape>& shapes) {
  std::optional<Mesh> mesh;
  session.ranks->together([&] {
    if (const auto& file = session.options.mesh) {
      mesh = read_mesh(*file);
      check_given_mesh(input, *mesh, *file, session.warnings());
    } else {
      refuse_hopeless_size(input, shapes, *session.ranks);
      mesh = make_mesh(input, shapes);
      warn_of_unseen_solids(session, *mesh, shapes);
    }
  });
  return *mesh;
}

Simulation set_up(const Session& session, const Case& input, const Mesh& mesh) {
  try {
    return {mesh,
            input.problem,
            input.scheme,
            {.threads = session.options.threads, .ranks = session.ranks}};
  } catch (const ProblemError& error) {
    throw InputError(locate(input, error, mesh));
  }
}

void warn_of_dropped_cells(const Session& session, const Simulation& simulation) {
  if (const std::size_t dropped = simulation.setup().dropped_cells; dropped > 0) {
    session.program.warn(fmt::format("{} of {} cells lie in regions thinner than the grid and run "
                                     "at degree 0, so expect first order there",
                                     dropped, simulation.mesh().cell_count()));
  }
}

SolutionPicture picture_from(const CasePicture& png) {
  SolutionPicture picture{.style = {.label = png.label, .range = png.range}, .zoom = png.zoom};
  picture.pixels = png.size.value_or(picture.pixels);
  picture.field = [field = png.field](Point point, double time, std::span<const double> unknowns) {
    std::array<double, 3 + max_components> arguments{point.x, point.y, time};
    std::ranges::copy(unknowns, arguments.begin() + 3);
    return field({arguments.data(), 3 + unknowns.size()});
  };
  return picture;
}

RecordingPlan plan_from(const Case& input) {
  const CaseOutput& output = input.output;
  RecordingPlan plan{.directory = output.directory,
                     .frames = output.frames,
                     .checkpoints = output.checkpoints,
                     .monitor = output.monitor,
                     .vtu = output.vtu,
                     .probe_names = output.probe_names,
                     .description = {.texts = input.formulas.texts}};
  if (output.png) {
    plan.picture = picture_from(*output.png);
  }
  for (const auto& [name, value] : input.formulas.constants) {
    plan.description.numbers[name] = {value};
  }
  return plan;
}

void save_case(const Session& session, const Case& input, const Simulation& simulation,
               const Recorder& recorder) {
  session.ranks->together([&] {
    if (const RunDirectory* directory = recorder.directory()) {
      std::string text = resolved_case(input, simulation.setup().cfl);
      if (const auto& mesh = session.options.mesh) {
        text.insert(0, fmt::format("# Any shapes below were not read. Run this with --mesh {}\n",
                                   toml_key(std::filesystem::absolute(*mesh).string())));
      }
      directory->write(RunDirectory::case_name, text);
    }
  });
}

} // namespace

RunResult run_case(const Session& session, const Case& input, const std::vector<Shape>& shapes) {
  RunResult result;
  Stopwatch watch;
  const Mesh mesh = obtain_mesh(session, input, shapes);
  result.seconds.mesh = watch.elapsed();
  result.mesh = summarize(mesh);

  Simulation simulation = set_up(session, input, mesh);
  warn_of_dropped_cells(session, simulation);
  Recorder recorder(simulation, plan_from(input), session.options.restart, session.notes());
  save_case(session, input, simulation, recorder);
  result.first_step = simulation.step();
  result.seconds.setup = watch.lap();

  result.seconds.stepping = step_to_end(simulation, recorder, session.program.speaks());
  if (input.problem.exact) {
    result.errors = simulation.errors();
  }
  result.seconds.output = watch.lap() - result.seconds.stepping;

  result.grid = mesh.grid();
  result.unknowns = component_names(input.problem.equation);
  result.scheme = input.scheme;
  result.setup = simulation.setup();
  result.ranks = session.ranks->size();
  result.end_time = simulation.time();
  result.monitor = recorder.monitor();
  result.directory = input.output.directory;
  return result;
}

} // namespace kerf
