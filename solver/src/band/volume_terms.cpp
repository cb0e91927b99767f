#include "band/volume_terms.hpp"

namespace kerf {
namespace {

VolumeIntegrals::Term term_along(Matrix components, std::span<const Voice> voices,
                                 const CellRule& rule, std::span<const Vector> directions) {
  VolumeIntegrals::Term term{std::move(components), {}};
  for (const Voice& voice : voices) {
    term.slopes.push_back(voice.slopes(rule.points, directions));
  }
  return term;
}

} // namespace

VolumeIntegrals::VolumeIntegrals(const Discretization& parts, std::span<const Voice> voices,
                                 std::span<const Face> faces) {
  const CellId cell = voices.front().owner;
  const CellRule rule = parts.space.rule(cell);
  weights_ = parts.mesh.area(cell) * rule.weights;
  divergence_weights_ = Column::Zero(weights_.size());
  for (const Voice& voice : voices) {
    values_.push_back(voice.values(rule.points));
  }
  if (parts.physics.flow) {
    sample_flow(parts, voices, faces, rule);
    return;
  }
  // In the cell's own axes, the steep derivative across a sliver does not swamp the one along it.
  for (const Vector local : {Vector{1, 0}, Vector{0, 1}}) {
    const Vector direction = voices.front().frame.turned_out(local);
    terms_.push_back(term_along(parts.physics.system.across(direction), voices, rule,
                                std::vector(rule.points.size(), direction)));
  }
}

void VolumeIntegrals::sample_flow(const Discretization& parts, std::span<const Voice> voices,
                                  std::span<const Face> faces, const CellRule& rule) {
  const Flow& flow = *parts.physics.flow;
  std::vector<Vector> velocities;
  for (Eigen::Index k = 0; k < weights_.size(); ++k) {
    const Point point = voices.front().frame.global(rule.points[k]);
    velocities.push_back(flow.velocity(point));
    divergence_weights_(k) = weights_(k) * flow.divergence(point);
  }
  divergence_weights_ += (flow.net_outflow(faces) - divergence_weights_.sum()) * rule.weights;
  terms_.push_back(term_along(Matrix::Ones(1, 1), voices, rule, velocities));

  outflows_.assign(voices.size(), Column::Zero(parts.space.modes()));
  for (const Face& face : faces) {
    const Column rates = flow.rates(face, parts.face_rule);
    for (std::size_t voice = 0; voice < voices.size(); ++voice) {
      outflows_[voice] += voices[voice].trace(face, parts.face_rule).transpose() * rates;
    }
  }
}

Matrix VolumeIntegrals::transport(const Term& term, std::size_t test, std::size_t trial) const {
  return values_[test].transpose() * weights_.asDiagonal() * term.slopes[trial];
}

Matrix VolumeIntegrals::conservative_transport(const Term& term, std::size_t voice) const {
  if (outflows_.empty()) {
    return transport(term, voice, voice);
  }
  const Column means = values_[voice].transpose() * weights_ / weights_.sum();
  const Column defect = outflows_[voice] - values_[voice].transpose() * divergence_weights_ -
                        term.slopes[voice].transpose() * weights_;
  return transport(term, voice, voice) + means * defect.transpose();
}

Matrix VolumeIntegrals::spreading(std::size_t test, std::size_t trial) const {
  return values_[test].transpose() * divergence_weights_.asDiagonal() * values_[trial];
}

} // namespace kerf
