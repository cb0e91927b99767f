#include "numerics/panel_kernels.hpp"

#include <algorithm>

// Highway compiles the rest of this file once per instruction set and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numerics/panel_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace kerf::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, PanelLine::size> tag;
constexpr std::size_t width = hn::MaxLanes(tag);
constexpr std::size_t at_once = 128 * PanelLine::size; // columns

HWY_INLINE std::size_t row_in_turn(const PanelView& panel, std::size_t turn) {
  return panel.order == PanelOrder::rising ? turn : panel.rows - 1 - turn;
}

HWY_INLINE std::ptrdiff_t lead(const PanelView& panel) {
  constexpr auto distance = static_cast<std::ptrdiff_t>(panel_margin * PanelLine::size);
  return panel.order == PanelOrder::rising ? distance : -distance;
}

void panel_product(const PanelView& panel, double factor, const double* x, double* y) {
  const std::size_t stride = panel.stride();
  const std::ptrdiff_t ahead = lead(panel);
  for (std::size_t begin = 0; begin < stride; begin += at_once) {
    const std::size_t count = std::min(at_once, stride - begin);
    const std::size_t given = std::min(count, panel.columns.size() - begin);
    alignas(PanelLine) double gathered[at_once];
    for (std::size_t k = count - PanelLine::size; k < count; k += width) {
      hn::Store(hn::Zero(tag), tag, gathered + k);
    }
    for (std::size_t k = 0; k < given; ++k) {
      gathered[k] = x[panel.columns[begin + k]];
    }
    for (std::size_t turn = 0; turn < panel.rows; ++turn) {
      const std::size_t row = row_in_turn(panel, turn);
      const double* entries = panel.entries + row * stride + begin;
      auto sum = hn::Zero(tag);
      for (std::size_t k = 0; k < count; k += width) {
        hwy::Prefetch(entries + k + ahead);
        sum = hn::MulAdd(hn::Load(tag, entries + k), hn::Load(tag, gathered + k), sum);
      }
      y[row] += factor * hn::GetLane(hn::SumOfLanes(tag, sum));
    }
  }
}

void panel_transposed(const PanelView& panel, double factor, const double* y, double* x) {
  const std::size_t stride = panel.stride();
  const std::ptrdiff_t ahead = lead(panel);
  for (std::size_t begin = 0; panel.rows > 0 && begin < stride; begin += at_once) {
    const std::size_t count = std::min(at_once, stride - begin);
    alignas(PanelLine) double sums[at_once];
    for (std::size_t turn = 0; turn < panel.rows; ++turn) {
      const std::size_t row = row_in_turn(panel, turn);
      const double* entries = panel.entries + row * stride + begin;
      const auto weight = hn::Set(tag, factor * y[row]);
      for (std::size_t k = 0; k < count; k += width) {
        hwy::Prefetch(entries + k + ahead);
        const auto sum = turn > 0 ? hn::Load(tag, sums + k) : hn::Zero(tag);
        hn::Store(hn::MulAdd(hn::Load(tag, entries + k), weight, sum), tag, sums + k);
      }
    }
    const std::size_t given = std::min(count, panel.columns.size() - begin);
    for (std::size_t k = 0; k < given; ++k) {
      x[panel.columns[begin + k]] += sums[k];
    }
  }
}

} // namespace kerf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace kerf {

HWY_EXPORT(panel_product);
HWY_EXPORT(panel_transposed);

void add_panel_product(const PanelView& panel, double factor, const double* x, double* y) {
  HWY_DYNAMIC_DISPATCH(panel_product)(panel, factor, x, y);
}

void add_panel_transposed(const PanelView& panel, double factor, const double* y, double* x) {
  HWY_DYNAMIC_DISPATCH(panel_transposed)(panel, factor, y, x);
}

} // namespace kerf
#endif
