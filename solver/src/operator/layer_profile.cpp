#include "operator/layer_profile.hpp"

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

// docs/method.md says how these were chosen.
struct Thickness {
  int cells = 0;
  double absorption = 0; ///< Σ σ h / c.
  double power = 1;      ///< Of the depth, with which σ rises.
};
constexpr std::array<Thickness, max_degree + 1> for_like_speeds{
    {{6, 4, 2}, {4, 4, 1.5}, {3, 5}, {3, 5}}};
constexpr Thickness for_unlike_speeds{4, 4};
constexpr Thickness for_guides{16, 4, 2};
constexpr Thickness for_plain_damping{24, 4, 3};
constexpr double like_speeds = 0.4;
constexpr double most_absorption = 10;
constexpr double guide_damping = 0.3;
constexpr double least_contrast = 1.2;
constexpr double thinnest_guide = 0.3; // in the time that the fastest wave takes to cross a cell

/// A layer amplifies any wave whose energy runs against its phase along an axis.
bool runs_with_its_phase(const ConstantSystem& system) {
  constexpr int directions = 360;
  const double tolerance = 1e-9 * std::pow(system.wave_speed(), 2);
  for (int k = 0; !system.isotropic && k < directions; ++k) {
    const double angle = std::numbers::pi * (k + 0.5) / directions;
    const Vector way{std::cos(angle), std::sin(angle)};
    const auto [speeds, shapes] = system.waves(way);
    for (const Vector part : {Vector{way.x, 0}, Vector{0, way.y}}) {
      const Column along = (shapes.transpose() * system.across(part) * shapes).diagonal();
      if ((along.cwiseProduct(speeds).array() < -tolerance).any()) {
        return false;
      }
    }
  }
  return true;
}

bool differ_much(const Medium& one, const Medium& other) {
  const Eigen::ArrayXd ratios = one.variables.to_working.rowwise().norm().array() /
                                other.variables.to_working.rowwise().norm().array();
  return ratios.max(ratios.inverse()).maxCoeff() > least_contrast;
}

/// Between two walls or changes of medium, two kinds of wave combine into some that run against
/// their phase. In a thin sheet those are too quick for the step, which damps them.
bool is_guide(const Media& media, const Opening& opening, double shortest_crossing) {
  auto last = media.of(opening.faces.front().inner);
  if (last->constants()->waves({1, 0}).values.size() <= 2) {
    return false;
  }
  bool mirrored = opening.mirrors[0];
  double crossing = 0; // the slowest wave's time from the first mirror
  for (const Face& face : opening.faces) {
    auto next = media.of(face.inner);
    const double slowest = next->constants()->waves(face.normal()).values.cwiseAbs().minCoeff();
    if (differ_much(*last, *next)) {
      if (crossing > shortest_crossing) {
        return true;
      }
      last = std::move(next);
      mirrored = true;
    }
    crossing += mirrored ? face.length / slowest : 0;
  }
  return opening.mirrors[1] && crossing > shortest_crossing;
}

/// With a count of cells that the user has chosen.
Thickness with_cells(int cells, bool matched, bool guides) {
  const Thickness usual = matched ? for_guides : for_plain_damping;
  return matched && !guides
             ? Thickness{cells, std::min<double>(cells, most_absorption)}
             : Thickness{cells, std::min(cells / (matched ? 2.0 : 4.0), usual.absorption),
                         usual.power};
}

} // namespace

bool can_be_matched(const Media& media) {
  return std::ranges::all_of(
      media.zones(), [&](ZoneId zone) { return runs_with_its_phase(*media[zone].constants()); });
}

LayerProfile::LayerProfile(const Discretization& discretization, BoundaryId side,
                           std::span<const Opening> openings, bool matched) {
  const Media& media = discretization.media;
  const Vector spacing = discretization.mesh.spacing();
  const double width = side.value() < 2 ? spacing.x : spacing.y;
  const double shortest_crossing =
      thinnest_guide * std::min(spacing.x, spacing.y) / discretization.time.wave_speed;
  double fastest = 0;
  double slowest = HUGE_VAL;
  for (const Opening& opening : openings) {
    damping = matched && is_guide(media, opening, shortest_crossing) ? guide_damping : damping;
    for (const Face& face : opening.faces) {
      const auto medium = media.of(face.inner);
      const auto isotropic = medium->constants()->isotropic;
      fastest = std::max(fastest, medium->speed_across(face, 0));
      slowest = std::min(slowest, isotropic ? isotropic->slowest : 0);
    }
  }
  Thickness thickness = !matched      ? for_plain_damping
                        : damping > 0 ? for_guides
                        : slowest > like_speeds * fastest
                            ? for_like_speeds[discretization.scheme.degree]
                            : for_unlike_speeds;
  if (const std::optional<int> cells = media.boundaries(CellId(0))[side].absorbing->cells) {
    thickness = with_cells(*cells, matched, damping > 0);
  }
  const auto up_to = [&](double depth) {
    return thickness.absorption * std::pow(depth / thickness.cells, thickness.power + 1);
  };
  for (int k = 0; k < thickness.cells; ++k) {
    absorption.push_back((up_to(k + 1) - up_to(k)) * fastest / width);
  }
}

} // namespace kerf
