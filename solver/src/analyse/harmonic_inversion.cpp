#include "analyse/harmonic_inversion.hpp"

#include <Eigen/QR>
#include <unsupported/Eigen/FFT>

#include <algorithm>
#include <bit>
#include <numbers>

// A window of half the signals slides along them in equal hops. Each tone turns its share of the
// window's spectrum by one factor a hop, so in a narrow band those factors are the eigenvalues of a
// small matrix. Here, rates are per sample.

namespace kerf {
namespace {

using Amplitudes = Eigen::MatrixXcd;
using Rate = std::complex<double>; ///< A tone goes as exp(−i · rate · sample).

constexpr double whole_turn = 2 * std::numbers::pi;
constexpr Eigen::Index most_hops = 120;
constexpr double band_bins = 24;
constexpr double margin_bins = 8;

struct Tone {
  Rate rate;
  double amplitude = 0;
};

constexpr double prominent = 0.05; // of the signals' largest value

/// One that is both broad and weak makes no peak in any spectrum.
bool stands_out(const Tone& tone, double loudest) {
  const auto q_reaches = [&](double q) { return -2 * q * tone.rate.imag() <= tone.rate.real(); };
  return (q_reaches(20) && tone.amplitude > 1e-4 * loudest) ||
         (q_reaches(3) && tone.amplitude > prominent * loudest);
}

class SlidingSpectrum {
public:
  SlidingSpectrum(const Matrix& signals, double lowest, double highest)
      : window_(signals.rows() / 2), hops_(std::min(most_hops, signals.rows() - window_)),
        hop_((signals.rows() - window_) / hops_), count_(signals.cols()), lowest_(lowest),
        highest_(highest) {
    std::vector<double> padded(std::bit_ceil(static_cast<std::size_t>(window_)));
    const auto size = std::ssize(padded);
    spacing_ = whole_turn / static_cast<double>(size);
    first_ = static_cast<Eigen::Index>(std::floor((lowest - margin()) / spacing_));
    spectra_.resize(static_cast<Eigen::Index>((highest + margin()) / spacing_) + 2 - first_,
                    count_ * (hops_ + 1));
    const Column taper =
        Eigen::ArrayXd::LinSpaced(window_ + 1, 0, std::numbers::pi).head(window_).sin().square();
    Eigen::FFT<double> fft;
    std::vector<std::complex<double>> spectrum;
    for (Eigen::Index column = 0; column < spectra_.cols(); ++column) {
      Eigen::Map<Column>(padded.data(), window_) =
          taper.cwiseProduct(signals.col(column % count_).segment(column / count_ * hop_, window_));
      fft.fwd(spectrum, padded);
      for (Eigen::Index row = 0; row < spectra_.rows(); ++row) {
        spectra_(row, column) = std::conj(spectrum[(first_ + row) & (size - 1)]);
      }
    }
    noise_ = 1e-10 * signals.cwiseAbs().maxCoeff() * static_cast<double>(window_) *
             std::sqrt(spectra_.cols());
  }

  [[nodiscard]] double bin() const { return whole_turn / static_cast<double>(window_); }

  [[nodiscard]] std::vector<Tone> tones() const {
    std::vector<Tone> found;
    const int bands = static_cast<int>(std::ceil((highest_ - lowest_) / (band_bins * bin())));
    for (int band = 0; band < bands; ++band) {
      add_tones(std::lerp(lowest_, highest_, 1.0 * band / bands),
                std::lerp(lowest_, highest_, (band + 1.0) / bands), found);
    }
    return found;
  }

private:
  [[nodiscard]] double margin() const { return std::min(margin_bins * bin(), 1.0); }

  /// The window's spectrum of a tone of amplitude one.
  [[nodiscard]] Eigen::VectorXcd pattern(Rate rate, Eigen::Index first_row,
                                         Eigen::Index rows) const {
    const auto sum = [this](Rate offset) {
      const auto length = static_cast<double>(window_);
      const Rate turn = Rate(0, 1) * offset;
      return std::abs(offset) < 1e-12 ? length
                                      : (std::exp(length * turn) - 1.0) / (std::exp(turn) - 1.0);
    };
    Eigen::VectorXcd values(rows);
    for (Eigen::Index row = 0; row < rows; ++row) {
      const Rate offset = static_cast<double>(first_ + first_row + row) * spacing_ - rate;
      values(row) = (2.0 * sum(offset) - sum(offset + bin()) - sum(offset - bin())) / 4.0;
    }
    return values;
  }

  [[nodiscard]] Eigen::VectorXcd factors_of(const Amplitudes& band) const {
    const Amplitudes before = band.leftCols(count_ * hops_);
    const Eigen::ColPivHouseholderQR<Amplitudes> pivoted(before);
    const Eigen::Index rank = std::min(
        hops_ - 1,
        (pivoted.matrixQR().diagonal().cwiseAbs().array() * std::sqrt(before.cols()) > noise_)
            .count());
    if (rank == 0) {
      return {};
    }
    const Amplitudes basis = Amplitudes(pivoted.householderQ()).leftCols(rank);
    const Amplitudes reduced = band.adjoint() * basis;
    return eigenvalues(solve(reduced.topRows(before.cols()), reduced.bottomRows(before.cols())))
        .conjugate();
  }

