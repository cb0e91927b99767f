#pragma once

#include "operator/share.hpp"

namespace kerf {

/// Named lists of numbers, as a checkpoint keeps them.
using Blocks = std::map<std::string, std::vector<double>>;

/// The block of this name, which must have this size. Throws InputError.
std::span<const double> block_of(const Blocks& blocks, const std::string& name, std::size_t size);

/// Numbers that are read off a state. Those in other ranks' cells are zero.
class Channels {
public:
  explicit Channels(const Share& share) : share_(&share) {}

  /// A combination of the working variables at a point.
  void add(CellId cell, Point point, const Column& combination);
  /// A combination of some coefficients, which `place` finds in a state. `weights` is modes ×
  /// components.
  void add(bool is_own, const Matrix& weights,
           const std::function<std::size_t(std::size_t plane)>& place);
  [[nodiscard]] Eigen::Index size() const { return std::ssize(ends_); }
  [[nodiscard]] bool is_own(Eigen::Index channel) const { return own_[channel]; }
  void read(const double* state, double* values) const;

private:
  const Share* share_;
  std::vector<std::pair<std::size_t, double>> terms_;
  std::vector<std::size_t> ends_;
  std::vector<bool> own_;
};

} // namespace kerf
