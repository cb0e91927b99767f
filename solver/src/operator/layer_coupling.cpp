#include "operator/layer_coupling.hpp"

#include "operator/layer_waves.hpp"
#include "stabilize/voices.hpp"

#include <algorithm>

namespace kerf {

LayerCoupling::LayerCoupling(const Discretization& discretization, const LayerSeats& seats,
                             LanePool& pool, std::vector<Input>& inputs)
    : discretization_(discretization), seats_(seats), cells_(seats.layers.cells), pool_(pool),
      inputs_(inputs), rule_(gauss_rule(discretization.scheme.degree + 1)) {
  for (std::size_t index = 0; index < inputs.size(); ++index) {
    if (const auto* side = std::get_if<BoundaryId>(&inputs[index].origin);
        side && discretization.has_layer(*side)) {
      first_inputs_.try_emplace({inputs[index].cell, inputs[index].side}, index);
    }
  }
}

std::optional<std::size_t> LayerCoupling::box_side(std::size_t cell) const {
  return cells_[cell].ports[cells_[cell].seat.side ^ 1].box_side;
}

bool LayerCoupling::is_heard(std::size_t cell) const {
  return box_side(cell) && first_inputs_.contains({cells_[cell].source, *box_side(cell)});
}

Matrix LayerCoupling::modes_on(const Face& face) const {
  return legendre_values(rule_, face.scaled_normal.x < 0 || face.scaled_normal.y > 0);
}

Matrix LayerCoupling::weights(std::size_t cell, const LayerBatches& batches) const {
  const std::size_t side = cells_[cell].seat.side;
  const auto medium = discretization_.media.of(cells_[cell].source);
  const ConstantSystem& system = *medium->constants();
  const Matrix outwards = rows_of_state(batches.kind, system, side);
  const Matrix inwards = seats_.layers.in_box(cell)
                             ? rows_of_state(batches.kind, system, side ^ 1)
                             : state_of_rows(batches.kind, system, side ^ 1).transpose();
  Matrix both(2, batches.mixes[side / 2].size());
  for (Eigen::Index k = 0; const auto [row, component] : batches.mixes[side / 2]) {
    both.col(k++) = Eigen::Vector2d(outwards(row, component), inwards(row, component));
  }
  return both;
}

LaneTables::At LayerCoupling::first_input(const Face& face, std::size_t side) {
  const auto [known, is_new] = first_inputs_.try_emplace({face.inner, side}, inputs_.size());
  for (Eigen::Index k = 0; is_new && k < rule_.points.size(); ++k) {
    inputs_.push_back({face.from.rounded + rule_.points(k) * (face.to - face.from), *face.boundary,
                       face.inner, side});
  }
  return narrow_place(known->second);
}

std::optional<LayerBatches::Contact>
LayerCoupling::contact(std::size_t batch, LayerBatches& batches, std::vector<BoxCells>& speakers) {
  LayerBatches::Contact contact;
  std::array<Matrix, block_width> to_points;
  std::array<Matrix, block_width> to_modes;
  std::array<Matrix, block_width> mixing;
  std::array<std::array<Matrix, block_width>, 2> traces; // by voice
  std::array<BoxCells, 2> owners;
  for (std::size_t lane = 0; lane < block_width; ++lane) {
    const std::optional<std::size_t> cell = seats_.batches[batch][lane];
    if (!cell || !box_side(*cell) || (!seats_.is_own(*cell) && !is_heard(*cell))) {
      continue;
    }
    const Face face = discretization_.mesh.faces(cells_[*cell].source)[*box_side(*cell)];
    contact.port = cells_[*cell].seat.side ^ 1;
    contact.faces.inputs[lane] = first_input(face, *box_side(*cell));
    mixing[lane] = weights(*cell, batches);
    to_points[lane] = modes_on(face);
    to_modes[lane] = to_points[lane].transpose() * rule_.weights.asDiagonal();
    for (std::size_t k = 0;
         const Voice& voice : seats_.is_own(*cell)
                                  ? voices(discretization_.space, discretization_.hosts, face.inner)
                                  : std::vector<Voice>()) {
      traces[k][lane] = voice.weight * to_modes[lane] * voice.trace(face, rule_);
      owners[k++][lane] = voice.owner;
    }
  }
  if (std::ranges::max(to_points, {}, &Matrix::size).size() == 0) {
    return std::nullopt;
  }
  contact.to_points = pool_.add(Pattern::full, to_points);
  contact.faces.to_modes = pool_.add(Pattern::full, to_modes);
  contact.faces.weights = pool_.add(Pattern::full, mixing);
  contact.voices.begin = narrow_place(batches.voices.size());
  for (std::size_t k = 0; k < traces.size(); ++k) {
    if (std::ranges::max(traces[k], {}, &Matrix::size).size() > 0) {
      batches.voices.push_back({.trace = pool_.add(Pattern::full, traces[k])});
      speakers.push_back(owners[k]);
    }
  }
  contact.voices.end = narrow_place(batches.voices.size());
  return contact;
}

LayerBatches::Inlet LayerCoupling::inlet(const CellsOfBatch& cells, const LayerBatches& batches) {
  LayerBatches::Inlet inlet;
  std::array<Matrix, block_width> mixing;
  std::array<Matrix, block_width> to_modes;
  for (std::size_t lane = 0; lane < block_width; ++lane) {
    if (cells[lane]) {
      const std::vector<Face> faces = discretization_.mesh.faces(cells_[*cells[lane]].source);
      const auto face = std::ranges::find(faces, std::optional<CellId>(), &Face::outer);
      mixing[lane] = weights(*cells[lane], batches);
      inlet.side = cells_[*cells[lane]].seat.side;
      inlet.faces.inputs[lane] = first_input(*face, face - faces.begin());
      to_modes[lane] = modes_on(*face).transpose() * rule_.weights.asDiagonal();
    }
  }
  inlet.faces.to_modes = pool_.add(Pattern::full, to_modes);
  inlet.faces.weights = pool_.add(Pattern::full, mixing);
  return inlet;
}

} // namespace kerf
