#include "media/constant_system.hpp"

#include <cmath>
#include <numbers>

namespace kerf {

Matrix ConstantSystem::absolute(Vector normal) const {
  const Matrix c = across(normal);
  if (commuting) {
    return c.cwiseAbs();
  }
  // One pair of waves at ±speed, as in acoustics, has a closed form that keeps small entries exact.
  const Matrix square = c * c;
  const double speed = std::sqrt(square.trace() / 2);
  if (speed > 0 && largest_entry(square * c - speed * speed * c) <= 1e-14 * std::pow(speed, 3)) {
    return square / speed;
  }
  const Spectrum spectrum = symmetric_spectrum(c);
  return spectrum.with_values(spectrum.values.cwiseAbs());
}

Spectrum ConstantSystem::waves(Vector normal) const {
  if (isotropic && size() == 3) {
    return {Eigen::Vector2d(-isotropic->fastest, isotropic->fastest),
            Eigen::Matrix<double, 3, 2>{{1, 1}, {-normal.x, normal.x}, {-normal.y, normal.y}} /
                std::numbers::sqrt2};
  }
  const Spectrum all = symmetric_spectrum(across(normal));
  const double at_rest = 1e-12 * std::max(largest_entry(a), largest_entry(b));
  std::vector<Eigen::Index> moving;
  for (Eigen::Index k = 0; k < size(); ++k) {
    if (std::abs(all.values(k)) > at_rest) {
      moving.insert(std::ranges::upper_bound(moving, all.values(k), {},
                                             [&](Eigen::Index other) { return all.values(other); }),
                    k);
    }
  }
  return {all.values(moving), all.vectors(Eigen::all, moving)};
}

std::vector<Eigen::Index> ConstantSystem::potentials() const {
  std::vector<Eigen::Index> kept;
  std::vector<Eigen::Index> turned;
  for (Eigen::Index k = 0; mirror && !commuting && k < size(); ++k) {
    if (!a.row(k).isZero(0) || !b.row(k).isZero(0)) {
      ((*mirror)(k, k) > 0 ? kept : turned).push_back(k);
    }
  }
  return turned.size() < kept.size() ? turned : kept;
}

double ConstantSystem::wave_speed() const {
  if (isotropic) {
    return isotropic->fastest;
  }
  if (commuting) {
    return (a.diagonal().array().square() + b.diagonal().array().square()).sqrt().maxCoeff();
  }
  constexpr int samples = 90;
  constexpr int refinements = 26;
  double best_angle = 0;
  double best = 0;
  const auto consider = [&](double angle) {
    const double speed = symmetric_norm(across({std::cos(angle), std::sin(angle)}));
    if (speed > best * (1 + 1e-15)) {
      best = speed;
      best_angle = angle;
    }
  };
  double step = std::numbers::pi / samples;
  for (int sample = 0; sample < samples; ++sample) {
    consider(sample * step);
  }
  for (int refinement = 0; refinement < refinements; ++refinement) {
    step /= 2;
    const double centre = best_angle;
    consider(centre - step);
    consider(centre + step);
  }
  return best;
}

} // namespace kerf
