#include "expect.hpp"
#include "region_oracle.hpp"

#include "storage/hdf5.hpp"
#include <kerf/mesh/mesh_file.hpp>

#include <fmt/format.h>
#include <sys/resource.h>

#include <csignal>
#include <sstream>

namespace kerf::test {
namespace {

/// The mesh of the committed file: runs, a hole, an island, a sliver, a seam and two names.
Mesh sample_mesh() {
  return make_mesh({{-2, -2}, {2, 2}, {5, 5}, {true, false}},
                   {solid(Polygon{diamond(0.35), {diamond(0.3)}}, "ring"),
                    solid(Rectangle{{1.5, -3}, {2.3, -1.200000000001}}, "Stüfe")});
}

/// Those of the committed file of version 2: on grid lines, overlapping, and across the seam.
std::vector<Shape> sample_layers() {
  return {{"layer", Role::interface, Rectangle{{-1, -3}, {1, 0}}},
          solid(Rectangle{{-1.5, 1.2}, {-1.2, 1.5}}, "post"),
          {"Linse", Role::interface, Polygon{diamond(0.5)}},
          {"layer", Role::interface, Rectangle{{1.5, 0.5}, {2.25, 1}}}};
}

Mesh layered_mesh() {
  return make_mesh({{-2, -2}, {2, 2}, {4, 4}, {true, false}}, sample_layers());
}

std::string bytes_of(const std::filesystem::path& file) {
  std::ostringstream bytes;
  bytes << std::ifstream(file, std::ios::binary).rdbuf();
  return bytes.str();
}

std::string refusal_of_file(const std::filesystem::path& file) {
  return error_from([&] { read_mesh(file); });
}

std::ptrdiff_t files_in(const ScratchDir& dir) {
  return std::distance(std::filesystem::directory_iterator(dir.path()), {});
}

/// Makes writes fail as on a full disk.
class FileSizeLimit {
public:
  explicit FileSizeLimit(rlim_t bytes) : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit limit{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &limit);
  }
  FileSizeLimit(const FileSizeLimit&) = delete;
  FileSizeLimit& operator=(const FileSizeLimit&) = delete;
  ~FileSizeLimit() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

private:
  void (*handler_)(int);
  rlimit before_{};
};

} // namespace

BOOST_AUTO_TEST_SUITE(mesh_files)

BOOST_AUTO_TEST_CASE(a_mesh_comes_back_as_it_was) {
  const ScratchDir dir;
  std::vector<HardCase> cases = hard_cases();
  cases.push_back({"no band", unit_grid(3, 2), {}});
  cases.push_back({"no run", unit_grid(1, 1), {solid(Circle{{0.5, 0.5}, 0.2}, "")}});
  cases.push_back({"regions", centred_grid(2, 8), sample_layers()});
  for (const auto& [name, grid, shapes] : cases) {
    BOOST_TEST_CONTEXT(name) {
      const Mesh mesh = make_mesh(grid, shapes);
      write_mesh(dir.path() / "mesh.h5", mesh);
      const Mesh copy = read_mesh(dir.path() / "mesh.h5");
      BOOST_TEST(fingerprint(copy) == fingerprint(mesh));
      BOOST_TEST(copy.knows_regions());
      BOOST_TEST(region_fingerprint(copy) == region_fingerprint(mesh));
      BOOST_TEST(expect_sound(copy).area == summarize(mesh).area);
    }
  }
  BOOST_TEST(files_in(dir) == 1);
}

BOOST_AUTO_TEST_CASE(so_does_one_that_is_refined_round_a_small_body) {
  const ScratchDir dir;
  const std::vector<Shape> speck{solid(Circle{{0.49, 0.26}, 0.005})};
  const Mesh plain = make_mesh(unit_grid(4, 4), speck, 3);
  const Mesh mesh = make_mesh(unit_grid(4, 4), speck, 3, Corners::split, SmallBodies::refined);
  BOOST_TEST(mesh.cell_count() >= plain.cell_count() + 12);
  write_mesh(dir.path() / "mesh.h5", mesh);
  const Mesh copy = read_mesh(dir.path() / "mesh.h5");
  BOOST_TEST(fingerprint(copy) == fingerprint(mesh));
  BOOST_TEST(copy.region_count() == 1U);
  BOOST_TEST(summarize(copy).area == summarize(plain).area, boost::test_tools::tolerance(1e-14));
}

BOOST_AUTO_TEST_CASE(version_1_stays_readable) {
  const Mesh mesh = read_mesh(released_dir() / "mesh.h5");
  const MeshSummary summary = expect_sound(mesh);
  BOOST_TEST(summary.area == 16 - 0.065 - 0.8 * 0.799999999999, within(1e-15));
  BOOST_TEST(boundary_length(summary, "Stüfe") == 2.399999999998, within(1e-15));
  BOOST_TEST(fingerprint(mesh) == fingerprint(sample_mesh()));
}

BOOST_AUTO_TEST_CASE(a_mesh_of_version_1_claims_no_regions_even_when_written_again) {
  const ScratchDir dir;
  write_mesh(dir.path() / "copy.h5", read_mesh(released_dir() / "mesh.h5"));
  for (const auto& file : {released_dir() / "mesh.h5", dir.path() / "copy.h5"}) {
    const Mesh mesh = read_mesh(file);
    BOOST_TEST(!mesh.knows_regions());
    BOOST_TEST(mesh.shape_names().empty());
    expect_regions_of(mesh, {});
  }
}

