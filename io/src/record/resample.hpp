#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace kerf {

/// `count` values, `stride` samples apart, from the first sample on. Of the lower of the two
/// Nyquist frequencies, what is below 80% is kept, and what is above 100% is taken out.
std::vector<double> resampled(std::span<const double> samples, double stride, std::size_t count);

} // namespace kerf
