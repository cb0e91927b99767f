#include "media/matter.hpp"

#include <cmath>
#include <numbers>

namespace kerf {

Field plane_wave(const Problem& problem, double degrees, std::function<double(double)> signal) {
  const auto refuse = [](const std::string& cause) {
    throw ProblemError(ProblemError::Part::incident, cause);
  };
  const Matter outside(problem, std::nullopt);
  const auto system = outside.is_graded() ? std::nullopt : outside.system({});
  if (!system) {
    refuse("a plane wave needs a uniform medium outside the materials; give the incident field");
  }
  if (!signal || !std::isfinite(degrees)) {
    refuse("a plane wave needs a signal and a finite direction");
  }
  const double angle = degrees * std::numbers::pi / 180;
  const Vector way{std::cos(angle), std::sin(angle)};
  const Spectrum waves = system->waves(way);
  const Eigen::Index fastest = waves.values.size() - 1;
  if (fastest < 0 || waves.values(fastest) <= 0) {
    refuse("no wave of this equation runs in that direction");
  }
  const Matrix& to_user = system->variables.from_working;
  Column shape = to_user * waves.vectors.col(fastest);
  const double first =
      std::holds_alternative<Elastic>(problem.equation) ? dot({shape(0), shape(1)}, way) : shape(0);
  if (std::abs(first) < 1e-9 * to_user.row(0).norm()) {
    refuse("the fastest wave in that direction leaves the first unknown at rest; give the incident "
           "field");
  }
  shape /= first;
  return [shape, slowness = 1 / waves.values(fastest) * way,
          signal = std::move(signal)](Point point, double time, std::span<double> values) {
    Eigen::Map<Column>(values.data(), shape.size()) =
        signal(time - dot(slowness, point - Point{})) * shape;
  };
}

} // namespace kerf
