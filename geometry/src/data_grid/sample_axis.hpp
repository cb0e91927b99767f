#pragma once

#include <kerf/geometry/data_grid.hpp>

#include <algorithm>
#include <utility>

namespace kerf {

/// The samples on the two sides of a coordinate. Beyond the outermost, that one has all the weight.
struct Bracket {
  std::size_t before = 0;
  std::size_t after = 0;
  double share = 0; ///< The weight of `after`.

  [[nodiscard]] std::array<std::pair<std::size_t, double>, 2> shares() const {
    return {{{before, 1 - share}, {after, share}}};
  }
};

/// Where a data grid has its values along x or y. The constructors throw InputError.
class SampleAxis {
public:
  SampleAxis() = default;
  SampleAxis(char name, double lower, double upper, std::size_t count, ValuesAt values_at);
  SampleAxis(char name, std::vector<double> ascending);

  [[nodiscard]] std::size_t size() const { return places_.size(); }
  [[nodiscard]] const std::vector<double>& places() const { return places_; }
  [[nodiscard]] double lower() const { return lower_; }
  [[nodiscard]] double upper() const { return upper_; }
  /// False for NaN.
  [[nodiscard]] bool covers(double at) const {
    return at >= lower_ - slack_ && at <= upper_ + slack_;
  }

  [[nodiscard]] Bracket bracket(double at) const {
    if (at <= places_.front()) {
      return {};
    }
    const std::size_t last = size() - 1;
    if (at >= places_.back()) {
      return {last, last, 0};
    }
    // The guess is right if the spacing is even.
    auto k =
        std::min(static_cast<std::size_t>((at - places_.front()) * samples_per_length_), last - 1);
    if (at < places_[k] || at >= places_[k + 1]) {
      k = static_cast<std::size_t>(std::ranges::upper_bound(places_, at) - places_.begin()) - 1;
    }
    return {k, k + 1, (at - places_[k]) / (places_[k + 1] - places_[k])};
  }

private:
  void check_and_measure(char name);

  std::vector<double> places_;
  double lower_ = 0;
  double upper_ = 0;
  double slack_ = 0;
  double samples_per_length_ = 0;
};

} // namespace kerf
