#pragma once

#include "space/space.hpp"
#include "stabilize/collar.hpp"
#include "stabilize/neighbours.hpp"

#include <span>
#include <unordered_map>
#include <vector>

namespace kerf {

/// A small cell's tie to the large cell whose polynomial is continued into it.
struct Guest {
  CellId host;
  double capacity = 0;   ///< κ, the weight of the cell's own voice.
  Vector offset;         ///< From the origin of the host's axes to the guest's, across any seam.
  Matrix continuation{}; ///< The host's modes in the guest's basis.

  /// The weight of |u − ℒu|² in the mass form.
  [[nodiscard]] double penalty() const;
  /// The share of its host's rate that it takes on through that.
  [[nodiscard]] double following() const { return penalty() / (1 + penalty()); }
};

class Stiffness;

/// Which cells are small at degrees 1 to 3, and what becomes of each. All ranks decide alike.
class Hosts {
public:
  /// No cell is small.
  Hosts() = default;
  Hosts(const Space& space, const Media& media, const Collar& collar, double wave_speed);

  [[nodiscard]] const Guest* guest(CellId cell) const;
  /// In a group that is too stiff for the step, and whose fast modes get more mass.
  [[nodiscard]] bool slowed(CellId cell) const { return slowed_.contains(leader(cell)); }
  /// The extra mass, as a multiple of the plain one, of a slowed cell that is thinner than rounding
  /// could bear.
  [[nodiscard]] double ballast(CellId cell) const {
    return slowed_.contains(cell) ? slowed_.at(cell) : 0;
  }
  /// How many cells have ballast and are long enough for that to matter.
  [[nodiscard]] std::size_t hairs(const Mesh& mesh) const;
  /// The area that counts towards mass.
  [[nodiscard]] double heavy_area(const Mesh& mesh, CellId cell) const {
    return mesh.area(cell) * (1 + ballast(cell));
  }
  /// The cell's host, or the cell itself if it has none.
  [[nodiscard]] CellId leader(CellId cell) const;
  /// A leader, then its guests: the cells of one block of the mass matrix.
  [[nodiscard]] std::vector<CellId> group(CellId leader) const;
  /// The extra mass, as a multiple of the plain one, of a leader's modes of the highest degree. It
  /// slows a group that would need a shorter step. Du has no such modes, so the order is kept.
  [[nodiscard]] double inertia(CellId cell) const;
  /// The guests and the leaders with inertia, in order.
  [[nodiscard]] std::vector<CellId> cells_with_added_mass() const;

private:
  /// Gives a leader the least inertia with which its group takes the step, if any is enough.
  bool tame(const Stiffness& stiffness, CellId leader);
  /// Makes the inner cell of a face the guest of the outer one, or of its host.
  void adopt(const Space& space, const Face& tie, double capacity);
  void disown(CellId cell);
  /// Makes a slowed cell the guest of a far larger one that is slowed too, if there is one.
  void attach_to_slowed(const Space& space, const Media& media, CellId cell, double capacity);

  std::unordered_map<CellId, Guest> guests_;
  std::unordered_map<CellId, std::vector<CellId>> guests_of_;
  std::unordered_map<CellId, double> inertias_;
  std::unordered_map<CellId, double> slowed_; ///< With their ballast.
};

/// m(u, v) on a group, for one component.
Matrix group_mass(const Space& space, const Hosts& hosts, std::span<const CellId> group);
/// The leader's block of the inverse.
Matrix leader_mass_inverse(const Space& space, const Hosts& hosts, std::span<const CellId> group);
Matrix group_mass_inverse(const Space& space, const Hosts& hosts, std::span<const CellId> group);

} // namespace kerf
