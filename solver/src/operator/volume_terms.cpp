#include "operator/volume_terms.hpp"

namespace kerf {

VolumeIntegrals::VolumeIntegrals(const Space& space, const Medium& medium,
                                 std::span<const Voice> voices, std::span<const Face> faces,
                                 std::span<const FaceFlux> fluxes, const LineRule& face_rule) {
  const CellId cell = voices.front().owner;
  const CellRule rule = space.rule(cell);
  const Transport transport = medium.transport(voices.front().axes, rule);
  weights_ = space.mesh().area(cell) * rule.weights;
  for (const Voice& voice : voices) {
    values_.push_back(voice.values(rule.points));
  }
  for (const auto& [components, directions] : transport.terms) {
    Term& term = terms_.emplace_back(Term{components, {}});
    for (const Voice& voice : voices) {
      term.slopes.push_back(voice.slopes(rule.points, directions));
    }
  }
  if (!transport.divergence) {
    return;
  }
  divergence_weights_ = weights_.cwiseProduct(*transport.divergence);
  divergence_weights_ += (medium.net_outflow(faces) - divergence_weights_.sum()) * rule.weights;
  outflows_.assign(voices.size(), Column::Zero(space.modes()));
  for (std::size_t side = 0; side < faces.size(); ++side) {
    const Column rates = fluxes[side].out.weights - fluxes[side].in.weights;
    for (std::size_t voice = 0; voice < voices.size(); ++voice) {
      outflows_[voice] += voices[voice].trace(faces[side], face_rule).transpose() * rates;
    }
  }
}

Matrix VolumeIntegrals::transport(const Term& term, std::size_t test, std::size_t trial) const {
  return values_[test].transpose() * weights_.asDiagonal() * term.slopes[trial];
}

Matrix VolumeIntegrals::conservative_transport(const Term& term, std::size_t voice) const {
  if (!spreads()) {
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
