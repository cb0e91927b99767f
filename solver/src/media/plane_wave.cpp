#include "media/plane_wave.hpp"

#include "media/matter.hpp"

#include <cmath>
#include <numbers>

namespace kerf {
namespace {

[[noreturn]] void refuse_plane_wave(const std::string& cause) {
  throw ProblemError(ProblemError::Part::incident, cause);
}

PlaneWave wave_outside_materials(const Problem& problem, double degrees) {
  const Matter outside(problem, std::nullopt);
  const auto system = outside.is_graded() ? std::nullopt : outside.system({});
  if (!system) {
    refuse_plane_wave(
        "a plane wave needs a uniform medium outside the materials; give the incident field");
  }
  if (!std::isfinite(degrees)) {
    refuse_plane_wave("a plane wave needs a finite direction");
  }
  const double angle = degrees * std::numbers::pi / 180;
  return {problem.equation, *system, {std::cos(angle), std::sin(angle)}};
}

} // namespace

PlaneWave::PlaneWave(const Equation& equation, const ConstantSystem& system, Vector way) {
  const Spectrum waves = system.waves(way);
  const Eigen::Index fastest = waves.values.size() - 1;
  if (fastest < 0 || waves.values(fastest) <= 0) {
    refuse_plane_wave("no wave of this equation runs in that direction");
  }
  const Matrix& to_user = system.variables.from_working;
  shape = to_user * waves.vectors.col(fastest);
  const double first =
      std::holds_alternative<Elastic>(equation) ? dot({shape(0), shape(1)}, way) : shape(0);
  if (std::abs(first) < 1e-9 * to_user.row(0).norm()) {
    refuse_plane_wave(
        "the fastest wave in that direction leaves the first unknown at rest; give the incident "
        "field");
  }
  shape /= first;
  slowness = 1 / waves.values(fastest) * way;
}

Field PlaneWave::field(Point origin, std::function<double(double)> signal) const {
  if (!signal) {
    refuse_plane_wave("a plane wave needs a signal");
  }
  return [wave = *this, origin, signal = std::move(signal)](Point point, double time,
                                                            std::span<double> values) {
    Eigen::Map<Column>(values.data(), wave.shape.size()) =
        signal(time - dot(wave.slowness, point - origin)) * wave.shape;
  };
}

Vector plane_wave_slowness(const Problem& problem, double degrees) {
  return wave_outside_materials(problem, degrees).slowness;
}

Field plane_wave(const Problem& problem, double degrees, std::function<double(double)> signal) {
  return wave_outside_materials(problem, degrees).field({}, std::move(signal));
}

} // namespace kerf
