#include "signal/formats.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>
#include <sndfile.h>

#include <algorithm>
#include <cstdio>
#include <mutex>

namespace kerf {
namespace {

std::uint64_t riff_number(std::string_view bytes, bool big_endian) {
  std::uint64_t number = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    number = number << 8 | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  }
  return number;
}

/// libsndfile reads what is left of a file that was cut short, and does not complain.
void check_wav_is_whole(std::string_view bytes) {
  const bool big_endian = bytes.starts_with("RIFX");
  std::optional<std::uint64_t> long_size; // of RF64
  for (std::size_t at = 12; at + 8 <= bytes.size();) {
    const std::string_view name = bytes.substr(at, 4);
    const std::string_view rest = bytes.substr(at + 8);
    const std::uint64_t size = riff_number(bytes.substr(at + 4, 4), big_endian);
    if (name == "ds64" && rest.size() >= 16) {
      long_size = riff_number(rest.substr(8, 8), false);
    }
    if (name == "data") {
      // What programs write to a pipe, where they cannot go back to fill in the length.
      const bool is_open_ended = size == 0xffff'ffff || (size >= 0x7fff'0000 && size <= 1U << 31);
      const std::uint64_t promised = long_size.value_or(is_open_ended ? 0 : size);
      if (promised > rest.size()) {
        throw InputError(fmt::format("the file is truncated: its header promises {} bytes of "
                                     "samples, and {} are there",
                                     promised, rest.size()));
      }
      return;
    }
    at += 8 + size + size % 2;
  }
  throw InputError("the file is truncated or damaged: it ends before its samples begin");
}

/// Bytes in memory, as libsndfile wants them.
struct MemoryStream {
  std::string_view bytes;
  sf_count_t position = 0;

  static MemoryStream& of(void* self) { return *static_cast<MemoryStream*>(self); }
  static sf_count_t length(void* self) { return std::ssize(of(self).bytes); }
  static sf_count_t tell(void* self) { return of(self).position; }
  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    const sf_count_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? tell(self) : length(self);
    return of(self).position = from + std::clamp(offset, -from, length(self) - from);
  }
  static sf_count_t read(void* target, sf_count_t count, void* self) {
    const auto copied = static_cast<sf_count_t>(of(self).bytes.copy(
        static_cast<char*>(target), static_cast<std::size_t>(std::max<sf_count_t>(count, 0)),
        static_cast<std::size_t>(tell(self))));
    of(self).position += copied;
    return copied;
  }
};

using SoundFile = std::unique_ptr<SNDFILE, int (*)(SNDFILE*)>;

SoundFile open_sound(MemoryStream& stream, SF_INFO& info) {
  static SF_VIRTUAL_IO access{MemoryStream::length, MemoryStream::seek, MemoryStream::read, nullptr,
                              MemoryStream::tell};
  static std::mutex opening; // libsndfile keeps the cause of a failure in a global
  const std::scoped_lock lock(opening);
  SoundFile file(sf_open_virtual(&access, SFM_READ, &info, &stream), sf_close);
  if (!file) {
    throw InputError(fmt::format("it is not a valid WAV file: {}", sf_strerror(nullptr)));
  }
  return file;
}

} // namespace

bool looks_like_wav(std::string_view bytes) {
  return bytes.starts_with("RIFF") || bytes.starts_with("RIFX") || bytes.starts_with("RF64");
}

SignalValues read_wav_samples(std::string_view bytes, const SignalOptions& options) {
  check_wav_is_whole(bytes);
  MemoryStream stream{bytes};
  SF_INFO info{};
  const SoundFile file = open_sound(stream, info);
  const auto channels = static_cast<std::size_t>(info.channels);
  const std::size_t channel = chosen_channel(options, channels, "channels");
  if (info.frames <= 0) {
    throw InputError("the file is empty: it has a header and no samples");
  }
  if (info.frames > static_cast<sf_count_t>(max_signal_samples)) {
    throw InputError(
        fmt::format("it has {} samples, and the limit is {}", info.frames, max_signal_samples));
  }
  constexpr sf_count_t block_frames = 1024;
  std::vector<double> block(block_frames * channels);
  SignalValues samples;
  while (std::ssize(samples.values) < info.frames) {
    const sf_count_t frames = sf_readf_double(file.get(), block.data(), block_frames);
    if (frames <= 0) {
      throw InputError(fmt::format("the file is damaged: only {} of its {} samples can be read",
                                   samples.values.size(), info.frames));
    }
    for (std::size_t frame = 0; frame < static_cast<std::size_t>(frames); ++frame) {
      samples.times.push_back(static_cast<double>(samples.times.size()) / info.samplerate);
      samples.values.push_back(block[frame * channels + channel]);
    }
  }
  return samples;
}

} // namespace kerf
