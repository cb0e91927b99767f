#pragma once

#include <kerf/mesh/mesh.hpp>
#include <support/files.hpp>

#include <boost/test/unit_test.hpp>

#include <csignal>
#include <iterator>
#include <sys/resource.h>

namespace kerf::test {

/// Has a cell with a hole, an island, cells in two pieces, and cells that no corner sees all of.
inline Mesh awkward_mesh() {
  return make_mesh({{0, 0}, {1, 1}, {8, 8}},
                   {{"disc", Role::solid, Circle{{0.3, 0.7}, 0.17}},
                    {"plate", Role::solid, Rectangle{{0.1, 0.3}, {0.8, 0.3001}}},
                    {"ring", Role::solid,
                     Polygon{{{0.77, 0.77}, {0.85, 0.77}, {0.81, 0.85}},
                             {{{0.79, 0.78}, {0.83, 0.78}, {0.81, 0.82}}}}}});
}

/// A write that fails half way must say so and leave the older file, and nothing else.
inline void check_failed_write(const std::string& name,
                               const std::function<void(const std::filesystem::path&)>& write) {
  const ScratchDir folder;
  BOOST_CHECK_THROW(write(folder.path() / "absent" / name), RunError);
  const auto file = folder.write(name, "older");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit tight{100, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &tight);
  std::string message;
  try {
    write(file);
  } catch (const RunError& error) {
    message = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  BOOST_TEST(message.find(name) != std::string::npos);
  BOOST_TEST(std::filesystem::file_size(file) == 5U);
  BOOST_TEST(std::ranges::distance(std::filesystem::directory_iterator(folder.path())) == 1);
}

} // namespace kerf::test
