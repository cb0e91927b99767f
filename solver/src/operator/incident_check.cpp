#include "operator/incident_check.hpp"

#include "media/local_medium.hpp"
#include "numerics/fields.hpp"
#include "operator/face_flux.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace kerf {
namespace {

constexpr double noticeable = 0.01;

class IncidentCheck {
public:
  explicit IncidentCheck(const Discretization& discretization)
      : discretization_(discretization), mesh_(discretization.mesh),
        problem_(discretization.problem) {}

  IncidentFindings::At at(const Aperture& aperture) {
    std::set<std::pair<BoundaryId, ZoneId>> media_seen;
    IncidentFindings::At found;
    for (const Face& face : aperture.faces) {
      if (media_seen.emplace(*face.boundary, discretization_.media.zone(face.inner)).second) {
        check_medium(face);
        found.enters = found.enters || may_enter(face);
      }
    }
    std::set<BoundaryId> walls_seen;
    for (const ApertureEnd& end : ends_of(mesh_, discretization_.media, aperture)) {
      if (walls_seen.insert(*end.wall.boundary).second) {
        check_wall(end);
      }
    }
    found.misfits = std::exchange(doubts_, {});
    return found;
  }

  /// After the apertures.
  std::vector<std::string> others(CellId at_side) {
    check_seams(at_side);
    check_start();
    return std::exchange(doubts_, {});
  }

private:
  /// In a cell's working variables.
  [[nodiscard]] Column state(const Field& field, CellId cell, Point point, double time) const {
    Matrix values(discretization_.components(), 0);
    sample_field(field, {&point, 1}, time, values);
    return discretization_.media.of(cell)->variables.to_working * values;
  }

  /// Spread evenly over the run, but in step with no period.
  [[nodiscard]] std::vector<double> sample_times() const {
    std::vector<double> times(std::clamp<std::int64_t>(discretization_.time.steps / 2, 1, 2048));
    for (double k = 0.5; double& time : times) {
      time = problem_.end_time * std::fmod(k++ * 0.6180339887498949, 1);
    }
    return times;
  }

  /// When the wave is strongest at a place.
  double peak_time(CellId cell, Point point) {
    double best = 0;
    double strongest = 0;
    for (const double time : sample_times()) {
      if (const double size = state(problem_.incident, cell, point, time).norm();
          size > strongest) {
        strongest = size;
        best = time;
      }
    }
    peak_ = std::max(peak_, strongest);
    return best;
  }

  /// Unless it is seen there, and never carries energy inwards.
  [[nodiscard]] bool may_enter(const Face& face) const {
    const auto medium = discretization_.media.of(face.inner);
    const Matrix outwards =
        medium->constants()->across(face.normal()) / medium->constants()->wave_speed();
    bool is_seen = false;
    for (const double time : sample_times()) {
      const Column wave = state(problem_.incident, face.inner, face.midpoint(), time);
      if (wave.dot(outwards * wave) < -1e-6 * wave.squaredNorm()) {
        return true;
      }
      is_seen = is_seen || wave.squaredNorm() > 0;
    }
    return !is_seen;
  }

  void check_medium(const Face& face) {
    const auto medium = discretization_.media.of(face.inner);
    const Point point = face.midpoint();
    const double peak = peak_time(face.inner, point);
    const double dt = discretization_.time.dt;
    const double step = 1e-3 * dt * discretization_.time.wave_speed;
    double misfit = 0;
    double rate = 0;
    for (const double time : {peak, peak + 2 * dt, peak + 7 * dt}) {
      const auto change = [&](Vector way, double later) -> Column {
        return state(problem_.incident, face.inner, point + way, time + later) -
               state(problem_.incident, face.inner, point - way, time - later);
      };
      const Column in_time = change({}, 1e-3 * dt) / (2e-3 * dt);
      rate += in_time.norm();
      misfit += (in_time +
                 discretization_.media.damping(face.inner) *
                     state(problem_.incident, face.inner, point, time) +
                 (medium->constants()->a * change({step, 0}, 0) +
                  medium->constants()->b * change({0, step}, 0)) /
                     (2 * step))
                    .norm();
    }
    if (misfit > noticeable * rate + 1e-9 * peak_ / dt && doubts_.empty()) {
      doubts_.push_back(
          fmt::format("the incident wave does not solve the equation in the medium at ({:.6g}, "
                      "{:.6g}), on the side '{}'",
                      point.x, point.y, mesh_.name(*face.boundary)));
    }
  }

