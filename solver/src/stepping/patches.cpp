#include "stepping/patches.hpp"

#include "numerics/modes.hpp"

#include <algorithm>
#include <cstdint>
#include <tuple>

namespace kerf {
namespace {

auto place_of(const Patch& patch) {
  return std::tuple{patch.slots.begin, patch.slots.end, patch.component};
}

} // namespace

PlaneValues::PlaneValues(std::size_t planes, SlotRange slots) : stride_(slots.end - slots.begin) {
  constexpr std::size_t worth_aligning = 8 * block_width;
  if (stride_ >= worth_aligning) {
    stride_ += -stride_ % block_width;
  }
  storage_.resize(planes * stride_ + 3 * block_width);
  const std::size_t lane = reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(double);
  first_ = block_width + (slots.begin - lane) % block_width;
}

Patch::Row Patch::mode(int i, int j) const {
  return along_y != nullptr ? Row{scale * along_y[j], values + i * stride}
                            : Row{scale, values + mode_index(i, j) * stride};
}

Patches::Patches(std::vector<Patch> patches, int degree, const Addressing& address)
    : patches_(std::move(patches)), degree_(degree), address_(address) {
  std::ranges::stable_sort(patches_, {}, place_of);
  patches_.shrink_to_fit();
  for (const Patch& patch : patches_) {
    hull_ = {patches_.front().slots.begin, std::max(hull_.end, patch.slots.end)};
    reach_.push_back(hull_.end);
  }
}

std::size_t Patches::first_reaching(std::size_t slot) const {
  return std::ranges::upper_bound(reach_, slot) - reach_.begin();
}

bool Patches::touch(SlotRange slots) const {
  return slots.begin < hull_.end && slots.end > hull_.begin &&
         patches_[first_reaching(slots.begin)].slots.begin < slots.end;
}

void Patches::append(std::span<const Patch> alike, std::size_t offset,
                     std::span<const double> weights, double factor,
                     std::vector<Addend>& addends) const {
  for (int i = 0; i <= degree_; ++i) {
    for (int j = 0; i + j <= degree_; ++j) {
      const std::size_t plane = alike.front().component * mode_count(degree_) + mode_index(i, j);
      const std::ptrdiff_t first = std::ssize(addends);
      for (const Patch& patch : alike) {
        const Patch::Row row = patch.mode(i, j);
        const double weight = factor * weights[patch.term] * row.factor;
        // Terms with the same factor along x take one trip over the plane.
        const auto same = std::ranges::find(addends.begin() + first, addends.end(),
                                            row.values + offset, &Addend::values);
        if (same != addends.end()) {
          same->weight += weight;
        } else if (weight != 0) {
          addends.push_back({plane, weight, row.values + offset});
        }
      }
    }
  }
}

void Patches::add(SlotRange slots, std::span<const double> weights, double factor,
                  double* state) const {
  thread_local std::vector<Addend> addends;
  auto first = patches_.begin() + static_cast<std::ptrdiff_t>(first_reaching(slots.begin));
  while (first != patches_.end() && first->slots.begin < slots.end) {
    const auto end = std::find_if(first, patches_.end(), [&](const Patch& patch) {
      return place_of(patch) != place_of(*first);
    });
    const SlotRange shared{std::max(slots.begin, first->slots.begin),
                           std::min(slots.end, first->slots.end)};
    if (shared.begin < shared.end) {
      addends.clear();
      append({first, end}, shared.begin - first->slots.begin, weights, factor, addends);
      add_planes(addends, shared, address_, state);
    }
    first = end;
  }
}

} // namespace kerf
