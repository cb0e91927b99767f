#pragma once

#include <kerf/mesh/mesh.hpp>
#include <kerf/solver/problem.hpp>

#include <Eigen/SparseCore>

#include <vector>

// The scheme as matrices, for analysis. A Simulation never forms them.

namespace kerf {

/// The scheme without data, as du/dt = rate·u, in the problem's own unknowns.
///
/// Coefficient (cell · components + component) · modes + mode belongs to a basis that is orthogonal
/// on the cell with mean square one; mode 0 is the mean. The bilinear form a + J is −mass·rate, the
/// energy is ½ uᵀ·mass·u, and a step at degree 0 is the matrix 1 + dt·rate.
struct AssembledOperator {
  using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;
  Sparse rate;
  Sparse mass;
  double dt = 0;
  int modes = 1;
};

/// Absorbing sides are open. The springs round corners and the memory of walls are held at rest.
/// The rows of a cluster of stabilized cells are dense in `rate`. An end time of 0 gives the step
/// cfl·h/λ. Throws ProblemError.
AssembledOperator assemble_operator(const Mesh& mesh, const Problem& problem,
                                    const Scheme& scheme = {});

/// The same with the springs and that memory, whose unknowns follow those of the cells.
AssembledOperator assemble_operator_with_springs(const Mesh& mesh, const Problem& problem,
                                                 const Scheme& scheme = {});

/// What a stabilized cell of degree 0 shows on its faces: w = (1 − η) u + η Σ ωᵢ wᵢ over the states
/// wᵢ outside its faces. With `dod_paper`, these are the neighbours' u, and η is a multiple of 1.
struct DodWeights {
  CellId cell;
  Eigen::MatrixXd eta;
  std::vector<Eigen::MatrixXd> omega; ///< In the order of `Mesh::faces`. They sum to 1.
};

/// One entry per stabilized cell of degree 0, in order. Throws ProblemError.
std::vector<DodWeights> dod_weights(const Mesh& mesh, const Problem& problem,
                                    const Scheme& scheme = {});

} // namespace kerf
