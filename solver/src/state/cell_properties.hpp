#pragma once

#include "media/media.hpp"
#include "numerics/threads.hpp"
#include "state/layout.hpp"
#include "state/state_vectors.hpp"

#include <vector>

namespace kerf {

/// What varies within zones, sampled on one rank's cells and their neighbours. Each plane has one
/// number per slot.
class CellProperties {
public:
  /// Throws ProblemError.
  CellProperties(const Media& media, const Layout& layout, int degree, const Threads& threads);

  /// Samples again where `Media::sample_like` has changed the place.
  void update(const Media& media, std::span<const CellId> cells);

  /// Those of `Scales::all` that the equation has.
  [[nodiscard]] const double* scales(std::size_t plane) const { return (*scales_)[plane]; }
  /// Of sound at degree 0, whose kernel takes it in place of the potential's scale.
  [[nodiscard]] const double* impedances() const { return (*scales_)[scale_count_]; }
  [[nodiscard]] const double* damping() const { return damping_.data(); }

  /// Those of an own cell. They hold until the same thread asks again.
  [[nodiscard]] const Variables& variables(CellId cell) const;
  [[nodiscard]] bool is_graded(CellId cell) const { return graded_[media_.zone(cell).value()]; }

  /// Over a zone's own cells, for what varies.
  struct Extremes {
    double speed = 0;
    double slowness = 0;
    double damping = 0;
  };
  [[nodiscard]] Extremes extremes(ZoneId zone) const { return extremes_[zone.value()]; }
  [[nodiscard]] std::size_t bytes() const;

private:
  void sample(const Media& media, CellId cell, std::size_t slot);
  [[nodiscard]] Scales scales_at(std::size_t slot) const;
  void find_extremes();

  Media media_;
  const Layout& layout_;
  std::vector<bool> graded_; ///< By zone, like the extremes.
  std::vector<Extremes> extremes_;
  std::size_t scale_count_ = 0;
  bool has_impedances_ = false;
  std::optional<StateVectors> scales_;
  std::vector<double> damping_;
};

} // namespace kerf
