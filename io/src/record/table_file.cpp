#include "table_file.hpp"

#include <kerf/geometry/error.hpp>
#include <kerf/solver/csv.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <tuple>

namespace kerf {
namespace {

void extend(FileMark& mark, std::string_view text) {
  constexpr std::uint64_t fnv_prime = 0x100'0000'01b3;
  for (const char letter : text) {
    mark.hash = (mark.hash ^ static_cast<unsigned char>(letter)) * fnv_prime;
  }
  mark.bytes += std::ssize(text);
}

std::string csv_field(const std::string& name) {
  // A spreadsheet would run what starts like a formula.
  const std::string_view guard = name.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  if (name.find_first_of(",;\"\r\n") == std::string::npos) {
    return fmt::format("{}{}", guard, name);
  }
  std::string doubled;
  for (const char letter : name) {
    doubled.append(letter == '"' ? 2 : 1, letter);
  }
  return fmt::format("\"{}{}\"", guard, doubled);
}

} // namespace

std::string csv_header(const std::vector<std::string>& names) {
  std::vector<std::string> fields(names.size());
  std::ranges::transform(names, fields.begin(), csv_field);
  return fmt::format("{}\n", fmt::join(fields, ","));
}

void append_row(std::string& text, std::int64_t step, double time, std::span<const double> values) {
  fmt::format_to(std::back_inserter(text), "{},{},{}\n", step, time, fmt::join(values, ","));
}

bool starts_as_marked(const std::filesystem::path& file, std::string_view header, FileMark mark) {
  std::ifstream stream(file, std::ios::binary);
  std::string block(header.size(), '\0');
  if (!stream.read(block.data(), std::ssize(block)) || block != header) {
    return false;
  }
  constexpr std::int64_t block_bytes = 1 << 20;
  FileMark found;
  extend(found, block);
  while (found.bytes < mark.bytes) {
    block.resize(static_cast<std::size_t>(std::min(block_bytes, mark.bytes - found.bytes)));
    if (!stream.read(block.data(), std::ssize(block))) {
      return false;
    }
    extend(found, block);
  }
  return found.bytes == mark.bytes && found.hash == mark.hash;
}

TableFile::TableFile(std::filesystem::path file, std::string_view header, FileMark mark)
    : file_(std::move(file)),
      descriptor_(open(file_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0666)),
      mark_(mark) {
  if (!descriptor_.is_open() || ftruncate(descriptor_.number(), mark_.bytes) != 0) {
    fail(errno);
  }
  if (mark_.bytes == 0) {
    append(header);
  }
}

void TableFile::append(std::string_view lines) {
  for (std::string_view rest = lines; !rest.empty();) {
    const ssize_t written = write(descriptor_.number(), rest.data(), rest.size());
    if (written >= 0) {
      rest.remove_prefix(static_cast<std::size_t>(written));
    } else if (const int error = errno; error != EINTR) {
      std::ignore = ftruncate(descriptor_.number(), mark_.bytes); // half a number is a wrong one
      fail(error);
    }
  }
  extend(mark_, lines);
}

FileMark TableFile::durable_mark() const {
  if (fsync(descriptor_.number()) != 0) {
    fail(errno);
  }
  return mark_;
}

void TableFile::fail(int error) const {
  throw RunError(fmt::format("cannot write {}: {}", file_.string(), std::strerror(error)));
}

} // namespace kerf
