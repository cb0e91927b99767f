#include <kerf/solver/monitor.hpp>

#include "numerics/linear_algebra.hpp"

#include <cmath>

namespace kerf {

void Monitor::record(const Totals& totals) {
  if (records == 0) {
    min = totals.min;
    max = totals.max;
    initial_mass = totals.mass;
    initial_energy = totals.energy;
  } else {
    const double rise = totals.energy - last_energy;
    largest_energy_rise = records == 1 ? rise : larger(largest_energy_rise, rise);
  }
  for (std::size_t a = 0; a < min.size(); ++a) {
    min[a] = smaller(min[a], totals.min[a]);
    max[a] = larger(max[a], totals.max[a]);
    const double imbalance = totals.mass[a] - initial_mass[a] - totals.supplied[a];
    largest_imbalance = larger(largest_imbalance, std::abs(imbalance));
    largest_absolute_mass = larger(largest_absolute_mass, totals.absolute_mass[a]);
  }
  last_energy = totals.energy;
  largest_energy = larger(largest_energy, totals.energy);
  ++records;
}

double Monitor::energy_growth() const {
  const double reference = initial_energy == 0 ? largest_energy : initial_energy;
  return reference != 0 ? largest_energy_rise / reference : 0;
}

double Monitor::mass_defect() const {
  return largest_absolute_mass != 0 ? largest_imbalance / largest_absolute_mass : 0;
}

} // namespace kerf
