#pragma once

#include <string_view>

namespace kerf {

/// From now on SIGINT, SIGTERM and SIGUSR1 only ask the run to stop. A SIGINT two seconds or more
/// after the first request ends the process at once.
void catch_stop_signals();

/// The signal that asked this process to stop, or 0.
int stop_signal();

std::string_view signal_name(int signal);

} // namespace kerf
