#include "stabilize/stiffness.hpp"

#include "stabilize/voices.hpp"

#include <algorithm>
#include <limits>

namespace kerf {
namespace {

double whole_cell_stiffness(const Space& space, const LineRule& rule, Vector speeds) {
  const auto [dx, dy] = space.mesh().spacing();
  Matrix jumps = Matrix::Zero(space.modes(), space.modes());
  for (Eigen::Index k = 0; k < rule.points.size(); ++k) {
    for (const double side : {0, 1}) {
      const Column upright = space.whole_basis().values({side * dx, rule.points(k) * dy});
      const Column level = space.whole_basis().values({rule.points(k) * dx, side * dy});
      jumps += rule.weights(k) * (speeds.x / dx * upright * upright.transpose() +
                                  speeds.y / dy * level * level.transpose());
    }
  }
  return symmetric_norm(jumps);
}

} // namespace

Stiffness::Stiffness(const Space& space, const Media& media, const Collar& collar, double fastest)
    : space_(space), media_(media), collar_(collar), fastest_(fastest),
      rule_(gauss_rule(space.degree() + 1)) {
  for (const ZoneId zone : media.zones()) {
    Vector speeds = fastest > 0 ? media[zone].grid_speeds(fastest) : Vector{1, 1};
    speeds = media.matter(zone).is_graded() ? Vector{fastest, fastest} : speeds;
    whole_ = std::max(whole_, whole_cell_stiffness(space, rule_, speeds));
  }
}

const std::vector<double>& Stiffness::speeds(std::span<const Face> faces) const {
  const CellId cell = faces.front().inner;
  std::vector<double>& known = speeds_[cell];
  const ZoneId zone = media_.zone(cell);
  if (media_.matter(zone).is_graded()) { // the cell may yet take on a faster host's properties
    known.resize(faces.size(), fastest_);
  }
  for (const Face& face : faces.subspan(known.size())) {
    known.push_back(fastest_ > 0 ? media_[zone].speed_across(face, fastest_) : 1);
  }
  return known;
}

Matrix Stiffness::jumps(const Hosts& hosts, CellId leader) const {
  const Mesh& mesh = space_.mesh();
  const std::vector<CellId> group = hosts.group(leader);
  const Eigen::Index modes = space_.modes();
  const Eigen::Index points = rule_.points.size();
  const auto first = [&](const Voice& voice) {
    return (std::ranges::find(group, voice.owner) - group.begin()) * modes;
  };
  Matrix form = Matrix::Zero(modes * std::ssize(group), modes * std::ssize(group));
  for (const CellId cell : group) {
    const std::vector<Face> faces = mesh.faces(cell);
    const std::vector<double>& speed = speeds(faces);
    for (const Voice& voice : voices(space_, hosts, cell)) {
      Voice::Gram outward = Voice::Gram::Zero();
      for (Eigen::Index side = 0; side < std::ssize(faces); ++side) {
        const Face& face = faces[side];
        if (!face.outer || *face.outer == cell || hosts.leader(*face.outer) != leader) {
          outward += speed[side] * voice.gram(face, rule_);
          continue;
        }
        const Column scale = (voice.weight * speed[side] * face.length * rule_.weights).cwiseSqrt();
        // Inside the group a jump is met from both sides, and no outside value can double it.
        for (const Voice& other : voices(space_, hosts, *face.outer)) {
          Matrix jump = Matrix::Zero(points, form.cols());
          jump.middleCols(first(voice), modes) = voice.trace(face, rule_);
          jump.middleCols(first(other), modes) -=
              other.trace(mesh.twin(face), rule_).colwise().reverse();
          jump = scale.asDiagonal() * jump;
          form += other.weight / 4 * jump.transpose() * jump;
        }
      }
      form.block(first(voice), first(voice), modes, modes) += outward.topLeftCorner(modes, modes);
    }
  }
  return form;
}

double Stiffness::of_group(const Hosts& hosts, CellId leader, const Matrix& jumps) const {
  const auto root = cholesky_factor(group_mass_inverse(space_, hosts, hosts.group(leader)));
  return root ? symmetric_norm(root->transpose() * jumps * *root) / whole_
              : std::numeric_limits<double>::infinity();
}

} // namespace kerf
