#pragma once

#include <optional>
#include <string>

namespace kerf {

/// From now on SIGINT, SIGTERM and SIGUSR1 only ask the run to stop. A SIGINT two seconds or more
/// after the first request ends the process at once.
void catch_stop_signals();

/// The name of the signal that asked this process to stop, if one did.
std::optional<std::string> stop_signal();

} // namespace kerf
