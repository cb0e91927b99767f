#include "stabilize/hosts.hpp"

#include "stabilize/stiffness.hpp"
#include "stabilize/voices.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <tuple>

namespace kerf {
namespace {

// docs/method.md says how these were chosen.
constexpr double small_thickness = 0.5;
constexpr double mass_penalty = 4;
constexpr double least_inertia = 0.25;
constexpr double most_inertia = 64;
constexpr int farthest_host = 2;  // faces
constexpr double broad_tie = 0.2; // of the perimeter
constexpr double film = 0.002;
constexpr double least_thickness = 1e-7; // of a slowed cell: its rate is squared in the solve

bool is_broad(const Mesh& mesh, const Face& tie) {
  return tie.length >= broad_tie * perimeter(mesh, tie.inner);
}

/// A polynomial means nothing once it is continued round a corner or along a slit. In a plate it
/// would be too stiff in bending.
bool may_continue(const Mesh& mesh, const Collar& collar, const Face& tie) {
  const CellId cell = tie.inner;
  const bool only_films = collar.at_corner(cell) || collar.in_plate(cell);
  return !collar.contains(cell) ||
         (is_broad(mesh, tie) && (!only_films || thickness(mesh, cell) < film));
}

/// In a slow material a thinner cell keeps the step, and it is more accurate without a host.
std::vector<double> speed_shares(const Media& media, double fastest) {
  constexpr double least = 0.25;
  std::vector<double> shares(media.zones().size(), 1);
  for (const ZoneId zone : media.zones()) {
    if (media.is_mixed() && !media.matter(zone).is_graded() && fastest > 0) {
      shares[zone.value()] =
          std::clamp(media[zone].constants()->wave_speed() / fastest, least, 1.0);
    }
  }
  return shares;
}

/// The diagonal of the mass matrix before guests add to it.
Column own_mass(const Space& space, const Hosts& hosts, CellId cell) {
  Column mass = Column::Constant(space.modes(), hosts.heavy_area(space.mesh(), cell));
  mass.tail(space.degree() + 1) *= 1 + hosts.inertia(cell);
  return mass;
}

} // namespace

double Guest::penalty() const { return mass_penalty * (1 - capacity); }

Hosts::Hosts(const Space& space, const Media& media, const Collar& collar, double wave_speed) {
  const Stiffness stiffness(space, media, collar, wave_speed);
  const Mesh& mesh = space.mesh();
  const std::vector<double> shares = speed_shares(media, wave_speed);
  std::map<CellId, double> homeless; // with their capacities
  for (const CellId cell : mesh.pieces()) {
    const double thick = thickness(mesh, cell) / shares[media.zone(cell).value()];
    if (thick < small_thickness || !tame(stiffness, cell)) {
      slowed_[cell] = 0; // until it finds a host
      const double alone = stiffness.of_group(*this, cell, stiffness.jumps(*this, cell));
      homeless[cell] = std::min(thick, stiffness.limit(cell) / alone);
    }
  }
  for (int distance = 1; distance <= farthest_host; ++distance) {
    std::vector<Face> ties;
    for (const auto& [cell, capacity] : homeless) {
      std::ranges::copy_if(mesh.faces(cell), std::back_inserter(ties), [&](const Face& face) {
        return face.outer && !slowed(*face.outer) && may_continue(mesh, collar, face) &&
               media.zone(*face.outer) == media.zone(face.inner);
      });
    }
    std::ranges::sort(ties, {}, [](const Face& tie) { // the longest first, the same on any library
      return std::tuple(-tie.length, tie.inner, tie.outer, tie.twin_side);
    });
    for (const Face& tie : ties) {
      if (homeless.contains(tie.inner)) {
        adopt(space, tie, homeless.at(tie.inner));
        if (tame(stiffness, leader(tie.inner))) {
          homeless.erase(tie.inner);
        } else {
          disown(tie.inner);
        }
      }
    }
  }
  std::vector<std::pair<CellId, double>> rest(homeless.begin(), homeless.end());
  std::ranges::sort(
      rest, {}, [&](const auto& entry) { return std::pair(-mesh.area(entry.first), entry.first); });
  for (const auto& [cell, capacity] : rest) {
    attach_to_slowed(space, media, cell, capacity);
  }
  for (auto& [cell, ballast] : slowed_) {
    inertias_.erase(cell);
    ballast = std::max(0.0, least_thickness / thickness(mesh, cell) - 1);
  }
}

// On its own, a tiny cell would bind its neighbours as a constraint does, and show huge values.
void Hosts::attach_to_slowed(const Space& space, const Media& media, CellId cell, double capacity) {
  const Mesh& mesh = space.mesh();
  const double small_share = thickness(mesh, cell) < least_thickness ? 0.1 : film;
  std::vector<Face> ties = mesh.faces(cell);
  std::ranges::sort(
      ties, {}, [](const Face& tie) { return std::tuple(-tie.length, tie.outer, tie.twin_side); });
  for (const Face& tie : ties) {
    if (!tie.outer || !slowed(*tie.outer) || media.zone(*tie.outer) != media.zone(cell) ||
        !is_broad(mesh, tie) || mesh.area(cell) > small_share * mesh.area(leader(*tie.outer))) {
      continue;
    }
    adopt(space, tie, capacity);
    const double reach =
        guest(cell)->continuation.squaredNorm() / static_cast<double>(space.modes());
    if (reach * mesh.area(cell) < mesh.area(leader(cell))) {
      return;
    }
    disown(cell);
  }
}

bool Hosts::tame(const Stiffness& stiffness, CellId leader) {
  const Matrix jumps = stiffness.jumps(*this, leader);
  const double before = inertia(leader);
  for (double trial = 0; trial <= most_inertia; trial = std::max(least_inertia, 2 * trial)) {
    inertias_[leader] = trial;
    if (stiffness.of_group(*this, leader, jumps) <= stiffness.limit(leader)) {
      return true;
    }
  }
  inertias_[leader] = before;
  return false;
}

double Hosts::inertia(CellId cell) const {
  const auto found = inertias_.find(cell);
  return found == inertias_.end() ? 0 : found->second;
}

std::vector<CellId> Hosts::cells_with_added_mass() const {
  std::vector<CellId> cells;
  std::ranges::copy(std::views::keys(guests_), std::back_inserter(cells));
  std::ranges::copy_if(std::views::keys(inertias_), std::back_inserter(cells),
                       [this](CellId cell) { return inertia(cell) > 0; });
  std::ranges::sort(cells);
  return cells;
}

std::size_t Hosts::hairs(const Mesh& mesh) const {
  return std::ranges::count_if(slowed_, [&](const auto& entry) {
    return entry.second > 0 && perimeter(mesh, entry.first) > mesh.grid().h();
  });
}

void Hosts::disown(CellId cell) {
  std::erase(guests_of_[leader(cell)], cell);
  guests_.erase(cell);
  slowed_[cell] = 0;
}

void Hosts::adopt(const Space& space, const Face& tie, double capacity) {
  const CellId cell = tie.inner;
  const Guest* via = guest(*tie.outer);
  const Vector offset = (space.axes(cell).origin - tie.from) +
                        (space.mesh().twin(tie).to - space.axes(*tie.outer).origin) +
                        (via != nullptr ? via->offset : Vector{});
  Guest& added = guests_[cell] = {leader(*tie.outer), capacity, offset};
  guests_of_[added.host].push_back(cell);
  slowed_.erase(cell);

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
    mass.diagonal().segment(member * modes, modes) += own_mass(space, hosts, group[member]);
    if (const Guest* guest = hosts.guest(group[member])) {
      Matrix difference = Matrix::Zero(modes, size);
      difference.leftCols(modes) = -guest->continuation;
      difference.middleCols(member * modes, modes).setIdentity();
      mass += area * guest->penalty() * difference.transpose() * difference;
    }
  }
  return mass;
}

