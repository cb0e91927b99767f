#pragma once

#include "numerics/modes.hpp"
#include "stepping/add_planes.hpp"

#include <span>
#include <vector>

namespace kerf {

/// Rows of values for cells side by side, aligned as their slots are and padded for `add_planes`.
class PlaneValues {
public:
  PlaneValues() = default;
  PlaneValues(std::size_t planes, SlotRange slots);

  [[nodiscard]] double* operator[](std::size_t plane) {
    return &storage_[first_ + plane * stride_];
  }
  [[nodiscard]] std::size_t stride() const { return stride_; }
  [[nodiscard]] std::size_t bytes() const { return sizeof(double) * storage_.size(); }

private:
  std::size_t stride_ = 0;
  std::vector<double> storage_;
  std::size_t first_ = 0;
};

/// The coefficients of a function in one working component, on cells side by side.
struct Patch {
  SlotRange slots;
  std::size_t component = 0;
  std::size_t term = 0;           ///< Which weight it takes.
  const double* values = nullptr; ///< One row for each mode.
  std::size_t stride = 0;         ///< Between the rows.
  /// If set, the rows are by degree along x, and mode (i, j) is scale · along_y[j] · row i.
  const double* along_y = nullptr;
  double scale = 1;

  /// The coefficients of degree i along x and j along y are the product of these two.
  [[nodiscard]] const double* row(int i, int j) const {
    return values + (along_y != nullptr ? i : mode_index(i, j)) * stride;
  }
  [[nodiscard]] double factor(int j) const {
    return along_y != nullptr ? scale * along_y[j] : scale;
  }
};

/// Patches that can be added to any range of a state, at a cost in proportion to what they cover.
class Patches {
public:
  Patches() = default;
  Patches(std::vector<Patch> patches, int degree, const Addressing& address);

  /// From the first slot that is covered to the last.
  [[nodiscard]] SlotRange hull() const { return hull_; }
  [[nodiscard]] bool touch(SlotRange slots) const;
  /// Adds each patch times its term's weight and the factor.
  void add(SlotRange slots, std::span<const double> weights, double factor, double* state) const;
  [[nodiscard]] std::size_t bytes() const {
    return patches_.size() * sizeof(Patch) + marks_.size() * sizeof(std::size_t);
  }

private:
  [[nodiscard]] std::size_t first_reaching(std::size_t slot) const;

  std::vector<Patch> patches_;     ///< By slots, component and term.
  std::vector<std::size_t> marks_; ///< The first patch that ends beyond evenly spaced slots.
  SlotRange hull_;
  int degree_ = 0;
  Addressing address_;
};

} // namespace kerf
