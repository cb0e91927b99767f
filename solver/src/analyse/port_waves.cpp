#include "analyse/port_waves.hpp"

#include "media/plane_wave.hpp"

namespace kerf {

PortWaves::PortWaves(const Discretization& discretization) {
  const Problem& problem = discretization.problem;
  std::vector<Eigen::Index> ports; // by wave
  for (Eigen::Index port = 0; const Aperture& aperture : discretization.ports) {
    for (const Face& face : aperture.faces) {
      if (face.from.rounded != face.to.rounded) {
        add_crossing_waves(discretization, face.inner, face.from.rounded, face.to.rounded, waves_);
      }
    }
    ports.resize(waves_.size(), port++);
  }
  flows_.setZero(std::ssize(waves_), std::ssize(discretization.ports));
  for (Eigen::Index k = 0; k < flows_.rows(); ++k) {
    flows_(k, ports[k]) = waves_[k].flow;
  }
  if (!problem.port_wave) {
    return;
  }
  const std::size_t driven = driven_port(problem);
  const Face& face = discretization.ports[driven].faces.front();
  const auto medium = discretization.media.of(face.inner);
  const auto working_shape = [&](Vector way) -> Column {
    return medium->variables.to_working *
           PlaneWave(problem.equation, *medium->constants(), way).shape;
  };
  const Column entering = working_shape(-face.normal());
  const Column leaving = working_shape(face.normal());
  to_reflected_.setZero(flows_.rows());
  double of_leaving = 0;
  for (Eigen::Index k = 0; k < flows_.rows(); ++k) {
    const double flow = flows_(k, static_cast<Eigen::Index>(driven));
    incident_power_ -= flow * std::pow(waves_[k].shape.dot(entering), 2) / 4;
    to_reflected_(k) = flow * waves_[k].shape.dot(leaving);
    of_leaving += to_reflected_(k) * waves_[k].shape.dot(leaving);
  }
  to_reflected_ /= of_leaving;
}

void PortWaves::answer(const Eigen::MatrixXcd& amplitudes, const Eigen::VectorXcd& incident,
                       Answers& answers) const {
  answers.port_power = amplitudes.cwiseAbs2().transpose() * flows_ / 4;
  if (to_reflected_.size() == 0) {
    return;
  }
  const Matrix shares =
      (incident_power_ * incident.cwiseAbs2()).cwiseInverse().asDiagonal() * answers.port_power;
  // Where nothing arrives, rounding may leave a power of either sign.
  answers.transmission_loss = -10 * shares.array().abs().max(1e-30).log10();
  answers.absorption = 1 - shares.rowwise().sum().array();
  answers.reflection = amplitudes.transpose()
                           .lazyProduct(to_reflected_.cast<std::complex<double>>())
                           .cwiseQuotient(incident);
}

} // namespace kerf
