#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace kerf {

/// Entries of one row that go through a vector unit together.
struct alignas(64) PanelLine {
  static constexpr std::size_t size = 8;
  std::array<double, size> values{};
};

/// The way in which panels are taken in turn. Each asks the memory early for what follows it.
enum class PanelOrder : std::uint8_t { rising, falling };

/// So many lines on either side of a panel must be there to be asked for.
inline constexpr std::size_t panel_margin = 48;

/// Dense rows on some columns of a matrix. Each is padded with zeros to whole lines.
struct PanelView {
  std::size_t rows = 0;
  std::span<const int> columns;
  const double* entries = nullptr;
  PanelOrder order = PanelOrder::rising;

  [[nodiscard]] std::size_t stride() const {
    return (columns.size() + PanelLine::size - 1) / PanelLine::size * PanelLine::size;
  }
};

/// y += factor · panel · x.
void add_panel_product(const PanelView& panel, double factor, const double* x, double* y);
/// x += factor · panelᵀ · y.
void add_panel_transposed(const PanelView& panel, double factor, const double* y, double* x);

} // namespace kerf
