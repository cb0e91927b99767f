#include "stepping/patches.hpp"

#include <kerf/solver/problem.hpp>

#include <algorithm>
#include <array>
#include <cstdint>
#include <tuple>

namespace kerf {
namespace {

constexpr std::size_t slots_per_mark = 128;

auto place_of(const Patch& patch) {
  return std::tuple{patch.slots.begin, patch.slots.end, patch.component};
}

/// Patches with the same values, which take one trip over a plane together.
struct SharedValues {
  const Patch* patch = nullptr;
  std::array<double, max_degree + 1> weights{}; ///< By the degree along y.
};

void weigh(std::span<const Patch> alike, std::span<const double> weights, double factor, int degree,
           std::vector<SharedValues>& groups) {
  groups.clear();
  for (const Patch& patch : alike) {
    auto group = std::ranges::find(groups, patch.values,
                                   [](const SharedValues& one) { return one.patch->values; });
    SharedValues& same = group != groups.end() ? *group : groups.emplace_back(SharedValues{&patch});
    for (int j = 0; j <= degree; ++j) {
      same.weights[j] += factor * weights[patch.term] * patch.factor(j);
    }
  }
}

void list_addends(std::span<const SharedValues> groups, std::size_t offset, int degree,
                  std::vector<Addend>& addends) {
  addends.clear();
  const std::size_t first_plane = groups.front().patch->component * mode_count(degree);
  for (int i = 0; i <= degree; ++i) {
    for (int j = 0; i + j <= degree; ++j) {
      for (const auto& [patch, weights] : groups) {
        if (weights[j] != 0) {
          Addend& addend = addends.emplace_back(); // in place, since a copy stalls on its parts
          addend.plane = first_plane + mode_index(i, j);
          addend.weight = weights[j];
          addend.values = patch->row(i, j) + offset;
        }
      }
    }
  }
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

Patches::Patches(std::vector<Patch> patches, int degree, const Addressing& address)
    : patches_(std::move(patches)), degree_(degree), address_(address) {
  std::ranges::sort(patches_, {},
                    [](const Patch& patch) { return std::pair{place_of(patch), patch.term}; });
  patches_.shrink_to_fit();
  for (const Patch& patch : patches_) {
    hull_ = {patches_.front().slots.begin, std::max(hull_.end, patch.slots.end)};
    while (hull_.begin + marks_.size() * slots_per_mark < hull_.end) {
      marks_.push_back(&patch - patches_.data());
    }
  }
}

std::size_t Patches::first_reaching(std::size_t slot) const {
  if (slot >= hull_.end) {
    return patches_.size();
  }
  std::size_t index = marks_[(std::max(slot, hull_.begin) - hull_.begin) / slots_per_mark];
  while (patches_[index].slots.end <= slot) {
    ++index;
  }
  return index;
}

bool Patches::touch(SlotRange slots) const {
  return slots.begin < hull_.end && slots.end > hull_.begin &&
         patches_[first_reaching(slots.begin)].slots.begin < slots.end;
}

void Patches::add(SlotRange slots, std::span<const double> weights, double factor,
                  double* state) const {
  thread_local std::vector<SharedValues> groups;
  thread_local std::vector<Addend> addends;
  auto first = patches_.begin() + static_cast<std::ptrdiff_t>(first_reaching(slots.begin));
  while (first != patches_.end() && first->slots.begin < slots.end) {
    const auto end = std::find_if(first, patches_.end(), [&](const Patch& patch) {
      return place_of(patch) != place_of(*first);
    });
    const SlotRange shared{std::max(slots.begin, first->slots.begin),
                           std::min(slots.end, first->slots.end)};
    if (shared.begin < shared.end) {
      weigh({first, end}, weights, factor, degree_, groups);
      list_addends(groups, shared.begin - first->slots.begin, degree_, addends);
      add_planes(addends, shared, address_, state);
    }
    first = end;
  }
}

} // namespace kerf