  [[nodiscard]] FaceFlux flux_at(const Face& wall) const {
    return wall_flux(discretization_, wall,
                     LocalMedium(discretization_.media, wall.inner).flux(wall, gauss_rule(1)));
  }

  void check_wall(const ApertureEnd& end) {
    const Face& face = end.open;
    const BoundaryId wall = *end.wall.boundary;
    const FaceFlux flux = flux_at(end.straightened());
    const Point point = face.midpoint();
    const Column wave = state(problem_.incident, face.inner, point, peak_time(face.inner, point));
    const auto suits = [&](const FaceFlux& at_wall) {
      return (at_wall.from_own() * wave).norm() <=
             noticeable * symmetric_norm(at_wall.in.matrix) * wave.norm();
    };
    // A wave that suits a slanted wall scatters nothing, so the layer's straight one does no harm.
    const bool takes_data = discretization_.is_fed(wall) && !flux.reflection;
    if (!takes_data && wave.norm() > noticeable * peak_ && !suits(flux) &&
        !suits(flux_at(end.wall))) {
      doubts_.push_back(
          fmt::format("the incident wave alone does not suit '{}', which meets the side '{}' near "
                      "({:.6g}, {:.6g})",
                      mesh_.name(wall), mesh_.name(*face.boundary), point.x, point.y));
    }
  }

  void check_seams(CellId cell) {
    const Grid& grid = mesh_.grid();
    if (!grid.periodic[0] && !grid.periodic[1]) {
      return;
    }
    const Point point = mesh_.centroid(cell);
    const Vector size = grid.upper - grid.lower;
    const Vector period = grid.periodic[0] ? Vector{size.x, 0} : Vector{0, size.y};
    const double time = peak_time(cell, point);
    if ((state(problem_.incident, cell, point + period, time) -
         state(problem_.incident, cell, point, time))
            .norm() > noticeable * peak_) {
      doubts_.emplace_back("the incident wave differs on the two sides of the periodic seam, so "
                           "false waves will come from there");
    }
  }

  void check_start() {
    constexpr std::size_t samples = 397;
    const Field& initial = problem_.initial ? problem_.initial : problem_.exact;
    for (std::size_t k = 0; k < samples; ++k) {
      const CellId cell(k * mesh_.cell_count() / samples);
      const Point point = mesh_.centroid(cell);
      const double size = state(problem_.incident, cell, point, 0).norm();
      if (size > noticeable * peak_ && state(initial, cell, point, 0).norm() < size / 100) {
        doubts_.push_back(
            fmt::format("at the start the incident wave is already inside the box, at "
                        "({:.6g}, {:.6g}), where the initial state lacks it; delay its signal",
                        point.x, point.y));
        return;
      }
    }
  }

  const Discretization& discretization_;
  const Mesh& mesh_;
  const Problem& problem_;
  double peak_ = 0;
  std::vector<std::string> doubts_;
};

} // namespace

IncidentFindings check_incident(const Discretization& discretization,
                                std::span<const Aperture> apertures) {
  if (discretization.time.steps == 0 || apertures.empty()) {
    return {};
  }
  IncidentCheck check(discretization);
  IncidentFindings findings;
  try {
    for (const Aperture& aperture : apertures) {
      findings.apertures.push_back(check.at(aperture));
    }
    findings.others = check.others(apertures.front().faces.front().inner);
  } catch (const InputError&) { // undefined at a sample that the run may never ask for
    return {};
  }
  return findings;
}

} // namespace kerf
