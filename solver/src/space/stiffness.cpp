#include "space/stiffness.hpp"

#include "space/voices.hpp"

#include <algorithm>
#include <limits>

namespace kerf {
namespace {

double whole_cell_stiffness(const Space& space, const LineRule& rule) {
  const auto [dx, dy] = space.mesh().spacing();
  Matrix jumps = Matrix::Zero(space.modes(), space.modes());
  for (Eigen::Index k = 0; k < rule.points.size(); ++k) {
    for (const double side : {0, 1}) {
      const Column upright = space.whole_basis().values({side * dx, rule.points(k) * dy});
      const Column level = space.whole_basis().values({rule.points(k) * dx, side * dy});
      jumps +=
          rule.weights(k) * (upright * upright.transpose() / dx + level * level.transpose() / dy);
    }
  }
  return symmetric_norm(jumps);
}

} // namespace

Stiffness::Stiffness(const Space& space)
    : space_(space), rule_(gauss_rule(space.degree() + 1)),
      whole_(whole_cell_stiffness(space, rule_)) {}

double Stiffness::of_group(const Hosts& hosts, CellId leader) const {
  const Mesh& mesh = space_.mesh();
  const std::vector<CellId> group = hosts.group(leader);
  const Eigen::Index modes = space_.modes();
  const Eigen::Index size = modes * std::ssize(group);
  const auto trace_of = [&](const Voice& voice, const Face& face) {
    Matrix trace = Matrix::Zero(rule_.points.size(), size);
    trace.middleCols((std::ranges::find(group, voice.owner) - group.begin()) * modes, modes) =
        voice.trace(face, rule_);
    return trace;
  };
  Matrix jumps = Matrix::Zero(size, size);
  const auto add = [&](double weight, const Matrix& jump) {
    jumps.noalias() += jump.transpose() * (weight * rule_.weights).asDiagonal() * jump;
  };
  for (const CellId cell : group) {
    const std::vector<Face> faces = mesh.faces(cell);
    for (const Voice& voice : voices(space_, hosts, cell)) {
      for (const Face& face : faces) {
        const Matrix trace = trace_of(voice, face);
        if (!face.outer || *face.outer == cell || hosts.leader(*face.outer) != leader) {
          add(voice.weight * face.length, trace);
          continue;
        }
        // Inside the group a jump is met from both sides, and no outside value can double it.
        for (const Voice& other : voices(space_, hosts, *face.outer)) {
          add(voice.weight * other.weight * face.length / 4,
              trace - trace_of(other, mesh.twin(face)).colwise().reverse());
        }
      }
    }
  }
  const auto root = cholesky_factor(group_mass_inverse(space_, hosts, group));
  return root ? symmetric_norm(root->transpose() * jumps * *root) / whole_
              : std::numeric_limits<double>::infinity();
}

} // namespace kerf
