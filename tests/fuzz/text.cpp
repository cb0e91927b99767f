#include "target.hpp"

#include <kerf/geometry/error.hpp>
#include <read/decode.hpp>

#include <algorithm>

void kerf::fuzz::run(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  require(std::ranges::none_of(text, [](char c) { return c == '\r' || c == '\0'; }),
          "text has no CR and no NUL");
  // After a byte-order mark, anything but UTF-8 is refused.
  try {
    require(decode_text("\uFEFF" + text + "\n") == text + "\n", "decoded text decodes to itself");
  } catch (const InputError&) {
    require(false, "text is UTF-8");
  }
}
