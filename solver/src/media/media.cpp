#include "media/media.hpp"

#include "media/flow_medium.hpp"
#include "media/uniform_medium.hpp"

namespace kerf {

Media::Media(const Mesh& mesh, const Problem& problem)
    : from_{{CellId(0), ZoneId(0)}, {CellId(mesh.cell_count()), ZoneId(0)}} {
  if (const auto system = constant_system_of(problem.equation)) {
    media_.push_back(std::make_shared<UniformMedium>(mesh, problem, *system));
  } else {
    media_.push_back(std::make_shared<FlowMedium>(mesh, problem));
  }
}

void Media::add_zone(std::shared_ptr<const Medium> medium, std::span<const CellRange> cells) {
  for (const auto [begin, end] : cells) {
    const ZoneId after = zone(end);
    from_.erase(from_.lower_bound(begin), from_.lower_bound(end));
    from_[begin] = ZoneId(media_.size());
    from_[end] = after;
  }
  media_.push_back(std::move(medium));
}

std::vector<CellRange> Media::cells(ZoneId zone) const {
  std::vector<CellRange> ranges;
  for (auto start = from_.begin(); std::next(start) != from_.end(); ++start) {
    if (start->second == zone && !ranges.empty() && ranges.back().end == start->first) {
      ranges.back().end = std::next(start)->first;
    } else if (start->second == zone) {
      ranges.push_back({start->first, std::next(start)->first});
    }
  }
  return ranges;
}

} // namespace kerf
