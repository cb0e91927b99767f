#include "operator/layer_profile.hpp"

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

// docs/method.md says how these were chosen.
constexpr std::array<int, max_degree + 1> usual_cells{6, 4, 5, 5};
constexpr std::array<double, max_degree + 1> most_in_a_cell{2, 4, 8, 12};
constexpr int cells_for_guides = 16;
constexpr int cells_for_plain_damping = 24;
/// The fastest decay in a row of whole cells, over c / h.
constexpr std::array<double, max_degree + 1> own_decay{2, 6, 12, 19};
constexpr double like_speeds = 0.4;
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

int matched_cells(const Discretization& discretization, BoundaryId side, bool has_like_speeds) {
  constexpr int short_side = 20; // no wave can graze it as closely as a long one
  const Grid& grid = discretization.mesh.grid();
  const std::size_t along = side.value() < 2 ? 1 : 0;
  const int degree = discretization.scheme.degree;
  const bool is_short = degree > 1 && grid.cells[along] <= short_side && !grid.periodic[along];
  return usual_cells[degree] + (has_like_speeds ? 0 : 1) - (is_short ? 1 : 0);
}

// Both give ∫σ dx / c over each cell.

/// Each cell takes up the waves that graze too much for the one before it.
std::vector<double> matched_rise(int cells, int degree) {
  const double last = std::min(most_in_a_cell[degree], 4.0 * cells);
  std::vector<double> rise(cells, last);
  for (int k = 0; k + 1 < cells; ++k) {
    rise[k] /= std::pow(cells * cells, 1 - k / (cells - 1.0));
  }
  return rise;
}

/// Plain damping reflects wherever it changes, so there is only as much as is needed.
std::vector<double> gentle_rise(int cells, double power) {
  constexpr double enough = 4;
  const auto up_to = [&](double depth) {
    return std::min(cells / 2.0, enough) * std::pow(depth / cells, power + 1);
  };
  std::vector<double> rise(cells);
  for (int k = 0; k < cells; ++k) {
    rise[k] = up_to(k + 1) - up_to(k);
  }
  return rise;
}

/// α at a depth from 0 to 1. It keeps static modes from growing. Waves far below it are not
/// absorbed in a cell, which stretches to the real length S c / α instead. As α falls outwards,
/// those lengths grow from the size of the box by a factor of about four a cell. The inner cells
/// then carry a long wave's near field out to where the outer ones absorb it.
double frequency_shift(const Discretization& discretization, double depth, bool guides) {
  constexpr double innermost = 0.5; // both in crossings of the box per unit of time
  constexpr double outermost = 0.03;
  // With less, waves grow where a solid's free surface enters a layer, and all through a guide's.
  constexpr double for_solids = 0.02;   // in crossings of a cell
  constexpr double of_own_decay = 0.01; // all that the step has room for
  const Grid& grid = discretization.mesh.grid();
  const double speed = discretization.time.wave_speed;
  if (guides) {
    return for_solids * speed / grid.h();
  }
  const double box = std::max(grid.upper.x - grid.lower.x, grid.upper.y - grid.lower.y);
  const ConstantSystem& system = *discretization.media[ZoneId(0)].constants();
  const bool is_sound = system.waves({1, 0}).values.size() <= 2;
  const double inner = std::max(innermost / box, is_sound ? 0 : for_solids / grid.h());
  const double graded = inner * std::pow(outermost / box / inner, std::pow(depth, 1.5));
  return speed *
         std::min(graded, of_own_decay * own_decay[discretization.scheme.degree] / grid.h());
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
  bool guides = false;
  double fastest = 0;
  double slowest = HUGE_VAL;
  for (const Opening& opening : openings) {
    guides = guides || (matched && is_guide(media, opening, shortest_crossing));
    for (const Face& face : opening.faces) {
      const auto medium = media.of(face.inner);
      const auto isotropic = medium->constants()->isotropic;
      fastest = std::max(fastest, medium->speed_across(face, 0));
      slowest = std::min(slowest, isotropic ? isotropic->slowest : 0);
    }
  }
  const int degree = discretization.scheme.degree;
  const int cells = media.conditions()[side].absorbing->cells.value_or(
      !matched ? cells_for_plain_damping
      : guides ? cells_for_guides
               : matched_cells(discretization, side, slowest > like_speeds * fastest));
  const double damping = guides ? guide_damping : 0;
  for (const double sum : !matched ? gentle_rise(cells, 3)
                          : guides ? gentle_rise(cells, 2)
                                   : matched_rise(cells, degree)) {
    // A wider cell decays more slowly by itself, which leaves σ room in the step.
    const double wider = width * (1 + sum * (1 + damping) / own_decay[degree]);
    depths.push_back({wider, sum * fastest / wider, damping * sum * fastest / wider});
  }
  for (std::size_t k = 0; k < depths.size(); ++k) {
    const double depth =
        depths.size() > 1 ? static_cast<double>(k) / static_cast<double>(depths.size() - 1) : 1;
    depths[k].shift = frequency_shift(discretization, depth, guides);
  }
}

} // namespace kerf
