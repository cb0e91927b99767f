#include "media/wall_fits.hpp"

#include <kerf/solver/problem.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <ranges>

namespace kerf {

AdmittanceFit WallFits::fit_in(Fluid fluid, bool turn_sign) const {
  constexpr double widest_band = 400;
  const double finest_phase = 0.25 + 0.6 * demands_.degree; // across a cell
  double highest = finest_phase * fluid.speed / (2 * std::numbers::pi * demands_.cell_width);
  double lowest = highest / widest_band;
  std::vector<double> rows;
  if (const auto* table = std::get_if<ImpedanceTable>(&wall_)) {
    if (table->rows.front().first >= highest) {
      throw ProblemError(
          ProblemError::Part::boundary,
          fmt::format("the table of boundary '{}' starts at the frequency {:.4g}, but "
                      "this grid carries only those up to about {:.3g}",
                      name_, table->rows.front().first, highest),
          name_);
    }
    highest = std::min(highest, table->rows.back().first);
    lowest = std::max(highest / widest_band, table->rows.front().first);
    std::ranges::copy(std::views::keys(table->rows), std::back_inserter(rows));
  }
  const auto model = [&](double frequency) {
    const std::complex<double> admittance = admittance_of(wall_, fluid, frequency);
    return turn_sign ? std::conj(admittance) : admittance;
  };
  return fit_admittance({model, lowest, highest, rows}, RungeKutta::for_degree(demands_.degree),
                        demands_.dt);
}

// A lining's thickness counts in wavelengths. All else only needs a circuit that suits the step.
double WallFits::distance(Fluid one, Fluid other) const {
  const auto* porous = std::get_if<Porous>(&wall_);
  const double like_speeds = porous != nullptr && porous->thickness ? 0.02 : 0.2;
  const double like_impedances = 0.2;
  return std::max(std::abs(std::log(one.speed / other.speed)) / like_speeds,
                  follows_the_fluid(wall_)
                      ? 0
                      : std::abs(std::log(one.impedance / other.impedance)) / like_impedances);
}

const WallFits::Fitted& WallFits::nearest(Fluid fluid) const {
  return *std::ranges::min_element(
      fits_, {}, [&](const Fitted& known) { return distance(known.fluid, fluid); });
}

void WallFits::include(Fluid fluid) {
  if (!fits_.empty() && (demands_.as_in_version_2 || distance(nearest(fluid).fluid, fluid) <= 1)) {
    return;
  }
  AdmittanceFit fit = fit_in(fluid, turned_sign_);
  const auto* table = std::get_if<ImpedanceTable>(&wall_);
  // Narrow resonances can meet a few rows of either sign, but then stray far between them.
  if (table != nullptr && fits_.empty() && (fit.error > 0.01 || fit.mean_error > 0.05)) {
    const AdmittanceFit turned = fit_in(fluid, true);
    suits_other_sign_ = turned.error + turned.mean_error < (fit.error + fit.mean_error) / 3;
    if (suits_other_sign_ && !table->sign_is_known && !demands_.as_in_version_2) {
      fit = turned;
      turned_sign_ = std::exchange(suits_other_sign_, false);
    }
  }
  fits_.push_back({fluid, std::move(fit)});
}

Admittance WallFits::circuit_in(Fluid fluid) const {
  const Fitted& known = nearest(fluid);
  return known.fit.circuit.times(
      follows_the_fluid(wall_) ? 1 : fluid.impedance / known.fluid.impedance);
}

std::size_t WallFits::most_poles() const {
  return std::ranges::max(fits_, {}, [](const Fitted& known) { return known.fit.circuit.b.size(); })
      .fit.circuit.b.size();
}

AdmittanceFit WallFits::worst() const {
  AdmittanceFit all = fits_.front().fit;
  for (const auto& [fluid, fit] : fits_) {
    all.lowest = std::max(all.lowest, fit.lowest);
    all.highest = std::min(all.highest, fit.highest);
    all.error = std::max(all.error, fit.error);
  }
  return all;
}

} // namespace kerf
