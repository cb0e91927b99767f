#pragma once

#include "operator/kernel.hpp"

#include <memory>

namespace kerf {

/// Any kernel, with damping added to each stroke while that is in the nearest cache.
class DampedKernel final : public Kernel {
public:
  /// `largest` is over this rank's cells.
  DampedKernel(std::unique_ptr<const Kernel> undamped, const Damping& damping, double largest,
               int degree)
      : undamped_(std::move(undamped)), damping_(damping), largest_(largest), degree_(degree) {}

  void run(const Sweep& sweep) const override {
    const std::size_t longest = (degree_ == 0 ? 128 : 16) * block_width;
    for (Stroke part : sweep.strokes) {
      for (const std::size_t end = part.slot + part.length; part.slot < end;
           part.slot += part.length) {
        part.length = static_cast<std::uint32_t>(
            std::min(end - part.slot, longest - part.slot % block_width));
        const Sweep one{{&part, 1}, sweep.stages, sweep.address};
        undamped_->run(one);
        sweep_damping(damping_, degree_, one);
      }
    }
  }

  [[nodiscard]] Speeds speeds() const override {
    Speeds all = undamped_->speeds();
    all.damping = largest_;
    return all;
  }

  [[nodiscard]] std::optional<double> von_neumann_step(double fastest) const override {
    return undamped_->von_neumann_step(fastest);
  }
  [[nodiscard]] std::size_t bytes() const override { return undamped_->bytes(); }

private:
  std::unique_ptr<const Kernel> undamped_;
  Damping damping_;
  double largest_;
  int degree_;
};

} // namespace kerf
