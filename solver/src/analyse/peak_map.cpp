#include "analyse/peak_map.hpp"

#include "stabilize/voices.hpp"

namespace kerf {
namespace {

/// Those of the cell's Gauss points at which interpolation is best behaved.
Matrix nodes_in(const Discretization& discretization, CellId cell) {
  const Space& space = discretization.space;
  if (space.degree() == 0) {
    return Matrix::Ones(1, 1);
  }
  const Matrix values =
      voices(space, discretization.hosts, cell).front().values(space.rule(cell).points);
  std::vector<Eigen::Index> chosen = column_skeleton(values.transpose()).columns;
  chosen.resize(space.modes(), chosen.front());
  return values(chosen, Eigen::all);
}

/// The top of the sine through three values, of which the middle one is the largest.
double crest(double before, double middle, double after) {
  constexpr double coarsest = 0.2;
  const double cosine = (before + after) / (2 * middle);
  const double slope = (after - before) / 2;
  return cosine > coarsest && cosine < 1
             ? std::sqrt(middle * middle + slope * slope / (1 - cosine * cosine))
             : 0;
}

} // namespace

PeakMap::PeakMap(const Share& share, const Threads& threads)
    : share_(share), threads_(threads), modes_(share.discretization.space.modes()),
      records_(Matrix::Zero(3 * modes_, static_cast<Eigen::Index>(share.layout.own().size()))) {
  for (const Stretch& stretch : share.layout.own_stretches()) {
    if (stretch.whole && whole_nodes_.size() == 0) {
      whole_nodes_ = nodes_in(share.discretization, stretch.first);
    }
    for (std::size_t k = 0; !stretch.whole && k < stretch.count; ++k) {
      piece_nodes_[stretch.first + k] = nodes_in(share.discretization, stretch.first + k);
    }
  }
}

const Matrix& PeakMap::nodes_of(const Stretch& stretch, std::size_t k) const {
  return stretch.whole ? whole_nodes_ : piece_nodes_.at(stretch.first + k);
}

void PeakMap::add(const double* state) {
  constexpr std::size_t stretches_per_task = 16;
  const std::span stretches = share_.layout.own_stretches();
  threads_.for_chunks(stretches.size(), stretches_per_task,
                      [&](std::size_t begin, std::size_t end) {
                        for (const Stretch& stretch : stretches.subspan(begin, end - begin)) {
                          add_stretch(state, stretch);
                        }
                      });
}

// Within a stretch, the first unknown is the same combination of working variables but for a
// factor.
void PeakMap::add_stretch(const double* state, const Stretch& stretch) {
  const Column mix =
      share_.zones.properties().variables(stretch.first).from_working.row(0).normalized();
  const Addressing address = share_.layout.addressing();
  Matrix coefficients = Matrix::Zero(modes_, static_cast<Eigen::Index>(stretch.count));
  for (Eigen::Index a = 0; a < mix.size(); ++a) {
    for (Eigen::Index k = 0; mix(a) != 0 && k < coefficients.cols(); ++k) {
      const double* first = state + address(stretch.slot + k, a * modes_);
      for (Eigen::Index mode = 0; mode < modes_; ++mode) {
        coefficients(mode, k) += mix(a) * first[mode * address.plane_stride];
      }
    }
  }
  Matrix values = nodes_of(stretch, 0) * coefficients;
  for (Eigen::Index k = 0; k < values.cols(); ++k) {
    if (!stretch.whole) {
      values.col(k) = nodes_of(stretch, k) * coefficients.col(k);
    }
    double* peaks = &records_(
        0,
        static_cast<Eigen::Index>(stretch.first.value() - share_.layout.own().begin.value()) + k);
    for (Eigen::Index node = 0; node < modes_; ++node) {
      const double after = values(node, k);
      const double middle = std::exchange(peaks[modes_ + node], after);
      const double before = std::exchange(peaks[2 * modes_ + node], middle);
      if (std::abs(middle) > 0.75 * peaks[node] &&
          std::abs(middle) >= std::max(std::abs(before), std::abs(after))) {
        peaks[node] = std::max(peaks[node], crest(before, middle, after));
      }
      peaks[node] = std::max(peaks[node], std::abs(after));
    }
  }
}

std::vector<CellBlock> PeakMap::blocks() {
  const auto values = [this](CellId cell) {
    return &records_(0,
                     static_cast<Eigen::Index>(cell.value() - share_.layout.own().begin.value()));
  };
  return {{"peaks", static_cast<std::size_t>(records_.rows()), values}};
}

Matrix PeakMap::polynomials() const {
  Matrix all(modes_, records_.cols());
  const Matrix from_whole = whole_nodes_.size() > 0 ? inverse(whole_nodes_) : Matrix();
  for (Eigen::Index column = 0; const Stretch& stretch : share_.layout.own_stretches()) {
    for (std::size_t k = 0; k < stretch.count; ++k, ++column) {
      const Column peaks =
          share_.zones.properties().variables(stretch.first + k).from_working.row(0).norm() *
          records_.col(column).head(modes_);
      all.col(column) =
          stretch.whole ? Column(from_whole * peaks) : least_squares(nodes_of(stretch, k), peaks);
    }
  }
  return all;
}

std::function<double(CellId, Point)> PeakMap::field() const {
  return [this, all = std::make_shared<Matrix>(polynomials())](CellId cell, Point point) {
    if (!share_.layout.own().contains(cell)) {
      throw std::out_of_range("the peak is known only on this rank's cells");
    }
    const auto column = static_cast<Eigen::Index>(cell.value() - share_.layout.own().begin.value());
    return std::max(0.0, all->col(column).dot(share_.discretization.space.values(cell, point)));
  };
}

} // namespace kerf
