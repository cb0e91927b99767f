#include "analyse/entering_waves.hpp"

namespace kerf {

EnteringWaves::EnteringWaves(const Share& share)
    : share_(share), layers_(share.discretization),
      incident_{share.discretization.problem.incident, ProblemError::Part::incident,
                "the incident wave"},
      samples_(share.discretization.components(), 0) {
  for (std::size_t cell = 0; cell < layers_.cells.size(); ++cell) {
    const LayerCell& outside = layers_.cells[cell];
    if (const auto side = outside.ports[outside.seat.side ^ 1].box_side) {
      const Face face = share.discretization.mesh.faces(outside.source)[*side];
      beside_.emplace(outside.source, Contact{face, cell});
    }
  }
}

void EnteringWaves::add(const CrossingWave& wave, bool with_incident, Channels& channels) {
  const auto offset = [&](const Face& face) { return wave.point - face.midpoint(); };
  const auto beyond = [&](const auto& entry) { // how far the point is from lying on the face
    const Face& face = entry.second.face;
    return std::abs(dot(face.normal(), offset(face))) +
           std::max(0.0, norm(offset(face)) - face.length / 2);
  };
  const auto [first, last] = beside_.equal_range(wave.cell);
  const auto& nearest = std::ranges::min_element(first, last, {}, beyond)->second;
  const Face& face = nearest.face;
  const std::size_t cell = nearest.layer_cell;

  const Vector along = 1 / face.length * offset(face);
  const Vector in_square{std::clamp(0.5 + along.x, 0.0, 1.0), std::clamp(0.5 + along.y, 0.0, 1.0)};
  const Vector normal = face.normal();
  const Vector on_side{normal.x != 0 ? (normal.x > 0 ? 0 : 1) : in_square.x,
                       normal.y != 0 ? (normal.y > 0 ? 0 : 1) : in_square.y};
  const Discretization& discretization = share_.discretization;
  const Modes values = Basis::of_rectangle(discretization.scheme.degree, {1, 1}).values(on_side);
  const bool is_own = share_.layout.own().contains(layers_.anchors[cell]);
  const Matrix to_working = discretization.media.of(wave.cell)->variables.to_working;
  if (incident_.field && with_incident && discretization.reach.holds(wave.point)) {
    points_.push_back(wave.point);
    parts_.push_back({channels.size(), (is_own ? 1 : 0) * to_working.transpose() * wave.shape});
  }
  channels.add(is_own, values * wave.shape.transpose(),
               [&](std::size_t plane) { return share_.layers->value(cell, plane); });
}

// Every rank samples all points, so that all throw alike.
void EnteringWaves::add_incident(double time, double* values) {
  if (!points_.empty()) {
    incident_.evaluate(points_, time, samples_);
  }
  for (Eigen::Index point = 0; const auto& [channel, weights] : parts_) {
    values[channel] += weights.dot(samples_.col(point++));
  }
}

} // namespace kerf