BOOST_AUTO_TEST_CASE(version_2_stays_readable) {
  const Mesh mesh = read_mesh(released_dir() / "regions.h5");
  expect_regions_of(mesh, sample_layers());
  BOOST_TEST(mesh.region_count() == 5U);
  BOOST_TEST(mesh.shape_names()[2] == "Linse");
  BOOST_TEST(area_in_shape(mesh, 3) == 0.375);
  BOOST_TEST(fingerprint(mesh) == fingerprint(layered_mesh()));
  BOOST_TEST(region_fingerprint(mesh) == region_fingerprint(layered_mesh()));
}

BOOST_AUTO_TEST_CASE(a_changed_byte_is_refused_or_harmless) {
  const ScratchDir dir;
  const Mesh mesh = sample_mesh();
  write_mesh(dir.path() / "mesh.h5", mesh);
  const std::string bytes = bytes_of(dir.path() / "mesh.h5");
  int refused = 0;
  for (std::size_t at = 0; at < bytes.size(); at += at < 48 ? 1 : 61) {
    std::string changed = bytes;
    changed[at] = static_cast<char>(changed[at] ^ (1 << (at % 8)));
    const auto file = dir.write(fmt::format("{}.h5", at), changed);
    const std::string message =
        error_from([&] { BOOST_TEST(fingerprint(read_mesh(file)) == fingerprint(mesh)); });
    if (!message.empty()) {
      expect_words(message, "damaged");
      ++refused;
    }
  }
  BOOST_TEST(refused > 200);
  for (std::size_t length = 0; length < bytes.size(); length += 997) {
    expect_words(refusal_of_file(dir.write("short.h5", bytes.substr(0, length))), "damaged");
  }
}

BOOST_AUTO_TEST_CASE(other_files_are_refused_for_what_they_are) {
  const ScratchDir dir;
  const auto file = dir.path() / "other.h5";
  expect_words(refusal_of_file(file), "No such file");
  expect_words(refusal_of_file(dir.path()), "Is a directory");
  expect_words(refusal_of_file(dir.write("text.h5", "0 0\n1 0\n")), "not a Kerf mesh file");
  storage::Hdf5Writer(file, {"kerf-mesh", "", 3}).commit();
  expect_words(refusal_of_file(file), "has version 3, and this Kerf reads up to version 2");
  storage::Hdf5Writer(file, {"kerf-checkpoint", "", 1}).commit();
  expect_words(refusal_of_file(file), "its format is kerf-checkpoint");
  storage::Hdf5Writer(file, {"kerf-mesh", "", 1}).commit();
  expect_words(refusal_of_file(file), "cannot read grid/lower");
}

BOOST_AUTO_TEST_CASE(a_failed_write_leaves_the_older_file) {
  const ScratchDir dir;
  const Mesh mesh = sample_mesh();
  const auto file = dir.write("mesh.h5", "older");
  for (const rlim_t room : {0U, 3000U, 15000U}) {
    const std::string messages = [&] {
      const FileSizeLimit limit(room);
      return error_from<RunError>([&] { write_mesh(file, mesh); }) + " and " +
             error_from<RunError>(
                 [&] { storage::write_atomically(file, std::string(20000, 'x')); });
    }();
    BOOST_TEST(messages ==
               fmt::format("cannot write {0}: File too large and cannot write {0}: File too large",
                           file.string()));
    BOOST_TEST(bytes_of(file) == "older");
    BOOST_TEST(files_in(dir) == 1);
  }
  expect_words(error_from<RunError>([&] { write_mesh(dir.path() / "none/mesh.h5", mesh); }),
               "No such file");
  expect_words(error_from<RunError>([&] { write_mesh(dir.path(), mesh); }), "not a regular file");
  write_mesh(file, mesh);
  BOOST_TEST(read_mesh(file).cell_count() == mesh.cell_count());
}

BOOST_AUTO_TEST_CASE(a_link_is_written_through) {
  const ScratchDir dir;
  const auto file = dir.write("real", "older");
  std::filesystem::create_symlink("real", dir.path() / "link");
  storage::write_atomically(dir.path() / "link", "newer");
  BOOST_TEST(bytes_of(file) == "newer");
}

BOOST_AUTO_TEST_CASE(rows_are_written_and_read_in_ranges) {
  const ScratchDir dir;
  const storage::FileFormat format{"table", "table", 1};
  storage::Hdf5Writer writer(dir.path() / "table.h5", format);
  writer.create<double>("a/b", {3, 2});
  writer.write_rows<double>("a/b", 1, std::vector<double>{3, 4, 5, 6});
  writer.write_rows<double>("a/b", 0, std::vector<double>{1, 2});
  writer.set_number("time", 0.1);
  writer.commit();

  const storage::Hdf5Reader reader(dir.path() / "table.h5", format);
  std::vector<double> rows(4);
  reader.read_rows<double>("a/b", 0, rows);
  BOOST_TEST(rows == (std::vector<double>{1, 2, 3, 4}));
  BOOST_TEST(reader.number<double>("time") == 0.1);
  expect_words(error_from([&] { reader.read_rows<double>("a/b", 2, rows); }),
               "a/b has the wrong size");
}

BOOST_AUTO_TEST_SUITE_END()

} // namespace kerf::test
