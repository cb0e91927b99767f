// The tables [ports] and [patches].

#include "file/case_tables.hpp"

#include <kerf/geometry/detail/cut.hpp>

#include <algorithm>

namespace kerf {

std::vector<Port> read_ports(const Entry& root) {
  const auto table = root.find("ports");
  const auto output = root.find("output");
  const auto sections = output ? output->find("sections") : std::nullopt;
  std::vector<Port> ports;
  for (const Entry& entry : table ? table->members() : std::vector<Entry>()) {
    if (sections && sections->find(entry.name())) {
      entry.refuse("a section has that name too, and both have a power; rename one");
    }
    ports.push_back({entry.name(), entry.point()});
  }
  return ports;
}

std::vector<WallPatch> read_patches(const Entry& root) {
  const auto table = root.find("patches");
  std::vector<WallPatch> patches;
  for (const Entry& entry : table ? table->members() : std::vector<Entry>()) {
    if (entry.name() == "default") {
      entry.refuse("'default' stands for all other boundaries; choose another name");
    }
    WallPatch& patch = patches.emplace_back(WallPatch{entry.name(), {}});
    std::ranges::transform(entry.items("the points at its ends, [[x, y], [x, y]]"),
                           std::back_inserter(patch.points), &Entry::point);
  }
  return patches;
}

void refuse_patch(const Entry& root, std::span<const WallPatch> patches, const PatchError& error) {
  root.at("patches").at(patches[error.position()].name).refuse(error.what());
}

Mesh with_missing_patches(const Case& input, const Mesh& mesh) {
  const Entry root = input.source->root();
  std::vector<WallPatch> patches = read_patches(root);
  const auto has = [](std::span<const std::string> names, const WallPatch& patch) {
    return std::ranges::count(names, patch.name) > 0;
  };
  std::erase_if(patches, [&](const WallPatch& patch) {
    return has(mesh.boundary_names().subspan(detail::box_names.size()), patch) &&
           !has(mesh.shape_names(), patch);
  });
  try {
    return with_patches(mesh, patches);
  } catch (const PatchError& error) {
    refuse_patch(root, patches, error);
  }
}

} // namespace kerf
