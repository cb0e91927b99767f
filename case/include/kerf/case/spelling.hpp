#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace kerf {

/// "did you mean 'NAME'?" if a valid name is close to the word, else "expected one of: …".
std::string suggestion(std::string_view word, const std::vector<std::string>& valid);

} // namespace kerf
