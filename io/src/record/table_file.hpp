#pragma once

#include "storage/descriptor.hpp"

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

namespace kerf {

/// How far a file had been written, and the FNV-1a hash of that much.
struct FileMark {
  std::int64_t bytes = 0;
  std::uint64_t hash = 0xcbf2'9ce4'8422'2325;
};

/// Whether the file is there and starts with this header and with what was marked.
bool starts_as_marked(const std::filesystem::path& file, std::string_view header, FileMark mark);

/// Appends a line of CSV with every digit.
void append_row(std::string& text, std::int64_t step, double time, std::span<const double> values);

/// A file that grows by whole lines. A failed write throws RunError.
class TableFile {
public:
  /// Drops what follows the mark. An empty file gets the header.
  TableFile(std::filesystem::path file, std::string_view header, FileMark mark);

  void append(std::string_view lines);
  /// Returns once all that it marks is on the disk.
  [[nodiscard]] FileMark durable_mark() const;

private:
  [[noreturn]] void fail(int error) const;

  std::filesystem::path file_;
  storage::Descriptor descriptor_;
  FileMark mark_;
};

} // namespace kerf
