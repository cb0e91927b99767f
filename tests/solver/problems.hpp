#pragma once

#include <kerf/solver/monitor.hpp>
#include <kerf/solver/operator.hpp>
#include <kerf/solver/simulation.hpp>

#include <cstdint>
#include <map>
#include <string>
#include <vector>

// Meshes, problems with known answers, and measurements that the solver's tests share.

namespace kerf::test {

struct NamedMesh {
  std::string name;
  Mesh mesh;
};

/// The unit square cut by the paper's line through (0.2001, 0).
Mesh line_mesh(int cells, double degrees, Role role);
Mesh disc_mesh(int cells, int degree);
Mesh annulus_mesh(int cells, int degree);
/// Slivers, hair-thin channels and specks, on grids of 8 by 8.
std::vector<NamedMesh> sliver_meshes();
std::vector<NamedMesh> hard_meshes();
/// Jagged stars that overlap, leaving fjords, cusps and pockets.
Mesh jagged_mesh(unsigned seed, int cells);
/// Coasts and an airfoil, for tests that need the shared folder.
std::vector<NamedMesh> real_meshes(int cells);

Mesh file_mesh(const std::string& name, Role role, int cells, Corners corners = Corners::as_cut);

/// The paper's problem; `degrees` is 40 for its left plot and 30 for its right.
Problem two_waves(double degrees);
/// The characteristic variables of that problem.
std::array<double, 2> wave_values(std::span<const double> u);
/// A plane sound wave and its mirror image in the 30° ramp.
Problem ramp_reflection();
/// The mode J₁(k r) cos θ of the rigid unit disc.
Problem disc_mode();
/// Rigid rotation between radii 1/2 and 1.
Problem annulus_rotation(Equation equation);
/// Advects a jump between 0 and 1, which also enters through the boundary.
Problem step_advection(Equation equation, Vector velocity);
/// Rough sound in a closed room.
Problem closed_room(const Mesh& mesh);

/// Runs to the end, looking at every step.
Monitor monitored_run(Simulation& simulation);
/// Sets the end time to a number of the scheme's steps.
Problem with_steps(Problem problem, const Mesh& mesh, const Scheme& scheme, std::int64_t steps);
std::vector<double> all_coefficients(const Simulation& simulation);
/// The L2 error of all components together, at the end.
double l2_error(const Mesh& mesh, const Problem& problem, const Scheme& scheme);

/// Lᵀ·rate·L⁻ᵀ for mass = L Lᵀ: the operator in coordinates whose length is the energy norm.
Eigen::MatrixXd in_energy_norm(const AssembledOperator& assembled);
double largest_eigenvalue(const Eigen::MatrixXd& symmetric);

/// The rows of a table in reference/, by column name.
std::vector<std::map<std::string, std::string>> reference_table(const std::string& name);

} // namespace kerf::test
