#include "expression/named_signal.hpp"

#include <kerf/geometry/error.hpp>

namespace kerf {

void NamedSignal::read() const {
  const std::scoped_lock lock(reading_);
  if (!reader_) {
    throw InputError(origin_ + ": its values are needed by a key of [signals] itself");
  }
  if (!samples_) {
    samples_ = reader_();
    is_read_.store(true, std::memory_order_release);
  }
}

} // namespace kerf
