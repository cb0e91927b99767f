#pragma once

#include <kerf/geometry/error.hpp>

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

// In kerf::solver_io.

namespace kerf {

namespace storage {
class DirectoryLock;
}

/// The folder of one run, which no second run can use while this object lives.
/// Nothing in it is deleted: earlier results move into earlier-1/, earlier-2/ and so on.
class RunDirectory {
public:
  /// Results too, beside those of a Recorder.
  static constexpr const char* case_name = "resolved-case.toml";
  static constexpr const char* convergence_table_name = "convergence.csv";
  static constexpr const char* convergence_plot_name = "convergence.png";

  /// Makes the folder if it is missing. `note` is told where earlier results went. Throws RunError.
  explicit RunDirectory(std::filesystem::path path, WarningSink note = {});
  RunDirectory(RunDirectory&&) noexcept;
  RunDirectory& operator=(RunDirectory&&) noexcept;
  ~RunDirectory();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// Moves aside the files whose names are those of results, or only the chosen ones of those.
  void move_results_aside(const std::function<bool(const std::string& name)>& chosen = {});
  /// Puts a copy of a file with those that were moved.
  void copy_aside(const std::string& name);

  /// The file appears whole or not at all.
  void write(const std::string& name, std::string_view text) const;

private:
  const std::filesystem::path& aside();

  std::filesystem::path path_;
  WarningSink note_;
  std::unique_ptr<storage::DirectoryLock> lock_;
  std::optional<std::filesystem::path> aside_;
};

} // namespace kerf
