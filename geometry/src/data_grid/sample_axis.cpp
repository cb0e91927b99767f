#include "sample_axis.hpp"

#include "../read/words.hpp"

#include <fmt/format.h>

namespace kerf {

SampleAxis::SampleAxis(char name, double lower, double upper, std::size_t count, ValuesAt values_at)
    : places_(count), lower_(lower), upper_(upper) {
  const bool is_sound = -max_coordinate <= lower && lower < upper && upper <= max_coordinate;
  if (!is_sound) {
    throw InputError(fmt::format(
        "the extent must be finite and rise, but in {} it goes from {} to {}", name, lower, upper));
  }
  const double inset = values_at == ValuesAt::centers || count == 1 ? 0.5 : 0;
  const double steps = static_cast<double>(count - 1) + 2 * inset;
  for (std::size_t k = 0; k < count; ++k) {
    places_[k] = lower + (upper - lower) * (static_cast<double>(k) + inset) / steps;
  }
  check_and_measure(name);
}

SampleAxis::SampleAxis(char name, std::vector<double> ascending) : places_(std::move(ascending)) {
  if (size() < 2) {
    throw InputError(fmt::format("there must be at least two different values of {}", name));
  }
  lower_ = places_[0] - (places_[1] - places_[0]) / 2;
  upper_ = places_.back() + (places_.back() - places_[size() - 2]) / 2;
  check_and_measure(name);
}

void SampleAxis::check_and_measure(char name) {
  for (std::size_t k = 0; k < size(); ++k) {
    if (!(std::abs(places_[k]) <= max_coordinate)) {
      throw InputError(fmt::format("{} cannot be a value of {}", places_[k], name));
    }
    if (k > 0 && places_[k] - places_[k - 1] < 1 / max_coordinate) {
      throw InputError(fmt::format("{} and {} are out of order as values of {}, or too close",
                                   places_[k - 1], places_[k], name));
    }
  }
  // Files often give a pixel's size to six digits only.
  slack_ = 1e-5 * (upper_ - lower_) + 1e-15 * std::abs(lower_);
  if (size() > 1) {
    samples_per_length_ = static_cast<double>(size() - 1) / (places_.back() - places_.front());
  }
}

} // namespace kerf
