#include "media/apertures.hpp"
#include "media/plane_wave.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

/// What keeps a plane wave from running along the duct beyond an aperture.
std::optional<std::string> fault_of_duct(const Mesh& mesh, const Media& media,
                                         const Aperture& aperture, const PlaneWave& wave) {
  const Face& first = aperture.faces.front();
  const auto medium = media.of(first.inner);
  for (const Face& face : aperture.faces) {
    if (face.boundary != first.boundary) {
      return fmt::format("its opening goes on from '{}' to '{}', so it is no duct",
                         mesh.name(*first.boundary), mesh.name(*face.boundary));
    }
    if (!media.of(face.inner)->variables.to_working.isApprox(medium->variables.to_working, 1e-3)) {
      return fmt::format("the medium changes across it, near ({:.6g}, {:.6g})", face.midpoint().x,
                         face.midpoint().y);
    }
  }
  const Column state = medium->variables.to_working * wave.shape;
  for (const ApertureEnd& end : ends_of(mesh, media, aperture)) {
    const FaceFlux flux = medium->flux(end.straightened(), gauss_rule(1));
    if (media.conditions()[*end.wall.boundary].yielding ||
        (flux.from_own() * state).norm() > 1e-6 * symmetric_norm(flux.in.matrix) * state.norm()) {
      return fmt::format("none runs along '{}', which borders it. Let that wall end before the "
                         "side, or give incident.field",
                         mesh.name(*end.wall.boundary));
    }
  }
  return std::nullopt;
}

} // namespace

std::size_t driven_port(const Problem& problem) {
  const auto found = std::ranges::find(problem.ports, problem.port_wave.value().port, &Port::name);
  if (found == problem.ports.end()) {
    throw ProblemError(ProblemError::Part::incident,
                       fmt::format("there is no port '{}'", problem.port_wave->port));
  }
  return found - problem.ports.begin();
}

Problem with_port_wave(const Mesh& mesh, Problem problem) {
  if (!problem.port_wave) {
    return problem;
  }
  const std::size_t port = driven_port(problem);
  problem.incident = {};
  const Media media(mesh, problem);
  const Aperture aperture = apertures_of_ports(mesh, media, problem.ports)[port];
  const Face& face = aperture.faces.front();
  const PlaneWave wave(problem.equation, *media.of(face.inner)->constants(), -face.normal());
  if (const auto fault = fault_of_duct(mesh, media, aperture, wave)) {
    throw ProblemError(ProblemError::Part::port,
                       fmt::format("the port '{}' cannot send a plane wave, as {}",
                                   problem.port_wave->port, *fault),
                       port);
  }
  problem.incident = wave.field(face.midpoint(), problem.port_wave->signal);
  return problem;
}

} // namespace kerf
