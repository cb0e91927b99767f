#include "target.hpp"

#include <kerf/geometry/error.hpp>

#include <cstdint>

void kerf::fuzz::require(bool holds, std::string_view promise) {
  if (!holds) {
    throw std::logic_error("broken promise: " + std::string(promise));
  }
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    kerf::fuzz::run({reinterpret_cast<const char*>(data), size});
  } catch (const kerf::InputError& error) {
    kerf::fuzz::require(*error.what() != '\0', "a refusal names its cause");
  }
  return 0;
}
