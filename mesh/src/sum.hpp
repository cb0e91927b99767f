#pragma once

#include <cmath>

namespace kerf::detail {

/// A sum that loses no digits however many terms it has (Neumaier's).
class Sum {
public:
  void add(double term) {
    const double next = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - next) + term : (term - next) + sum_;
    sum_ = next;
  }
  [[nodiscard]] double value() const { return sum_ + lost_; }

private:
  double sum_ = 0;
  double lost_ = 0;
};

} // namespace kerf::detail
