#pragma once

#include "media/medium.hpp"

#include <map>
#include <memory>

namespace kerf {

using ZoneId = Index<struct ZoneTag>;

/// Which medium each cell lies in. A zone is the cells of one medium. All have the same variables.
class Media {
public:
  /// Throws ProblemError.
  Media(const Mesh& mesh, const Problem& problem);

  /// Makes a new zone of these cells.
  void add_zone(std::shared_ptr<const Medium> medium, std::span<const CellRange> cells);

  [[nodiscard]] auto zones() const { return indices(ZoneId(0), ZoneId(media_.size())); }
  [[nodiscard]] ZoneId zone(CellId cell) const {
    return std::prev(from_.upper_bound(cell))->second;
  }
  /// In order, and no two adjacent.
  [[nodiscard]] std::vector<CellRange> cells(ZoneId zone) const;

  [[nodiscard]] const Medium& operator[](ZoneId zone) const { return *media_[zone.value()]; }
  [[nodiscard]] const Medium& of(CellId cell) const { return (*this)[zone(cell)]; }
  [[nodiscard]] const Variables& variables() const { return media_.front()->variables; }
  [[nodiscard]] Eigen::Index components() const { return variables().to_working.rows(); }

private:
  std::vector<std::shared_ptr<const Medium>> media_;
  std::map<CellId, ZoneId> from_; ///< Each holds up to the next; the last is past all cells.
};

} // namespace kerf
