#pragma once

#include <kerf/geometry/error.hpp>

#include <boost/test/unit_test.hpp>

#include <functional>
#include <string>
#include <vector>

namespace kerf::test {

inline void check_mentions(const std::string& text, const std::vector<std::string>& parts) {
  for (const std::string& part : parts) {
    BOOST_TEST(text.find(part) != std::string::npos, "no '" << part << "' in: " << text);
  }
}

inline void check_refusal(const std::function<void()>& work,
                          const std::vector<std::string>& parts) {
  std::string message = "(no InputError)";
  try {
    work();
  } catch (const InputError& error) {
    message = error.what();
  }
  check_mentions(message, parts);
}

} // namespace kerf::test
