#pragma once

#include <cstddef>
#include <memory>

namespace kerf {

/// Zeroed states in one allocation.
class StateVectors {
public:
  StateVectors(std::size_t count, std::size_t values_each);

  [[nodiscard]] double* operator[](std::size_t index) const { return data_.get() + index * each_; }
  [[nodiscard]] std::size_t bytes() const { return count_ * each_ * sizeof(double); }

private:
  struct Free {
    void operator()(double* data) const;
  };
  std::size_t count_, each_;
  std::unique_ptr<double, Free> data_;
};

} // namespace kerf
