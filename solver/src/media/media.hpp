#pragma once

#include "media/averages.hpp"
#include "media/medium.hpp"

#include <map>
#include <memory>
#include <unordered_map>

namespace kerf {

using ZoneId = Index<struct ZoneTag>;

/// What each cell is filled with. A zone is the cells of one material if it is uniform, or of one
/// region if it is graded. Each cell has the working variables of its own H.
class Media {
public:
  /// Throws ProblemError.
  Media(const Mesh& mesh, const Problem& problem, const Threads& threads = Threads(1));

  /// Makes a new zone of these cells.
  void add_zone(std::shared_ptr<const Medium> medium, std::shared_ptr<const Matter> matter,
                std::span<const CellRange> cells);
  /// Gives a guest the properties of its host, whose polynomial then means the same in both.
  void sample_like(CellId guest, CellId host);

  [[nodiscard]] auto zones() const { return indices(ZoneId(0), ZoneId(zones_.size())); }
  [[nodiscard]] ZoneId zone(CellId cell) const {
    return std::prev(from_.upper_bound(cell))->second;
  }
  /// In order, and no two adjacent.
  [[nodiscard]] std::vector<CellRange> cells(ZoneId zone) const;
  /// The cells that are in another zone than the one before them, in order.
  [[nodiscard]] std::vector<CellId> borders() const;
  [[nodiscard]] std::optional<std::size_t> material(CellId cell) const {
    return materials_[mesh_.region(cell).value()];
  }

  /// Of a graded zone, that of one of its cells.
  [[nodiscard]] const Medium& operator[](ZoneId zone) const { return *zones_[zone.value()].medium; }
  [[nodiscard]] const Matter& matter(ZoneId zone) const { return *zones_[zone.value()].matter; }
  [[nodiscard]] const Boundaries& boundaries(CellId cell) const {
    return *(*this)[zone(cell)].boundaries;
  }
  /// The conditions are the same in all zones, but for a reflection, which is in working variables.
  [[nodiscard]] const Boundaries& conditions() const { return *(*this)[ZoneId(0)].boundaries; }
  /// Whether each component is one wave, in every zone.
  [[nodiscard]] bool commuting() const;
  [[nodiscard]] Eigen::Index components() const {
    return (*this)[ZoneId(0)].variables.to_working.rows();
  }

  [[nodiscard]] const Averages& averages() const { return *averages_; }
  [[nodiscard]] bool differ_from_version_2() const {
    return splits_matter_ || averages_->size() > 0;
  }
  /// Of a cell of a graded zone, but for the damping.
  [[nodiscard]] PropertyValues values(CellId cell) const;
  [[nodiscard]] std::shared_ptr<const Medium> of(CellId cell) const;
  [[nodiscard]] double damping(CellId cell) const;
  /// Whether two cells are sure to have the same working variables.
  [[nodiscard]] bool alike(CellId one, CellId other) const;
  /// Whether H differs from place to place. Mass is then counted as ∫Hu, and else in working
  /// variables.
  [[nodiscard]] bool is_mixed() const { return mixed_; }

private:
  struct Zone {
    std::shared_ptr<const Medium> medium;
    std::shared_ptr<const Matter> matter;
  };

  void fill(const Problem& problem, ZoneId added);
  [[nodiscard]] CellId anchor(CellId cell) const;
  [[nodiscard]] Point sample_point(CellId cell) const;

  Mesh mesh_;
  std::vector<std::optional<std::size_t>> materials_; ///< By region.
  std::vector<Zone> zones_;
  std::map<CellId, ZoneId> from_; ///< Each holds up to the next; the last is past all cells.
  std::unordered_map<CellId, CellId> hosts_;
  std::shared_ptr<Averages> averages_ = std::make_shared<Averages>();
  bool mixed_ = false;
  bool splits_matter_ = false;
};

} // namespace kerf
