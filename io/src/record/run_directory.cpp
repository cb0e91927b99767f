#include <kerf/solver/run_directory.hpp>

#include "file_names.hpp"
#include "storage/atomic_file.hpp"
#include "storage/directory_lock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace kerf {
namespace {

void in_directory(const std::filesystem::path& directory, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::filesystem::filesystem_error& error) {
    throw RunError(fmt::format("cannot write to the output directory {}: {}", directory.string(),
                               error.code().message()));
  }
}

} // namespace

RunDirectory::RunDirectory(std::filesystem::path path, WarningSink note)
    : path_(std::move(path)), note_(std::move(note)) {
  in_directory(path_, [&] { std::filesystem::create_directories(path_); });
  lock_ = std::make_unique<storage::DirectoryLock>(path_);
}

RunDirectory::RunDirectory(RunDirectory&&) noexcept = default;
RunDirectory& RunDirectory::operator=(RunDirectory&&) noexcept = default;
RunDirectory::~RunDirectory() = default;

const std::filesystem::path& RunDirectory::aside() {
  for (int number = 1; !aside_; ++number) {
    const std::filesystem::path folder = path_ / fmt::format("earlier-{}", number);
    if (!std::filesystem::exists(std::filesystem::symlink_status(folder))) {
      std::filesystem::create_directory(folder);
      aside_ = folder;
      if (note_) {
        note_(fmt::format("an earlier run's results are now in {}", folder.string()));
      }
    }
  }
  return *aside_;
}

void RunDirectory::move_results_aside(const std::function<bool(const std::string&)>& chosen) {
  in_directory(path_, [&] {
    std::vector<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(path_)) {
      const std::string name = entry.path().filename().string();
      if (is_result_name(name) && (!chosen || chosen(name))) {
        names.push_back(name);
      }
    }
    // The .pvd goes first, so that a kill never leaves it here without its frames.
    std::ranges::partition(names, [](const std::string& name) { return name == series_name; });
    for (const std::string& name : names) {
      std::filesystem::rename(path_ / name, aside() / name);
    }
  });
}

void RunDirectory::copy_aside(const std::string& name) {
  in_directory(path_, [&] { std::filesystem::copy_file(path_ / name, aside() / name); });
}

void RunDirectory::write(const std::string& name, std::string_view text) const {
  storage::write_atomically(path_ / name, text);
}

} // namespace kerf
