#pragma once

#include <filesystem>
#include <string_view>

namespace kerf::storage {

/// A file that appears whole or not at all, and leaves an older one alone until then.
/// Every failure is a RunError that names the file and the cause.
class AtomicFile {
public:
  /// Makes an empty hidden file beside the target, or beside what a link there points to.
  explicit AtomicFile(std::filesystem::path target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  /// Removes the temporary file unless it was committed.
  ~AtomicFile();

  /// For a library that writes by name. Close it there before the commit.
  [[nodiscard]] const std::filesystem::path& temporary() const { return temporary_; }
  void append(std::string_view bytes);
  /// Flushes the content to the disk and gives it the target's name.
  void commit();

  [[noreturn]] void fail(std::string_view cause) const;

private:
  void require(bool succeeded) const;

  std::filesystem::path target_;
  std::filesystem::path resolved_;
  std::filesystem::path temporary_;
  int descriptor_ = -1;
};

void write_atomically(const std::filesystem::path& file, std::string_view bytes);

} // namespace kerf::storage