Matrix leader_mass_inverse(const Space& space, const Hosts& hosts, std::span<const CellId> group) {
  Matrix mass = own_mass(space, hosts, group[0]).asDiagonal();
  for (const CellId cell : group.subspan(1)) {
    const Guest& guest = *hosts.guest(cell);
    mass += space.mesh().area(cell) * guest.following() * guest.continuation.transpose() *
            guest.continuation;
  }
  return inverse(mass);
}

Matrix group_mass_inverse(const Space& space, const Hosts& hosts, std::span<const CellId> group) {
  // The guests are eliminated by hand: their areas can be 1e-24 of the host's.
  const Eigen::Index modes = space.modes();
  const Eigen::Index size = modes * std::ssize(group);
  Matrix follow_host = Matrix::Identity(size, modes);
  Matrix result = Matrix::Zero(size, size);
  for (Eigen::Index member = 1; member < std::ssize(group); ++member) {
    const Guest& guest = *hosts.guest(group[member]);
    const double area = space.mesh().area(group[member]);
    const double share = guest.following();
    follow_host.middleRows(member * modes, modes) = share * guest.continuation;
    result.diagonal().segment(member * modes, modes).setConstant((1 - share) / area);
  }
  return result + follow_host * leader_mass_inverse(space, hosts, group) * follow_host.transpose();
}

} // namespace kerf
