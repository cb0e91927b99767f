#pragma once

#include "problems.hpp"

// Closed rooms that ring, placed anywhere on a grid, and the measure of how they do.

namespace kerf::test {

/// A room in its own coordinates, with sound of speed 1.
struct Room {
  std::vector<Shape> shapes;
  Box bounds;
  double cell = 1;
  std::function<double(Point)> pressure; ///< At the start; near to the mode that is wanted.
  Point probe;
  double omega = 0; ///< About that of the mode.
  BoundaryCondition walls = Wall{};
  Properties properties{};
  std::vector<Material> materials{};
};

/// Three unit squares at six cells to the unit. `omega` is the published one.
Room l_shaped_room(BoundaryCondition walls);
/// Two chambers of 19 by 20 cells, and a neck of 2 by 2.
Room resonator();
/// Two chambers of about 5 by 5 cells, and a slit two cells long.
Room slit_room(double width);

struct Pose {
  Vector shift{}; ///< In cells.
  double degrees = 0;
};
/// Seeded. Of every three, one is only shifted.
Pose random_pose(unsigned seed);

struct Ringing {
  double omega = 0;
  double q = 0;
  Setup setup{};
};

/// Runs for some periods, and finds the strongest mode near the room's frequency at the probe.
Ringing ring(const Room& room, Pose pose, int degree, double periods = 3);

/// A room with slits, specks and spikes of all sizes, some of them on or next to grid lines.
std::vector<Shape> random_room(unsigned seed, int cells);
void white_noise(Point point, double time, std::span<double> values);
/// From noise, at the default step or a multiple of it.
Monitor run_noise(const Mesh& mesh, Problem problem, int degree, int steps, double longer = 1);

/// How much more the state moves in the last quarter of such a run than in the second. Early
/// damping hides a mode that grows slowly, and eddies that stay as they are hide it in the energy.
double late_growth(const Mesh& mesh, Problem problem, int degree, int steps, double longer = 1);

/// How far one step from noise is from the same step with the assembled weak form.
double misfit_of_a_step(const Mesh& mesh, Problem problem, int degree);

} // namespace kerf::test
