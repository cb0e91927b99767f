#include <kerf/mesh/wall_patch.hpp>

#include "rename_faces.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

/// Along the boundary, with the domain on the left.
struct BoundaryPath {
  std::vector<std::pair<FaceAt, RenamedPart>> parts;
  double length = 0;
};

/// Nothing if the two lie on different loops of the boundary.
std::optional<BoundaryPath> path_between(const BoundaryWalk& walk, BoundaryPlace from,
                                         BoundaryPlace to) {
  BoundaryPath path;
  FaceAt at = from.face;
  for (bool has_left = false;; has_left = true, at = walk.next(at)) {
    const double begin = has_left ? 0 : from.share;
    const bool arrives = at == to.face && to.share >= begin;
    if (has_left && at == from.face && !arrives) {
      return std::nullopt;
    }
    if (const double end = arrives ? to.share : 1; end > begin) {
      path.parts.push_back({at, {begin, end, {}}});
      path.length += (end - begin) * walk.face(at).length;
    }
    if (arrives) {
      return path;
    }
  }
}

BoundaryPath shorter_path(const Mesh& mesh, Point from, Point to) {
  if (!std::isfinite(norm(to - from))) {
    throw InputError("its points must be finite");
  }
  const auto start = nearest_on_boundary(mesh, from);
  const auto end = nearest_on_boundary(mesh, to);
  if (!start || !end) {
    throw InputError("the mesh has no wall and no side for it to lie on");
  }
  const BoundaryWalk walk(mesh);
  const std::string points = fmt::format("({}, {}) and ({}, {})", from.x, from.y, to.x, to.y);
  const auto forwards = path_between(walk, *start, *end);
  const auto backwards = path_between(walk, *end, *start);
  if (!forwards || !backwards) {
    throw InputError(fmt::format("the walls nearest to {} are '{}' and '{}', which do not meet",
                                 points, mesh.name(*walk.face(start->face).boundary),
                                 mesh.name(*walk.face(end->face).boundary)));
  }
  const auto [shorter, longer] = std::minmax(forwards->length, backwards->length);
  if (shorter == 0) {
    throw InputError(fmt::format("{} are nearest to the same point of the boundary", points));
  }
  if (shorter > 0.98 * longer) {
    throw InputError(fmt::format(
        "both ways round between {} are about as long; add a point between the two", points));
  }
  return forwards->length == shorter ? *forwards : *backwards;
}

void add_path(const BoundaryPath& path, std::span<const std::string> names, RenamedFaces& renamed) {
  for (auto [at, part] : path.parts) {
    part.boundary = BoundaryId(names.size() - 1);
    std::vector<RenamedPart>& parts = renamed[at];
    for (const RenamedPart& other : parts) {
      if (other.begin < part.end && part.begin < other.end) {
        throw InputError(fmt::format("it overlaps '{}'", names[other.boundary.value()]));
      }
    }
    parts.insert(std::ranges::upper_bound(parts, part.begin, {}, &RenamedPart::begin), part);
  }
}

} // namespace

Mesh with_patches(const Mesh& mesh, std::span<const WallPatch> patches) {
  std::vector<std::string> names(mesh.boundary_names().begin(), mesh.boundary_names().end());
  RenamedFaces renamed;
  for (std::size_t position = 0; position < patches.size(); ++position) {
    const auto& [name, points] = patches[position];
    try {
      if (std::ranges::count(names, name) > 0) {
        throw InputError("a side, a shape or another patch has that name");
      }
      if (points.size() < 2) {
        throw InputError("it needs two points or more");
      }
      names.push_back(name);
      for (std::size_t k = 1; k < points.size(); ++k) {
        add_path(shorter_path(mesh, points[k - 1], points[k]), names, renamed);
      }
    } catch (const InputError& error) {
      throw PatchError(position, fmt::format("patch \"{}\": {}", name, error.what()));
    }
  }
  return patches.empty() ? mesh : rename_faces(mesh, std::move(names), renamed);
}

} // namespace kerf
