#pragma once

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>

namespace kerf::test {

inline std::filesystem::path source_dir() { return KERF_SOURCE_DIR; }

/// What the first release wrote.
inline std::filesystem::path released_dir() { return source_dir() / "tests/released"; }

/// Real geometry files that may not be redistributed. Tests that need them skip when it is absent.
inline std::filesystem::path shared_dir() { return source_dir().parent_path() / "shared"; }

/// A new empty folder, removed with this object.
class ScratchDir {
public:
  ScratchDir() {
    std::string name = (std::filesystem::temp_directory_path() / "kerf-test-XXXXXX").string();
    if (mkdtemp(name.data()) == nullptr) {
      throw std::runtime_error("cannot make a scratch folder");
    }
    path_ = name;
  }
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;
  ~ScratchDir() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  [[nodiscard]] std::filesystem::path write(const std::string& name, std::string_view bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
  }

private:
  std::filesystem::path path_;
};

} // namespace kerf::test
