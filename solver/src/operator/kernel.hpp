#pragma once

#include "operator/sweep.hpp"

#include <algorithm>
#include <optional>

namespace kerf {

/// The extremes of a medium, which set the time step. Rates are per area of a whole cell.
struct Speeds {
  double speed = 0;
  double throughput = 0;  ///< The norm of S / |E|.
  double compression = 0; ///< The fastest rate at which a converging flow piles the solution up.
  double damping = 0;
  double slowness = 0; ///< One over the slowest speed.

  void include(const Speeds& other) {
    *this = {std::max(speed, other.speed), std::max(throughput, other.throughput),
             std::max(compression, other.compression), std::max(damping, other.damping),
             std::max(slowness, other.slowness)};
  }
};

/// The operator on the whole cells of one medium that lie among their like.
class Kernel {
public:
  Kernel() = default;
  Kernel(const Kernel&) = delete;
  Kernel& operator=(const Kernel&) = delete;
  virtual ~Kernel() = default;

  virtual void run(const Sweep& sweep) const = 0;
  /// Over this rank's cells.
  [[nodiscard]] virtual Speeds speeds() const = 0;
  /// The largest step at which no Fourier mode of the uncut grid grows, if that can be found.
  /// No wave of the run is faster than the given speed.
  [[nodiscard]] virtual std::optional<double> von_neumann_step(double /*fastest*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual std::size_t bytes() const { return 0; }
};

} // namespace kerf
