#include "directory_lock.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>

namespace kerf::storage {

DirectoryLock::DirectoryLock(const std::filesystem::path& directory)
    : directory_(open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)),
      file_name_(std::filesystem::absolute(directory / ".kerf-lock")) {
  // The directory's own lock holds off this process's other threads, and the first release.
  const bool taken = flock(directory_.number(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
  if (taken || !lock_file()) {
    throw RunError(fmt::format("another run is writing to {}; wait for it, or choose another "
                               "output directory",
                               directory.string()));
  }
}

DirectoryLock::~DirectoryLock() {
  if (file_has_its_name()) {
    unlink(file_name_.c_str());
  }
}

// NFS shares a lock between nodes only if it is on a file that is open for writing.
bool DirectoryLock::lock_file() {
  constexpr int most_attempts = 10;
  struct flock whole_file{};
  whole_file.l_type = F_WRLCK;
  // A run that ends removes the file, perhaps between this one's opening and locking it.
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    file_.emplace(open(file_name_.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0666));
    if (fcntl(file_->number(), F_SETLK, &whole_file) != 0) {
      return errno != EAGAIN && errno != EACCES;
    }
    if (file_has_its_name()) {
      break;
    }
  }
  return true;
}

bool DirectoryLock::file_has_its_name() const {
  struct stat opened{};
  struct stat named{};
  return fstat(file_->number(), &opened) == 0 && lstat(file_name_.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

} // namespace kerf::storage
