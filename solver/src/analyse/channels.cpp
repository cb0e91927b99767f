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
  own_.push_back(share_->layout.own().contains(cell));
  if (own_.back()) {
    const Matrix weights =
        without_noise(share_->discretization.space.values(cell, point) * combination.transpose());
    for (Eigen::Index plane = 0; plane < weights.size(); ++plane) {
      if (weights(plane) != 0) {
        terms_.emplace_back(share_->layout.addressing()(share_->layout.slot(cell), plane),
                            weights(plane));
      }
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
