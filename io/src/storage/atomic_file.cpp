#include "atomic_file.hpp"

#include <kerf/geometry/error.hpp>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>

namespace kerf::storage {
namespace {

/// Makes a new name last through a power cut, where the file system can.
void flush_folder(const std::filesystem::path& folder) {
  const int descriptor = open(folder.empty() ? "." : folder.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor >= 0) {
    fsync(descriptor);
    close(descriptor);
  }
}

} // namespace

AtomicFile::AtomicFile(std::filesystem::path target) : target_(std::move(target)) {
  std::error_code error;
  resolved_ = std::filesystem::weakly_canonical(target_, error);
  if (error) {
    fail(error.message());
  }
  const auto status = std::filesystem::status(resolved_, error);
  if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status)) {
    fail("it is there already, and is not a regular file");
  }
  for (int attempt = 0; descriptor_ < 0; ++attempt) {
    temporary_ = resolved_.parent_path() / fmt::format(".kerf-{}-{}.tmp", getpid(), attempt);
    descriptor_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    require(descriptor_ >= 0 || errno == EEXIST);
  }
}

AtomicFile::~AtomicFile() {
  close(descriptor_);
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
  }
}

void AtomicFile::append(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(descriptor_, bytes.data(), bytes.size());
    require(written >= 0 || errno == EINTR);
    bytes.remove_prefix(written > 0 ? static_cast<std::size_t>(written) : 0);
  }
}

void AtomicFile::commit() {
  require(fsync(descriptor_) == 0);
  require(std::rename(temporary_.c_str(), resolved_.c_str()) == 0);
  temporary_.clear();
  flush_folder(resolved_.parent_path());
}

void AtomicFile::fail(std::string_view cause) const {
  throw RunError(fmt::format("cannot write {}: {}", target_.string(), cause));
}

void AtomicFile::require(bool succeeded) const {
  if (!succeeded) {
    fail(std::generic_category().message(errno));
  }
}

void write_atomically(const std::filesystem::path& file, std::string_view bytes) {
  AtomicFile atomic(file);
  atomic.append(bytes);
  atomic.commit();
}

} // namespace kerf::storage
