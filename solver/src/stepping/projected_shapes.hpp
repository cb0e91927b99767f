#pragma once

#include "stepping/source_cells.hpp"
#include "stepping/source_form.hpp"

#include <optional>
#include <vector>

namespace kerf {

/// Projects the shapes of a source's terms on one rank's cells, and holds their coefficients.
class ProjectedShapes {
public:
  /// What one term does with a signal of one.
  struct Summary {
    SourceEffect effect;
    std::optional<Point> undefined_at{}; ///< Where the shape is not finite. It counts as zero.
  };

  /// Nothing if they would take more than so many bytes on all ranks together. Every rank decides
  /// alike.
  static std::optional<ProjectedShapes> within(double bytes, std::span<const FieldTerm> terms,
                                               const Share& share, const Threads& threads);

  [[nodiscard]] const Patches& patches() const { return patches_; }
  [[nodiscard]] const Summary& summary(std::size_t term) const { return summaries_[term]; }
  [[nodiscard]] std::size_t bytes() const;

private:
  class Projector;
  ProjectedShapes() = default;

  std::vector<PlaneValues> values_;
  std::vector<Matrix> along_y_; ///< Degrees × rows.
  Patches patches_;
  std::vector<Summary> summaries_;
};

} // namespace kerf
