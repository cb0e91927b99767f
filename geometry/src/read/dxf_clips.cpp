#include "dxf_clips.hpp"

#include "../curves/planar.hpp"
#include "words.hpp"

namespace kerf {
namespace {

/// Reactors have the same code, and come first.
std::string owner_of(const DxfRecord& object) {
  const auto last =
      std::ranges::find(object.groups.rbegin(), object.groups.rend(), 330, &DxfGroup::code);
  return last == object.groups.rend() ? "" : ascii_upper(last->value);
}

} // namespace

DxfClips::DxfClips(std::span<const DxfRecord> objects) {
  std::map<std::string, std::string> owners;
  for (const DxfRecord& object : objects) {
    owners[object.name(5)] = owner_of(object);
  }
  // A filter is in a dictionary, within the dictionary of its insert.
  for (const DxfRecord& object : objects) {
    if (object.type == "SPATIAL_FILTER" && object.integer(71, 1) != 0) {
      filters_[owners[owners[owner_of(object)]]] = &object;
    }
  }
  filters_.erase("");
}

std::optional<Ring> DxfClips::window_of(const DxfRecord& insert) const {
  const auto found = filters_.find(insert.name(5));
  if (found == filters_.end()) {
    return std::nullopt;
  }
  const DxfRecord& filter = *found->second;
  std::vector<double> x = filter.numbers(10);
  std::vector<double> y = filter.numbers(20);
  const std::vector<double> entries = filter.numbers(40);
  if (x.size() != y.size() || x.size() < 2 || entries.size() < 24) {
    throw filter.error("lacks its corners or its matrices");
  }
  if (x.size() == 2) {
    x = {x[0], x[1], x[1], x[0]};
    y = {y[0], y[0], y[1], y[1]};
  }
  const std::span to_block = std::span(entries).last(24);
  Ring window;
  for (std::size_t k = 0; k < x.size(); ++k) {
    window.push_back({to_block[0] * x[k] + to_block[1] * y[k] + to_block[3],
                      to_block[4] * x[k] + to_block[5] * y[k] + to_block[7]});
  }
  if (!(box_magnitude(box_round(window)) <= max_coordinate) || on_one_line(window)) {
    throw filter.error("has no window to clip by");
  }
  return window;
}

} // namespace kerf
