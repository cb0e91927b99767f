#include "regions.hpp"

#include "sum.hpp"
#include <kerf/mesh/summary.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace kerf {
namespace {

/// Where the interface set changes along the cells, and the set from there on.
std::vector<std::pair<CellId, std::size_t>> interface_set_changes(const MeshData& data,
                                                                  const detail::Cut& cut) {
  std::vector<std::pair<CellId, std::size_t>> changes;
  CellId next;
  const auto add_cells = [&](std::size_t count, std::size_t set) {
    if (changes.empty() || changes.back().second != set) {
      changes.emplace_back(next, set);
    }
    next = next + count;
  };
  std::size_t slot = 0;
  const auto add_next_pieces = [&] {
    for (; slot < data.piece_cells.size() && data.piece_cells[slot] == next; ++slot) {
      add_cells(1, cut.piece_interface_sets[slot]);
    }
  };
  add_next_pieces();
  for (const detail::WholeCells& whole : cut.whole_cells) {
    add_cells(static_cast<std::size_t>(whole.count), whole.interface_set);
    add_next_pieces();
  }
  return changes;
}

template <class Range> bool is_strictly_ascending(const Range& range) {
  return std::ranges::adjacent_find(range, std::greater_equal()) == range.end();
}

void require_region(const RegionTable& regions, RegionId region) {
  if (region.value() >= regions.shapes.size()) {
    throw std::out_of_range(
        fmt::format("no region {} in a mesh of {} regions", region.value(), regions.shapes.size()));
  }
}

} // namespace

RegionTable detail::find_regions(const MeshData& data, const Cut& cut) {
  const auto changes = interface_set_changes(data, cut);
  std::vector<bool> has_cells(cut.interface_sets.size());
  for (const auto& [first, set] : changes) {
    has_cells[set] = true;
  }
  std::vector<std::size_t> sets(cut.interface_sets.size());
  std::iota(sets.begin(), sets.end(), 0);
  std::ranges::sort(sets, {}, [&](std::size_t set) -> auto& { return cut.interface_sets[set]; });

  RegionTable regions{.is_known = true, .shape_names = cut.shape_names, .shapes = {}, .ranges = {}};
  std::vector<RegionId> region_of(sets.size());
  for (const std::size_t set : sets) {
    if (has_cells[set]) {
      region_of[set] = RegionId(regions.shapes.size());
      regions.shapes.push_back(cut.interface_sets[set]);
    }
  }
  for (const auto& [first, set] : changes) {
    regions.ranges.push_back({first, region_of[set]});
  }
  regions.index_ranges();
  return regions;
}

std::optional<std::string> detail::region_table_fault(const MeshData& data) {
  const RegionTable& regions = data.regions;
  const std::vector<RegionRange>& ranges = regions.ranges;
  if (ranges.empty() || ranges.front().first != CellId(0) ||
      ranges.back().first >= data.row_first.back() ||
      std::ranges::adjacent_find(ranges, std::greater_equal(), &RegionRange::first) !=
          ranges.end()) {
    return "the ranges of the regions do not divide the cells in order";
  }
  std::vector<bool> has_cells(regions.shapes.size());
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    const auto [first, region] = ranges[k];
    if (region.value() >= regions.shapes.size()) {
      return fmt::format("cell {} is in region {}, which does not exist", first.value(),
                         region.value());
    }
    if (k > 0 && ranges[k - 1].region == region) {
      return fmt::format("two ranges of region {} meet at cell {}", region.value(), first.value());
    }
    has_cells[region.value()] = true;
  }
  for (std::size_t region = 0; region < regions.shapes.size(); ++region) {
    const std::vector<std::size_t>& shapes = regions.shapes[region];
    if (!is_strictly_ascending(shapes) ||
        (!shapes.empty() && shapes.back() >= regions.shape_names.size())) {
      return fmt::format("the shapes of region {} are out of order or do not exist", region);
    }
    if (!has_cells[region]) {
      return fmt::format("region {} has no cells", region);
    }
  }
  if (!is_strictly_ascending(regions.shapes)) {
    return "the regions are out of order, or two have the same shapes";
  }
  return std::nullopt;
}

void RegionTable::index_ranges() {
  ranges_by_region.resize(ranges.size());
  std::iota(ranges_by_region.begin(), ranges_by_region.end(), 0);
  std::ranges::sort(ranges_by_region, {},
                    [&](std::size_t k) { return std::pair(ranges[k].region, k); });
}

CellRange MeshData::region_range(std::size_t position) const {
  const std::vector<RegionRange>& ranges = regions.ranges;
  return {ranges[position].first,
          position + 1 < ranges.size() ? ranges[position + 1].first : row_first.back()};
}

std::size_t Mesh::region_count() const { return data_->regions.shapes.size(); }

bool Mesh::knows_regions() const { return data_->regions.is_known; }

RegionId Mesh::region(CellId cell) const {
  if (cell >= data_->row_first.back()) {
    throw std::out_of_range(
        fmt::format("no cell {} in a mesh of {} cells", cell.value(), cell_count()));
  }
  const auto after = std::ranges::upper_bound(data_->regions.ranges, cell, {}, &RegionRange::first);
  return std::prev(after)->region;
}

std::span<const std::size_t> Mesh::shapes_of(RegionId region) const {
  require_region(data_->regions, region);
  return data_->regions.shapes[region.value()];
}

std::span<const std::string> Mesh::shape_names() const { return data_->regions.shape_names; }

std::vector<CellRange> Mesh::cells_in(RegionId region) const {
  const RegionTable& regions = data_->regions;
  require_region(regions, region);
  std::vector<CellRange> cells;
  for (const std::size_t position :
       std::ranges::equal_range(regions.ranges_by_region, region, {},
                                [&](std::size_t k) { return regions.ranges[k].region; })) {
    cells.push_back(data_->region_range(position));
  }
  return cells;
}

std::vector<RegionSize> region_sizes(const Mesh& mesh) {
  const MeshData& data = mesh.data();
  std::vector<RegionSize> sizes(mesh.region_count());
  std::vector<detail::Sum> areas(sizes.size());
  std::size_t slot = 0;
  for (std::size_t k = 0; k < data.regions.ranges.size(); ++k) {
    const std::size_t region = data.regions.ranges[k].region.value();
    const CellRange cells = data.region_range(k);
    std::size_t in_runs = cells.size();
    for (; slot < data.piece_cells.size() && data.piece_cells[slot] < cells.end; ++slot) {
      areas[region].add(data.pieces[slot].area);
      --in_runs;
    }
    areas[region].add(static_cast<double>(in_runs) * data.lattice.cell_area);
    sizes[region].cells += cells.size();
  }
  for (std::size_t region = 0; region < sizes.size(); ++region) {
    sizes[region].area = areas[region].value();
  }
  return sizes;
}

} // namespace kerf
