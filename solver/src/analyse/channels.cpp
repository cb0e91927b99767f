#include "analyse/channels.hpp"

#include <fmt/format.h>

namespace kerf {

std::span<const double> block_of(const Blocks& blocks, const std::string& name, std::size_t size) {
  const auto found = blocks.find(name);
  if (found == blocks.end() || found->second.size() != size) {
    throw InputError(fmt::format("cannot resume without the {} that this run asks for", name));
  }
  return found->second;
}

void Channels::add(CellId cell, Point point, const Column& combination) {
  const Layout& layout = share_->layout;
  add(layout.own().contains(cell),
      share_->discretization.space.values(cell, point) * combination.transpose(),
      [&](std::size_t plane) { return layout.addressing()(layout.slot(cell), plane); });
}

void Channels::add(bool is_own, const Matrix& weights,
                   const std::function<std::size_t(std::size_t plane)>& place) {
  own_.push_back(is_own);
  const Matrix clean = without_noise(weights);
  for (Eigen::Index plane = 0; is_own && plane < clean.size(); ++plane) {
    if (clean(plane) != 0) {
      terms_.emplace_back(place(plane), clean(plane));
    }
  }
  ends_.push_back(terms_.size());
}

void Channels::read(const double* state, double* values) const {
  for (std::size_t term = 0; const std::size_t end : ends_) {
    double sum = 0;
    for (; term < end; ++term) {
      sum += terms_[term].second * state[terms_[term].first];
    }
    *values++ = sum;
  }
}

} // namespace kerf
