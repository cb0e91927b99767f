#pragma once

#include <kerf/case/case_data.hpp>
#include <kerf/case/signal.hpp>

#include <string_view>

// The readers of signal files. Their InputErrors lack the file's name.

namespace kerf {

bool looks_like_wav(std::string_view bytes);
SignalValues read_wav_samples(std::string_view bytes, const SignalOptions& options);
SignalValues read_table_samples(std::string_view bytes, const SignalOptions& options);

/// From 0, among `count` of `what`. Refuses to choose for the user.
std::size_t chosen_channel(const SignalOptions& options, std::size_t count, std::string_view what);

/// All of `read_signal` but opening the file.
SampledSignal parse_signal(std::string_view bytes, const SignalOptions& options);

} // namespace kerf
