#pragma once

#include <string_view>

namespace kerf::fuzz {

/// Each target defines this. It may throw InputError; anything else that it throws is a finding.
void run(std::string_view bytes);

/// Ends the run as a finding unless the promise holds.
void require(bool holds, std::string_view promise);

} // namespace kerf::fuzz
