#include "observe/energy_watch.hpp"

#include <algorithm>

namespace kerf {

bool EnergyWatch::suits(const Discretization& discretization) {
  return discretization.scheme.degree > 0 &&
         discretization.scheme.stabilization == Stabilization::dod &&
         !std::holds_alternative<VelocityField>(discretization.problem.equation);
}

EnergyWatch::EnergyWatch(const Discretization& discretization, double energy)
    : energy_(energy), largest_energy_(energy) {
  const Mesh& mesh = discretization.mesh;
  for (const BoundaryId id : indices(BoundaryId(0), BoundaryId(mesh.boundary_names().size()))) {
    if (discretization.media.conditions()[id].data) {
      inflow_ +=
          discretization.time.dt * discretization.time.wave_speed * mesh.boundary_length(id) / 2;
    }
  }
}

bool EnergyWatch::passed(std::size_t steps, const DataSizes& data, double peak, double data_scale) {
  constexpr std::size_t steps_between_looks = 64;
  constexpr double sudden = 8;
  brought_ += static_cast<double>(steps) * inflow_ * data.boundary;
  push_ += data.push;
  steps_ += steps;
  peak_ = std::max(peak_, peak);
  return steps_ >= steps_between_looks || peak_ > sudden * std::max(peak_at_look_, data_scale);
}

bool EnergyWatch::finds_growth(double energy) {
  constexpr double margin = 2;  // for the mass that stabilization adds
  constexpr double most = 0.75; // a step may raise the energy a little, and the next ones undo it
  constexpr double negligible = 1e-3;   // of the largest energy
  constexpr double measurable = 1e-250; // below it, the squares of the data may have underflowed
  const double norm = std::sqrt(2 * (energy_ + margin * brought_)) + margin * push_;
  unexplained_ = std::max(0.0, unexplained_ + energy - norm * norm / 2);
  energy_ = energy;
  largest_energy_ = std::max(largest_energy_, energy);
  brought_ = push_ = 0;
  steps_ = 0;
  peak_at_look_ = std::max(peak_at_look_, peak_);
  return unexplained_ > most * energy &&
         unexplained_ > std::max(measurable, negligible * largest_energy_);
}

} // namespace kerf
