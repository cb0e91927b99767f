#include "operator/shore.hpp"

#include <algorithm>

namespace kerf {
namespace {

class ShoreBuilder {
public:
  ShoreBuilder(const Discretization& discretization, LayerCells& layers)
      : discretization_(discretization), layers_(layers), cells_(layers.cells) {}

  /// Joins the first cell of a strip to its cell of the box, if that is shore.
  bool join(std::size_t strip) {
    const LayerCell first = cells_[strip];
    const std::size_t side = first.seat.side;
    const std::optional<std::size_t> box_side = first.ports[side ^ 1].box_side;
    if (!box_side || layers_.anchors[strip] != first.source || !is_shore(first.source)) {
      return false;
    }
    const std::vector<Face> faces = discretization_.mesh.faces(first.source);
    const Face inward = std::ranges::min(faces, {}, [&](const Face& face) {
      return dot(face.scaled_normal, faces[*box_side].scaled_normal);
    });
    std::array<LayerCell::Port, box_sides> ports;
    ports[side] = {strip};
    ports[side ^ 1] = {append(*inward.outer, {side, first.seat.along, -2})};
    for (const std::size_t along : {side ^ 2, side ^ 3}) {
      ports[along] = {before(*first.ports[along].neighbour)};
    }
    const std::size_t shore = before(strip);
    cells_[shore].ports = ports;
    cells_[strip].ports[side ^ 1] = {shore};
    return true;
  }

private:
  [[nodiscard]] bool is_plain(CellId cell) const {
    return !discretization_.space.piece_position(cell) && !discretization_.hosts.slowed(cell);
  }

  [[nodiscard]] bool is_shore(CellId cell) const {
    if (!is_plain(cell) || discretization_.collar.contains(cell) ||
        std::ranges::count(discretization_.source_cells, cell) > 0) {
      return false;
    }
    const std::vector<Face> faces = discretization_.mesh.faces(cell);
    const auto is_ordinary = [&](const Face& face) { return face.outer && is_plain(*face.outer); };
    return faces.size() == box_sides && std::ranges::count_if(faces, is_ordinary) == box_sides - 1;
  }

  std::size_t append(CellId cell, const LayerCell::Seat& seat) {
    const Vector spacing = discretization_.mesh.spacing();
    cells_.push_back({.source = cell, .size = {spacing.x, spacing.y}, .seat = seat});
    return cells_.size() - 1;
  }

  /// The cell of the box from which a strip starts.
  std::size_t before(std::size_t strip) {
    const auto [known, is_new] = before_.try_emplace(strip, cells_.size());
    if (is_new) {
      append(cells_[strip].source, {cells_[strip].seat.side, cells_[strip].seat.along, -1});
    }
    return known->second;
  }

  const Discretization& discretization_;
  const LayerCells& layers_;
  std::vector<LayerCell>& cells_;
  std::map<std::size_t, std::size_t> before_;
};

} // namespace

std::vector<CellId> add_shore(const Discretization& discretization, LayerCells& layers) {
  ShoreBuilder builder(discretization, layers);
  std::vector<CellId> shore;
  for (std::size_t cell = 0; cell < layers.anchors.size(); ++cell) {
    if (builder.join(cell)) {
      shore.push_back(layers.anchors[cell]);
    }
  }
  return shore;
}

} // namespace kerf
