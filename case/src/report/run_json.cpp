#include <kerf/case/report.hpp>

#include "report/answer_report.hpp"
#include "run/norms.hpp"

#include <kerf/case/convergence.hpp>

namespace kerf {
namespace {

Json norms_json(const Errors& errors) {
  Json object = Json::object();
  for (const Norm& norm : norms) {
    object[std::string(norm.key)] = errors.*norm.values;
  }
  return object;
}

Json run_json(const RunResult& run) {
  const Setup& setup = run.setup;
  Json object = Json::object();
  object["mesh"] = mesh_json(run.mesh, run.seconds.mesh);
  object["unknowns"] = run.unknowns;
  object["degree"] = run.scheme.degree;
  object["steps"] = setup.steps;
  object["first_step"] = run.first_step;
  object["dt"] = setup.dt;
  object["time"] = run.end_time;
  object["cfl"] = setup.cfl;
  object["wave_speed"] = setup.wave_speed;
  object["slowest_speed"] = setup.slowest_speed;
  object["material_cells"] = setup.material_cells;
  object["averaged_cells"] = setup.averaged_cells;
  object["stabilized_cells"] = setup.stabilized_cells;
  object["dropped_cells"] = setup.dropped_cells;
  object["slowed_cells"] = setup.slowed_cells;
  object["collar_cells"] = setup.collar_cells;
  object["band_cells"] = setup.band_cells;
  object["layer_cells"] = setup.layer_cells;
  for (const WallFit& fit : setup.wall_fits) {
    object["wall_fits"][fit.boundary] = {
        {"error", fit.error},
        {"frequencies", {fit.lowest_frequency, fit.highest_frequency}},
        {"poles", fit.poles}};
  }
  object["ranks"] = run.ranks;
  object["threads"] = setup.threads;
  object["steps_per_pass"] = setup.steps_per_pass;
  object["bytes_per_rank"] = setup.bytes_per_rank;
  object["halo_bytes"] = setup.halo_bytes;
  if (run.resolution) {
    object["resolution"] = {{"shortest_wavelength", run.resolution->shortest_wavelength},
                            {"highest_frequency", run.resolution->highest_frequency}};
  }
  if (run.errors) {
    object["error"] = norms_json(*run.errors);
  }
  if (run.monitor) {
    object["monitor"] = {{"min", run.monitor->min},
                         {"max", run.monitor->max},
                         {"energy_growth", run.monitor->energy_growth()}};
    if (!setup.damped) {
      object["monitor"]["mass_defect"] = run.monitor->mass_defect();
    }
  }
  if (run.answers) {
    add_answers(run, object);
  }
  object["seconds"] = {{"setup", run.seconds.setup},
                       {"stepping", run.seconds.stepping},
                       {"output", run.seconds.output}};
  return object;
}

} // namespace

std::string json_report(std::span<const RunResult> runs) {
  if (runs.empty()) {
    throw InputError("there is no run to report");
  }
  Json report = run_json(runs.back());
  for (std::size_t k = 0; runs.size() > 1 && k < runs.size(); ++k) {
    Json row = {{"cells", runs[k].grid.cells}, {"h", runs[k].grid.h()}};
    row.update(run_json(runs[k]));
    if (k > 0) {
      row["order"] = norms_json(observed_orders(runs[k - 1], runs[k]));
    }
    report["convergence"].push_back(std::move(row));
  }
  return json_text(report);
}

} // namespace kerf
