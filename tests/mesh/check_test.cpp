#include "expect.hpp"

#include <kerf/mesh/detail/mesh_data.hpp>

#include <algorithm>

namespace kerf::test {
namespace {

/// A sound mesh with one fault put in must fail its check, and get another fingerprint.
void expect_fault(std::string_view words, const std::function<void(MeshData&)>& spoil) {
  const Mesh sound = make_mesh(unit_grid(4, 4), {solid(HalfPlane{{0, 0.1}, 20})});
  MeshData data = sound.data();
  spoil(data);
  const Mesh spoilt(std::make_shared<const MeshData>(std::move(data)));
  std::string faults;
  for (const std::string& fault : check_mesh(spoilt)) {
    faults += fault + '\n';
  }
  expect_words(faults, words);
  BOOST_TEST(fingerprint(spoilt) != fingerprint(sound));
}

PieceFace& first_inner_face(MeshData& data) {
  return *std::ranges::find(data.faces, false, &PieceFace::on_boundary);
}

/// Regions: 0 in no interface, 1 in the slope, 2 in the slope and the disc.
void expect_region_fault(std::string_view words, const std::function<void(RegionTable&)>& spoil) {
  const Mesh sound =
      make_mesh(unit_grid(4, 4), {{"slope", Role::interface, HalfPlane{{0, 0.5}, 20}},
                                  {"disc", Role::interface, Circle{{0.6, 0.2}, 0.1}}});
  MeshData data = sound.data();
  spoil(data.regions);
  const Mesh spoilt(std::make_shared<const MeshData>(std::move(data)));
  const std::vector<std::string> faults = check_mesh(spoilt);
  BOOST_REQUIRE(!faults.empty());
  expect_words(faults.front(), words);
  BOOST_TEST(region_fingerprint(spoilt) != region_fingerprint(sound));
}

} // namespace

BOOST_AUTO_TEST_CASE(the_check_finds_faults_in_regions) {
  expect_region_fault("do not divide", [](RegionTable& table) { table.ranges.clear(); });
  expect_region_fault("do not divide",
                      [](RegionTable& table) { table.ranges.back().first = CellId(99); });
  expect_region_fault("do not divide",
                      [](RegionTable& table) { table.ranges[2].first = table.ranges[1].first; });
  expect_region_fault("region 3, which does not exist",
                      [](RegionTable& table) { table.ranges[1].region = RegionId(3); });
  expect_region_fault("two ranges",
                      [](RegionTable& table) { table.ranges[1].region = table.ranges[0].region; });
  expect_region_fault("shapes of region 2", [](RegionTable& table) { table.shapes[2] = {1, 0}; });
  expect_region_fault("shapes of region 2", [](RegionTable& table) { table.shapes[2] = {0, 2}; });
  expect_region_fault("region 3 has no cells",
                      [](RegionTable& table) { table.shapes.push_back({1}); });
  expect_region_fault("the same shapes", [](RegionTable& table) { table.shapes[2] = {0}; });
  expect_region_fault("across an interface", [](RegionTable& table) {
    table.shapes = {{}};
    table.ranges = {RegionRange()};
  });
}

BOOST_AUTO_TEST_CASE(the_check_finds_each_kind_of_fault) {
  expect_fault("area and its fraction",
               [](MeshData& data) { data.pieces[0].fraction *= 1 + 1e-12; });
  expect_fault("not that of its polygon", [](MeshData& data) { data.pieces[0].area *= 1 + 1e-12; });
  expect_fault("more than full", [](MeshData& data) { data.pieces[0].fraction = 1.001; });
  expect_fault("centroid is outside", [](MeshData& data) { data.pieces[0].centroid.x += 0.25; });
  expect_fault("do not sum to zero",
               [](MeshData& data) { data.faces[0].scaled_normal.x += 1e-13; });
  expect_fault("normal and length disagree", [](MeshData& data) { data.faces[0].length *= 2; });
  expect_fault("different places",
               [](MeshData& data) { first_inner_face(data).from.residual.x += 1e-25; });
  expect_fault("not mutual", [](MeshData& data) { first_inner_face(data).beyond = 12; });
  expect_fault("no twin", [](MeshData& data) { first_inner_face(data).twin_side = 99; });
  expect_fault("nothing beyond it", [](MeshData& data) { --data.runs.back().end; });
}

} // namespace kerf::test
