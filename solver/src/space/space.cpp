#include "space/space.hpp"

#include "numerics/moment_fit.hpp"

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

std::vector<Tile> tiles_in(const CellAxes& axes, std::span<const Triangle> triangles) {
  std::vector<Tile> tiles;
  double total = 0;
  for (const auto& [a, b, c] : triangles) {
    tiles.push_back(
        {{axes.local(a), axes.local(b), axes.local(c)}, std::abs(triangle_area(a, b, c))});
    total += tiles.back().share;
  }
  for (Tile& tile : tiles) { // a cell thinner than 32 digits has only degenerate triangles
    tile.share = total > 0 ? tile.share / total : 1 / static_cast<double>(tiles.size());
  }
  return tiles;
}

Vector principal_axis(std::span<const Tile> tiles) {
  Vector mean;
  for (const auto& [corners, share] : tiles) {
    mean = mean + share / 3 * (corners[0] + corners[1] + corners[2]);
  }
  Vector doubled_angle;
  for (const auto& [corners, share] : tiles) {
    for (std::size_t side = 0; side < 3; ++side) { // mid-side points integrate quadratics
      const auto [x, y] = 0.5 * (corners[side] + corners[(side + 1) % 3]) - mean;
      doubled_angle = doubled_angle + share * Vector{x * x - y * y, 2 * x * y};
    }
  }
  const double angle = std::atan2(doubled_angle.y, doubled_angle.x) / 2;
  return {std::cos(angle), std::sin(angle)};
}

Vector nearest_point(std::span<const Tile> tiles, Vector point) {
  Vector nearest = tiles.front().corners[0];
  for (const auto& [corners, share] : tiles) {
    bool inside = true;
    for (std::size_t side = 0; side < 3; ++side) {
      const Vector edge = corners[(side + 1) % 3] - corners[side];
      const Vector offset = point - corners[side];
      inside = inside && cross(edge, offset) > 0;
      const Vector foot =
          corners[side] + std::clamp(dot(offset, edge) / dot(edge, edge), 0.0, 1.0) * edge;
      if (dot(foot - point, foot - point) < dot(nearest - point, nearest - point)) {
        nearest = foot;
      }
    }
    if (inside) {
      return point;
    }
  }
  return nearest;
}

} // namespace

Space::Space(const Mesh& mesh, int degree, const Threads& threads)
    : mesh_(mesh), degree_(degree), line_(gauss_rule(degree == 0 ? 1 : degree + 2)),
      whole_basis_(Basis::of_rectangle(degree, mesh.spacing())),
      whole_rule_(rectangle_rule(mesh.spacing(), line_)),
      elements_(degree == 0 ? 0 : mesh.pieces().size(), Element{{}, {}, Basis(degree)}) {
  constexpr std::size_t cells_per_chunk = 16;
  threads.for_chunks(elements_.size(), cells_per_chunk, [&](std::size_t begin, std::size_t end) {
    for (std::size_t position = begin; position < end; ++position) {
      elements_[position] = make_element(mesh.pieces()[position]);
    }
  });
}

Space::Element Space::make_element(CellId cell) const {
  const std::vector<Triangle> triangles = mesh_.triangles(cell);
  CellAxes axes{mesh_.faces(cell).front().from};
  if (triangles.empty()) {
    return {axes, {Tile{{}, 1}}, Basis(degree_)};
  }
  axes.axis = principal_axis(tiles_in(axes, triangles));
  std::vector<Tile> tiles = tiles_in(axes, triangles);
  constexpr std::size_t worth_fitting = 12;
  std::optional<CellRule> fitted =
      tiles.size() >= worth_fitting ? fitted_rule(tiles, line_) : std::nullopt;
  Basis basis(degree_, fitted ? *fitted : tile_rule(tiles, line_));
  return {axes, std::move(tiles), std::move(basis), std::move(fitted)};
}

std::optional<std::size_t> Space::piece_position(CellId cell) const {
  const auto band = mesh_.pieces();
  const auto found = std::ranges::lower_bound(band, cell);
  if (found == band.end() || *found != cell) {
    return std::nullopt;
  }
  return found - band.begin();
}

CellAxes Space::axes(CellId cell) const {
  const auto position = piece_position(cell);
  if (!position) {
    return {mesh_.faces(cell).front().from};
  }
  return degree_ == 0 ? CellAxes{{mesh_.centroid(cell), {}}} : elements_[*position].axes;
}

const Basis& Space::basis(CellId cell) const {
  const auto position = degree_ == 0 ? std::nullopt : piece_position(cell);
  return position ? elements_[*position].basis : whole_basis_;
}

CellRule Space::rule(CellId cell) const {
  const auto position = piece_position(cell);
  if (!position) {
    return whole_rule_;
  }
  if (degree_ == 0) {
    return {{Vector{}}, Column::Ones(1)};
  }
  const Element& element = elements_[*position];
  return element.fitted ? *element.fitted : tile_rule(element.tiles, line_);
}

Modes Space::values(CellId cell, Point point) const {
  if (degree_ == 0) {
    return Modes::Ones(1);
  }
  const auto position = piece_position(cell);
  if (!position) {
    return whole_basis_.values((point - mesh_.centroid(cell)) + 0.5 * mesh_.spacing());
  }
  // A rounded point can miss a sliver by many times its width, where the modes are huge.
  const auto& [axes, tiles, basis, fitted] = elements_[*position];
  return basis.values(nearest_point(tiles, axes.local({point, {}})));
}

} // namespace kerf
