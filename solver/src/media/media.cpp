#include "media/media.hpp"

#include "media/flow_medium.hpp"
#include "media/placing.hpp"
#include "media/uniform_medium.hpp"

#include <algorithm>

namespace kerf {

Media::Media(const Mesh& mesh, const Problem& problem, const Threads& threads)
    : mesh_(mesh), materials_(materials_by_region(mesh, problem.materials)),
      from_{{CellId(0), ZoneId(0)}, {CellId(mesh.cell_count()), ZoneId(0)}} {
  std::vector<std::pair<std::shared_ptr<const Matter>, std::vector<CellRange>>> kinds;
  for (std::size_t number = 0; number <= problem.materials.size(); ++number) {
    const auto material = number > 0 ? std::optional(number - 1) : std::nullopt;
    const auto matter = std::make_shared<const Matter>(problem, material);
    auto same = std::ranges::find_if(
        kinds, [&](const auto& kind) { return kind.first->has_same_numbers(*matter); });
    if (same == kinds.end()) {
      same = kinds.insert(same, {matter, {}});
    }
    for (const RegionId region : mesh.regions()) {
      if (materials_[region.value()] != material) {
        continue;
      }
      // A medium that varies may jump along any interface.
      if (matter->is_graded() && !same->second.empty() && !problem.media_of_version_2) {
        same = kinds.insert(kinds.end(), {matter, {}});
        splits_matter_ = true;
      }
      std::ranges::copy(mesh.cells_in(region), std::back_inserter(same->second));
    }
  }
  for (const auto& [matter, ranges] : kinds) {
    if (!ranges.empty()) {
      add_zone(nullptr, matter, ranges);
    }
  }
  for (const ZoneId added : zones()) {
    fill(problem, added);
    if (!problem.media_of_version_2) {
      averages_->add(mesh, matter(added), cells(added), threads);
    }
  }
}

void Media::fill(const Problem& problem, ZoneId added) {
  auto& [medium, matter] = zones_[added.value()];
  const std::vector<CellRange> own = cells(added);
  matter->check_rasters([&] { return bounds_of(mesh_, own); },
                        [&](Point point) {
                          const auto cell = mesh_.locate(point);
                          return cell && zone(*cell) == added;
                        });
  const Point place = matter->is_graded() ? sample_point(own.front().begin) : Point{};
  if (const auto system = matter->system(place)) {
    medium = std::make_shared<UniformMedium>(mesh_, problem, *system);
  } else {
    medium = added == ZoneId(0) ? std::make_shared<FlowMedium>(mesh_, problem) : zones_[0].medium;
  }
  mixed_ = mixed_ || matter->is_graded() ||
           medium->variables.to_working != zones_[0].medium->variables.to_working;
}

void Media::add_zone(std::shared_ptr<const Medium> medium, std::shared_ptr<const Matter> matter,
                     std::span<const CellRange> cells) {
  for (const auto [begin, end] : cells) {
    const ZoneId after = zone(end);
    from_.erase(from_.lower_bound(begin), from_.lower_bound(end));
    from_[begin] = ZoneId(zones_.size());
    from_[end] = after;
  }
  zones_.push_back({std::move(medium), std::move(matter)});
}

void Media::sample_like(CellId guest, CellId host) {
  const Matter& own = matter(zone(guest));
  if (own.is_graded() || own.damping_varies()) {
    hosts_[guest] = host;
  }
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

std::vector<CellId> Media::borders() const {
  std::vector<CellId> all;
  for (auto start = std::next(from_.begin()); std::next(start) != from_.end(); ++start) {
    if (start->second != std::prev(start)->second) {
      all.push_back(start->first);
    }
  }
  return all;
}

CellId Media::anchor(CellId cell) const {
  const auto found = hosts_.find(cell);
  return found == hosts_.end() ? cell : found->second;
}

Point Media::sample_point(CellId cell) const { return point_inside(mesh_, anchor(cell)); }

bool Media::commuting() const {
  return std::ranges::all_of(zones_, [](const Zone& own) { return own.medium->commuting; });
}

PropertyValues Media::values(CellId cell) const {
  const PropertyValues* mean = averages_->find(anchor(cell));
  return mean != nullptr ? *mean : matter(zone(cell)).values(sample_point(cell));
}

std::shared_ptr<const Medium> Media::of(CellId cell) const {
  const auto& [medium, matter] = zones_[zone(cell).value()];
  if (!matter->is_graded()) {
    return medium;
  }
  return std::make_shared<UniformMedium>(matter->named()->system(values(cell)), *medium);
}

double Media::damping(CellId cell) const {
  const Matter& own = matter(zone(cell));
  if (!own.damping_varies()) {
    return own.damping({});
  }
  const PropertyValues* mean = averages_->find(anchor(cell));
  return mean != nullptr ? (*mean)[Property::damping] : own.damping(sample_point(cell));
}

bool Media::alike(CellId one, CellId other) const {
  return !mixed_ || (zone(one) == zone(other) &&
                     (!matter(zone(one)).is_graded() || anchor(one) == anchor(other)));
}

} // namespace kerf