  static Amplitudes solve(const Amplitudes& matrix, const Amplitudes& targets) {
    return Eigen::ColPivHouseholderQR<Amplitudes>(matrix).solve(targets);
  }

  /// What the eigenvalues make of noise has not the spectrum of a tone.
  void add_tones(double low, double high, std::vector<Tone>& found) const {
    constexpr double worst_misfit = 0.05;
    const Eigen::Index first_row =
        std::max<Eigen::Index>(0, static_cast<Eigen::Index>((low - margin()) / spacing_) - first_);
    const Eigen::Index rows =
        std::min(spectra_.rows(),
                 static_cast<Eigen::Index>((high + margin()) / spacing_) + 2 - first_) -
        first_row;
    const Amplitudes band = spectra_.middleRows(first_row, rows);
    const Eigen::VectorXcd factors = factors_of(band);
    if (factors.size() == 0) {
      return;
    }
    Amplitudes powers(hops_ + 1, factors.size());
    for (Eigen::Index k = 0; k < powers.size();
         ++k) { // none above one, so that none hides the rest
      const Rate factor = factors(k / powers.rows());
      powers(k) = std::pow(
          factor, static_cast<double>(k % powers.rows() - (std::abs(factor) > 1 ? hops_ : 0)));
    }
    const Amplitudes shares = solve(
        powers, Eigen::Map<const Amplitudes>(band.data(), rows * count_, hops_ + 1).transpose());
    const double middle = (low + high) / 2;
    const auto hop = static_cast<double>(hop_);
    for (Eigen::Index k = 0; k < factors.size(); ++k) {
      const Rate rate =
          middle + Rate(0, 1 / hop) * std::log(factors(k) * std::polar(1.0, middle * hop));
      if (rate.real() >= low - bin() / 2 && rate.real() <= high + bin() / 2) {
        const Eigen::VectorXcd all = shares.row(k).transpose() * powers(0, k);
        const Amplitudes spectra = Eigen::Map<const Amplitudes>(all.data(), rows, count_);
        const Amplitudes expected = pattern(rate, first_row, rows);
        const Amplitudes amplitudes = expected.adjoint() * spectra / expected.squaredNorm();
        if ((spectra - expected * amplitudes).norm() < worst_misfit * spectra.norm()) {
          found.push_back({rate, 2 * amplitudes.cwiseAbs().maxCoeff()});
        }
      }
    }
  }

  Eigen::Index window_, hops_, hop_, count_;
  double lowest_, highest_;
  double spacing_ = 0; ///< Of the rows.
  Eigen::Index first_ = 0;
  double noise_ = 0;
  Amplitudes spectra_; ///< Hop by hop, and in each signal by signal.
};

} // namespace

Inversion find_resonances(const Matrix& signals, double interval, std::array<double, 2> range) {
  const double lowest = whole_turn * range[0] * interval;
  const double highest = whole_turn * range[1] * interval;
  const SlidingSpectrum whole(signals, lowest, highest);
  const std::vector<Tone> later =
      SlidingSpectrum(signals.bottomRows(signals.rows() * 15 / 16), lowest, highest).tones();
  std::vector<Tone> tones = whole.tones();
  std::ranges::sort(tones, {}, [](const Tone& tone) { return tone.rate.real(); });
  const double loudest = signals.cwiseAbs().maxCoeff();
  Inversion found;
  std::vector<bool> confirmed(later.size()); // bands overlap, so a tone may come twice
  for (const Tone& tone : tones) {
    const auto gap = [&](const Tone& other) { return std::abs(other.rate - tone.rate); };
    const auto twin = std::ranges::min_element(later, {}, gap);
    const double decay = -tone.rate.imag();
    const double tolerance = 0.05 * std::abs(decay) + 1e-3 * whole.bin();
    const double turn = tone.rate.real();
    if (turn < lowest || turn > highest || !stands_out(tone, loudest)) {
      continue;
    }
    if (twin == later.end() || gap(*twin) > tolerance || decay < -tolerance) {
      found.doubtful =
          tone.amplitude > prominent * loudest ? turn / (whole_turn * interval) : found.doubtful;
    } else if (!confirmed[twin - later.begin()]) {
      for (std::size_t k = 0; k < later.size(); ++k) {
        confirmed[k] = confirmed[k] || gap(later[k]) <= tolerance;
      }
      const double q = turn / (2 * std::max({decay, gap(*twin), 1e-15 * turn}));
      found.resonances.push_back(
          {turn / (whole_turn * interval), q, tone.amplitude, gap(*twin) / turn});
    }
  }
  return found;
}

} // namespace kerf
