#pragma once

#include "media/wall_fits.hpp"
#include "operator/residual.hpp"
#include "stabilize/hosts.hpp"

namespace kerf {

/// The walls that take up sound, and the memory of those that depend on frequency. All ranks decide
/// alike.
class Linings {
public:
  Linings() = default;
  Linings(const Space& space, const Media& media, const Hosts& hosts,
          const WallFits::Demands& demands, Memory memory);

  /// Of a yielding wall, beside a cell.
  [[nodiscard]] Admittance admittance(const Media& media, BoundaryId boundary, CellId cell) const;
  [[nodiscard]] bool remembers(BoundaryId boundary) const { return fits_.contains(boundary); }

  [[nodiscard]] const std::map<BoundaryId, WallFits>& fits() const { return fits_; }

  [[nodiscard]] const Memories& memories() const { return memories_; }
  [[nodiscard]] LinearRows residual(LiningId lining) const;
  /// Adds what the memories of a cell give to its voices.
  void add_loads(CellId cell, GroupResidual& group) const;

private:
  /// The integrals of a mode times the wave that leaves, and times the one that comes back.
  struct Mode {
    std::shared_ptr<const Admittance> circuit;
    double speed = 0;
    std::map<CellId, Matrix> leaving{}, returning{}; ///< One row for each voice, times its weight.
    Column of_constants{}; ///< `returning` for a constant in each component.
  };

  void add_modes(const Space& space, const Media& media, const Hosts& hosts,
                 std::span<const Face> faces);
  [[nodiscard]] Matrix padded(const Matrix& matrix, bool rows, bool columns) const;

  std::map<BoundaryId, WallFits> fits_;
  Memories memories_{"linings", [](std::size_t number) { return Item(LiningId(number)); }};
  std::vector<Mode> modes_;
};

} // namespace kerf
