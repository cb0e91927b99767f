#pragma once

#include <compare>
#include <cstddef>
#include <functional>
#include <ranges>

namespace kerf {

/// A number that counts one kind of thing and cannot be mistaken for another.
template <class Tag> class Index {
public:
  constexpr Index() = default;
  constexpr explicit Index(std::size_t value) : value_(value) {}
  [[nodiscard]] constexpr std::size_t value() const { return value_; }
  constexpr Index operator+(std::size_t offset) const { return Index(value_ + offset); }
  friend constexpr auto operator<=>(const Index&, const Index&) = default;

private:
  std::size_t value_ = 0;
};

using CellId = Index<struct CellTag>;
using BoundaryId = Index<struct BoundaryTag>;
using RegionId = Index<struct RegionTag>;

/// The cells from `begin` up to but not including `end`.
struct CellRange {
  CellId begin;
  CellId end;
  [[nodiscard]] std::size_t size() const { return end.value() - begin.value(); }
  [[nodiscard]] bool contains(CellId cell) const { return begin <= cell && cell < end; }
};

/// The indices from `begin` up to but not including `end`.
template <class Tag> auto indices(Index<Tag> begin, Index<Tag> end) {
  return std::views::iota(begin.value(), end.value()) |
         std::views::transform([](std::size_t value) { return Index<Tag>(value); });
}

} // namespace kerf

template <class Tag> struct std::hash<kerf::Index<Tag>> {
  std::size_t operator()(kerf::Index<Tag> index) const noexcept { return index.value(); }
};
