#pragma once

#include "descriptor.hpp"

#include <filesystem>
#include <optional>

namespace kerf::storage {

/// Keeps other runs out of a directory while it lives, also those on other nodes of a cluster.
/// Some file systems have no locks; only a lock that is held stops a run.
class DirectoryLock {
public:
  /// Throws RunError if another run holds it.
  explicit DirectoryLock(const std::filesystem::path& directory);
  DirectoryLock(const DirectoryLock&) = delete;
  DirectoryLock& operator=(const DirectoryLock&) = delete;
  ~DirectoryLock();

private:
  /// False if another run holds it.
  [[nodiscard]] bool lock_file();
  [[nodiscard]] bool file_has_its_name() const;

  Descriptor directory_;
  std::filesystem::path file_name_;
  std::optional<Descriptor> file_;
};

} // namespace kerf::storage
