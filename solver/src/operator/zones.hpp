#pragma once

#include "media/media.hpp"
#include "numerics/threads.hpp"
#include "operator/kernel.hpp"
#include "state/cell_properties.hpp"

#include <memory>
#include <vector>

namespace kerf {

/// How many numbers a problem's kernels keep per cell; nothing if the band must take all cells.
std::optional<std::size_t> kernel_planes(const Problem& problem, int degree);

/// The kernel of each zone, on one rank.
class Zones {
public:
  Zones(const Mesh& mesh, const Media& media, int degree, const Layout& layout,
        const Threads& threads);

  [[nodiscard]] CellProperties& properties() { return *properties_; }
  [[nodiscard]] const CellProperties& properties() const { return *properties_; }

  /// Each stroke goes to the kernel of its zone.
  void run(const Sweep& sweep) const;
  [[nodiscard]] std::span<const std::unique_ptr<const Kernel>> kernels() const { return kernels_; }

private:
  std::unique_ptr<CellProperties> properties_; ///< The kernels point into it.
  std::vector<std::unique_ptr<const Kernel>> kernels_;
};

} // namespace kerf
