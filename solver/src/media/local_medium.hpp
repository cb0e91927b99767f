#pragma once

#include "media/media.hpp"

namespace kerf {

/// One cell's medium, and the flux from there into whatever lies behind its faces.
class LocalMedium {
public:
  LocalMedium(const Media& media, CellId cell) : media_(media), own_(media.of(cell)) {}

  const Medium& operator*() const { return *own_; }
  const Medium* operator->() const { return own_.get(); }

  [[nodiscard]] FaceFlux flux(const Face& face, const LineRule& rule);
  /// Takes rows that count mass in the cell's working variables to the count of `Media::is_mixed`.
  [[nodiscard]] Matrix as_mass(const Matrix& rows) const {
    return media_.is_mixed() ? Matrix(own_->variables.to_working.transpose() * rows) : rows;
  }

private:
  const Media& media_;
  std::shared_ptr<const Medium> own_;
  /// A curve has hundreds of faces to one neighbour.
  std::optional<CellId> last_outer_;
  std::shared_ptr<const Medium> last_medium_;
};

/// The exact Riemann solution between two media, for a normal that leaves the first.
FaceFlux::Crossing crossing_between(const ConstantSystem& own, const ConstantSystem& other,
                                    Vector normal);

} // namespace kerf
