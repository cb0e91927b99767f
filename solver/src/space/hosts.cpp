#include "space/hosts.hpp"

#include "space/voices.hpp"

#include <algorithm>
#include <cstdlib>

namespace kerf {
namespace {

double knob(const char* name, double value) { const char* t = std::getenv(name); return t ? std::atof(t) : value; }
const double small_thickness = knob("K_T", 0.7);
const double mass_penalty = knob("K_P", 4);
constexpr int farthest_host = 2; // faces

double thickness(const Mesh& mesh, CellId cell) {
  double perimeter = 0;
  for (const Face& face : mesh.faces(cell)) {
    perimeter += face.length;
  }
  return mesh.fraction(cell) * 2 * (mesh.spacing().x + mesh.spacing().y) / perimeter;
}

} // namespace

double Guest::penalty() const { return mass_penalty * (1 - capacity); }

Hosts::Hosts(Space& space, const std::function<bool(CellId)>& can_keep_degree) {
  const Mesh& mesh = space.mesh();
  std::vector<CellId> homeless;
  for (const CellId cell : mesh.band()) {
    if (!can_keep_degree(cell)) {
      dropped_.insert(cell);
    } else if (thickness(mesh, cell) < small_thickness) {
      dropped_.insert(cell); // until it finds a host
      homeless.push_back(cell);
    }
  }
  for (int distance = 1; distance <= farthest_host; ++distance) {
    std::vector<Face> ties;
    for (const CellId cell : homeless) {
      std::vector<Face> faces = mesh.faces(cell);
      std::erase_if(faces, [&](const Face& face) { return !face.outer || dropped(*face.outer); });
      if (!faces.empty()) {
        ties.push_back(*std::ranges::max_element(faces, {}, &Face::length));
      }
    }
    for (const Face& tie : ties) {
      adopt(space, tie.inner, tie);
    }
    std::erase_if(homeless, [&](CellId cell) { return !dropped(cell); });
  }
  for (const CellId cell : dropped_) {
    space.drop(cell);
  }
}

void Hosts::adopt(const Space& space, CellId cell, const Face& face) {
  const Mesh& mesh = space.mesh();
  const Guest* via = guest(*face.outer);
  const Vector offset = (space.frame(cell).origin - face.from) +
                        (mesh.twin(face).to - space.frame(*face.outer).origin) +
                        (via != nullptr ? via->offset : Vector{});
  Guest& added = guests_[cell] = {leader(*face.outer), thickness(mesh, cell), offset};
  guests_of_[added.host].push_back(cell);
  dropped_.erase(cell);

  const std::vector<Voice> both = voices(space, *this, cell);
  const CellRule rule = space.rule(cell);
  added.continuation = both[0].values(rule.points).transpose() * rule.weights.asDiagonal() *
                       both[1].values(rule.points);
}

const Guest* Hosts::guest(CellId cell) const {
  const auto found = guests_.find(cell);
  return found == guests_.end() ? nullptr : &found->second;
}

CellId Hosts::leader(CellId cell) const {
  const Guest* tie = guest(cell);
  return tie != nullptr ? tie->host : cell;
}

std::vector<CellId> Hosts::group(CellId leader) const {
  std::vector<CellId> cells{leader};
  if (const auto found = guests_of_.find(leader); found != guests_of_.end()) {
    cells.insert(cells.end(), found->second.begin(), found->second.end());
  }
  return cells;
}

Matrix group_mass(const Space& space, const Hosts& hosts, std::span<const CellId> group) {
  const Eigen::Index modes = space.modes();
  const Eigen::Index size = modes * std::ssize(group);
  Matrix mass = Matrix::Zero(size, size);
  for (Eigen::Index member = 0; member < std::ssize(group); ++member) {
    const double area = space.mesh().area(group[member]);
    mass.diagonal().segment(member * modes, modes).array() += area;
    if (const Guest* guest = hosts.guest(group[member])) {
      Matrix difference = Matrix::Zero(modes, size);
      difference.leftCols(modes) = -guest->continuation;
      difference.middleCols(member * modes, modes).setIdentity();
      mass += area * guest->penalty() * difference.transpose() * difference;
    }
  }
  return mass;
}

Matrix group_mass_inverse(const Space& space, const Hosts& hosts, std::span<const CellId> group) {
  // The guests are eliminated by hand: their areas can be 1e-24 of the host's.
  const Eigen::Index modes = space.modes();
  const Eigen::Index size = modes * std::ssize(group);
  Matrix host_mass = space.mesh().area(group[0]) * Matrix::Identity(modes, modes);
  Matrix follow_host = Matrix::Identity(size, modes);
  Matrix result = Matrix::Zero(size, size);
  for (Eigen::Index member = 1; member < std::ssize(group); ++member) {
    const Guest& guest = *hosts.guest(group[member]);
    const double area = space.mesh().area(group[member]);
    const double share = guest.penalty() / (1 + guest.penalty());
    host_mass += area * share * guest.continuation.transpose() * guest.continuation;
    follow_host.middleRows(member * modes, modes) = share * guest.continuation;
    result.diagonal().segment(member * modes, modes).setConstant((1 - share) / area);
  }
  return result + follow_host * inverse(host_mass) * follow_host.transpose();
}

} // namespace kerf
