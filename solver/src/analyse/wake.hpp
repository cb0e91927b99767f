#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <optional>

namespace kerf {

/// In two dimensions a pulse leaves a wake, which fades slowly and without swinging. At frequencies
/// far below the pulse's own, the part that the run's end cuts off can be percents of a transform.
/// A wake is therefore continued beyond the end.
class Wake {
public:
  /// The last samples of a signal, in two stretches that follow each other.
  struct Stretches {
    double dt = 0;
    std::int64_t stride = 1;
    std::array<std::int64_t, 3> steps{}; ///< The first of each, and the one after the last.
  };

  /// Nothing unless the samples are a wake. For each stretch, `squares` is their sum of squares and
  /// `transforms` their part of the transform at a frequency, which had better be low.
  static std::optional<Wake> fit(const Stretches& stretches, std::array<double, 2> squares,
                                 double frequency, std::array<std::complex<double>, 2> transforms);

  /// What its samples after the last one would add to a transform, if it fades as a power of the
  /// time since `origin`.
  [[nodiscard]] std::complex<double> rest(double frequency, double origin) const;

private:
  Wake(const Stretches& stretches, double first, double ratio)
      : stretches_(stretches), first_(first), ratio_(ratio) {}

  /// The transform from one of the stretches' steps on, for ever, with this ratio from there.
  [[nodiscard]] std::complex<double> from(std::size_t mark, double frequency, double ratio) const;

  Stretches stretches_;
  double first_; ///< The first sample of the second stretch.
  double ratio_; ///< Of each sample to the one before.
};

} // namespace kerf
