#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace kerf {

/// What was asked for is invalid or ambiguous. The message names the cause.
class InputError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Valid work could not be finished: the solution blew up, or a write failed.
class RunError : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// Receives what the user should know of but does not stop the work.
using WarningSink = std::function<void(const std::string&)>;

} // namespace kerf
