#include "target.hpp"

#include <kerf/case/case.hpp>
#include <read/decode.hpp>

/// A first line that starts with "#set " is also given as a setting. No other file is opened, but
/// that of a signal whose value a constant needs.
void kerf::fuzz::run(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  std::vector<std::string> settings;
  if (constexpr std::string_view mark = "#set "; text.starts_with(mark)) {
    settings.push_back(text.substr(mark.size(), text.find('\n') - mark.size()));
  }
  const std::string resolved =
      resolved_case(parse_case(text, "case.toml", settings, CaseUse::mesh), 0.25);
  try {
    parse_case(resolved, "resolved.toml", {}, CaseUse::mesh);
  } catch (const InputError& error) {
    require(false, std::string("the resolved case can be read: ") + error.what());
  }
}
