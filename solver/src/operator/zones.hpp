#pragma once

#include "media/media.hpp"
#include "numerics/threads.hpp"
#include "operator/kernel.hpp"
#include "state/layout.hpp"

#include <memory>
#include <vector>

namespace kerf {

/// How many numbers an equation's kernel keeps per cell; nothing if the band must take all cells.
std::optional<std::size_t> kernel_planes(const Equation& equation, int degree);

/// The kernel of each zone, on one rank.
class Zones {
public:
  Zones(const Mesh& mesh, const Media& media, int degree, const Layout& layout,
        const Threads& threads);

  /// Each stroke goes to the kernel of its zone.
  void run(const Sweep& sweep) const;
  [[nodiscard]] std::span<const std::unique_ptr<const Kernel>> kernels() const { return kernels_; }

private:
  std::vector<std::unique_ptr<const Kernel>> kernels_;
};

} // namespace kerf
