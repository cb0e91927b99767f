#include "media/matter.hpp"

#include <cmath>
#include <numbers>

namespace kerf {
namespace {

[[noreturn]] void refuse_plane_wave(const std::string& cause) {
  throw ProblemError(ProblemError::Part::incident, cause);
}

struct FastestWave {
  Column shape;
  Vector slowness;
};

FastestWave fastest_wave(const Problem& problem, double degrees) {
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
  const Vector way{std::cos(angle), std::sin(angle)};
  const Spectrum waves = system->waves(way);
  const Eigen::Index fastest = waves.values.size() - 1;
  if (fastest < 0 || waves.values(fastest) <= 0) {
    refuse_plane_wave("no wave of this equation runs in that direction");
  }
  const Matrix& to_user = system->variables.from_working;
  Column shape = to_user * waves.vectors.col(fastest);
  const double first =
      std::holds_alternative<Elastic>(problem.equation) ? dot({shape(0), shape(1)}, way) : shape(0);
  if (std::abs(first) < 1e-9 * to_user.row(0).norm()) {
    refuse_plane_wave(
        "the fastest wave in that direction leaves the first unknown at rest; give the incident "
        "field");
  }
  return {shape / first, 1 / waves.values(fastest) * way};
}

} // namespace

Vector plane_wave_slowness(const Problem& problem, double degrees) {
  return fastest_wave(problem, degrees).slowness;
}

Field plane_wave(const Problem& problem, double degrees, std::function<double(double)> signal) {
  if (!signal) {
    refuse_plane_wave("a plane wave needs a signal");
  }
  return [wave = fastest_wave(problem, degrees),
          signal = std::move(signal)](Point point, double time, std::span<double> values) {
    Eigen::Map<Column>(values.data(), wave.shape.size()) =
        signal(time - dot(wave.slowness, point - Point{})) * wave.shape;
  };
}

} // namespace kerf
