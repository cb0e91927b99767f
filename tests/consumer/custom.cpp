// The snippets of docs/library.md, in one program.

#include <kerf/mesh/mesh_file.hpp>
#include <kerf/solver/field_structure.hpp>
#include <kerf/solver/monitor.hpp>
#include <kerf/solver/operator.hpp>
#include <kerf/solver/recorder.hpp>

#include <cmath>

int main() {
  const kerf::Shape lens{"lens", kerf::Role::solid, kerf::LevelSet{[](kerf::Point p) {
                           return std::hypot(3 * (p.x - 0.7), p.y - 0.5) - 0.3;
                         }}};
  const kerf::Mesh mesh = kerf::make_mesh({.cells = {16, 16}}, {lens});

  const kerf::System maxwell{.a = Eigen::MatrixXd{{0, 0, -1}, {0, 0, 0}, {-1, 0, 0}},
                             .b = Eigen::MatrixXd{{0, 1, 0}, {1, 0, 0}, {0, 0, 0}},
                             .h = Eigen::Vector3d(4, 1, 1).asDiagonal(),
                             .names = {"Ez", "Hx", "Hy"}};
  const auto pulse = [](kerf::Point p, double /*t*/, std::span<double> u) {
    u[0] = std::exp(-50 * (std::pow(p.x - 0.3, 2) + std::pow(p.y - 0.5, 2)));
    u[1] = u[2] = 0;
  };
  const kerf::Problem problem{
      .equation = maxwell, .initial = pulse, .default_boundary = kerf::Soft{}, .end_time = 1};

  const auto bell = [](kerf::Point p, double /*t*/, std::span<double> f) {
    f[0] = std::exp(-50 * (p.x * p.x + p.y * p.y));
  };
  const auto hum = [](double t) { return std::sin(40 * t); };
  const kerf::FieldTerm term{.component = 0, .shape = bell, .signal = hum};
  kerf::Problem driven = problem;
  driven.source = kerf::with_structure(
      [=](kerf::Point p, double t, std::span<double> f) {
        bell(p, 0, f);
        f[0] *= hum(t);
      },
      {.terms = [=](const kerf::Extent&) { return std::vector{term}; }});
  kerf::Simulation humming(mesh, driven);
  humming.run();

  kerf::Simulation watched(mesh, problem);
  kerf::Monitor monitor;
  watched.run([&](const kerf::Simulation& now) { monitor.record(now.totals()); });

  const kerf::AssembledOperator assembled = kerf::assemble_operator(mesh, problem);
  const Eigen::VectorXd u = Eigen::VectorXd::Random(assembled.rate.cols());
  const double energy_rate = u.dot(assembled.mass * (assembled.rate * u));

  kerf::Simulation simulation(mesh, problem, {}, {.ranks = kerf::launched_ranks()});
  kerf::Recorder recorder(simulation, {.directory = "out/lens", .frames = 2});
  for (recorder.record(); !simulation.finished(); recorder.record()) {
    simulation.advance(recorder.steps_until_due());
  }

  kerf::write_mesh("out/lens/mesh.h5", mesh);
  const bool stored = kerf::read_mesh("out/lens/mesh.h5").cell_count() == mesh.cell_count() &&
                      std::filesystem::exists("out/lens/solution.pvd");
  const bool fed = humming.totals().supplied[0] != watched.totals().supplied[0];
  return monitor.energy_growth() < 0 && fed && energy_rate < 0 && stored ? 0 : 1;
}
