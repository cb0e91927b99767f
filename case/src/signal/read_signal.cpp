#include "signal/formats.hpp"

#include <kerf/geometry/detail/parse_file.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <array>
#include <utility>

namespace kerf {
namespace {

constexpr std::size_t max_signal_file_bytes = std::size_t{1} << 30;

void refuse_other_sound_formats(std::string_view bytes) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> formats{
      {{"fLaC", "FLAC"},
       {"OggS", "Ogg"},
       {"ID3\3", "MP3"},
       {"ID3\4", "MP3"},
       {"\xFF\xFB", "MP3"},
       {std::string_view("FORM\0", 5), "AIFF"}}};
  for (const auto& [start, name] : formats) {
    if (bytes.starts_with(start)) {
      throw InputError(fmt::format("{} cannot be read; convert the file to WAV", name));
    }
  }
}

} // namespace

std::size_t chosen_channel(const SignalOptions& options, std::size_t count, std::string_view what) {
  if (!options.channel && count > 1) {
    throw InputError(
        fmt::format("it has {0} {1}; choose one with the key channel, from 1 to {0}", count, what));
  }
  const int channel = options.channel.value_or(1);
  if (channel < 1 || std::cmp_greater(channel, count)) {
    throw InputError(
        fmt::format("there is no channel {}; they count from 1, and it has {}", channel, count));
  }
  return static_cast<std::size_t>(channel - 1);
}

SampledSignal parse_signal(std::string_view bytes, const SignalOptions& options) {
  refuse_other_sound_formats(bytes);
  SignalValues samples =
      looks_like_wav(bytes) ? read_wav_samples(bytes, options) : read_table_samples(bytes, options);
  const double first = options.start && !samples.times.empty() ? samples.times.front() : 0;
  for (double& time : samples.times) {
    time = (time - first) * options.time_scale.value_or(1) + options.start.value_or(0);
  }
  return {std::move(samples.times), samples.values};
}

SampledSignal read_signal(const std::filesystem::path& file, const SignalOptions& options) {
  std::optional<SampledSignal> signal;
  parse_file(file, max_signal_file_bytes, [&](std::string_view bytes) {
    const bool named_wav = file.extension() == ".wav" || file.extension() == ".WAV";
    if (named_wav && !bytes.empty() && !looks_like_wav(bytes)) {
      refuse_other_sound_formats(bytes);
      throw InputError("it does not start as a WAV file does");
    }
    signal = parse_signal(bytes, options);
  });
  return *signal;
}

} // namespace kerf
