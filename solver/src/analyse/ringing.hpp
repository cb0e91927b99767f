#pragma once

#include "analyse/channels.hpp"

namespace kerf {

/// The probes' signals, kept to find resonances in.
class Ringing {
public:
  Ringing(const Share& share, std::int64_t stride);

  void add(const double* state);
  /// Collective.
  void save(const Communicator& ranks, Blocks& blocks) const;
  void restore(const Blocks& blocks, std::int64_t step);
  /// Collective. Uses what came after a time.
  void answer(const Communicator& ranks, double start, Answers& answers) const;

private:
  const Discretization& discretization_;
  std::int64_t stride_;
  Channels channels_;
  std::vector<double> samples_; ///< Time by time.
};

} // namespace kerf
