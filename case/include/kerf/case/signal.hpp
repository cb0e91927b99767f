#pragma once

#include <kerf/geometry/error.hpp>

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace kerf {

inline constexpr std::size_t max_signal_samples = 50'000'000;

/// A function of time through recorded samples. It has two continuous derivatives from the first
/// to the last, and is zero outside. Cheap to copy, and safe to call from many threads.
class SampledSignal {
public:
  /// Throws InputError unless there are two or more samples, all finite, and the times rise.
  SampledSignal(std::vector<double> times, const std::vector<double>& values);

  /// The cost does not grow with the length of the record.
  [[nodiscard]] double operator()(double time) const;
  /// No value between these times is larger in size. Zero before and after all sound.
  [[nodiscard]] double bound(double from, double to) const;
  /// No value between these times is below the first or above the second. The closer the times,
  /// the closer are these.
  [[nodiscard]] std::pair<double, double> range(double from, double to) const;

  [[nodiscard]] double start_time() const;
  [[nodiscard]] double end_time() const;
  [[nodiscard]] double duration() const { return end_time() - start_time(); }
  [[nodiscard]] std::size_t sample_count() const;
  /// A hash of the times and values.
  [[nodiscard]] std::uint64_t digest() const;

private:
  struct Curve;
  std::shared_ptr<const Curve> curve_;
};

struct SignalOptions {
  /// From 1: a channel of a WAV file, or a column of values. Needed where there are several.
  std::optional<int> channel{};
  /// Multiplies the file's times. Needed where a header gives them in another unit than seconds.
  std::optional<double> time_scale{};
  std::optional<double> start{}; ///< Shifts the times so that the first sample falls at this one.
  std::size_t skip_lines = 0;    ///< Of a table, before its header or its first row.
  std::vector<std::size_t> columns{}; ///< Those to read of a table, from 0: the time, then values.
  WarningSink warn{};                 ///< Told of a header that is not understood.
};

/// A WAV file, whose full scale is 1, or a text table of time and value.
/// Throws InputError with the file and the cause.
SampledSignal read_signal(const std::filesystem::path& file, const SignalOptions& options = {});

} // namespace kerf
