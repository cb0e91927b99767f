#include "media/wall_models.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace kerf {
namespace {

using Complex = std::complex<double>;

bool is_positive(double value) { return value > 0 && std::isfinite(value); }

std::optional<std::string> table_fault(const ImpedanceTable& table) {
  if (table.rows.size() < 2) {
    return "an impedance table needs two rows or more";
  }
  for (double before = -1; const auto& [frequency, impedance] : table.rows) {
    if (!is_positive(frequency - std::exchange(before, frequency)) || frequency < 0) {
      return fmt::format("the table's frequencies must rise from 0 or more, unlike {}", frequency);
    }
    if (!std::isfinite(std::abs(impedance)) || impedance.real() < 0) {
      return fmt::format("the impedance at the frequency {} has the real part {}: that wall would "
                         "give energy",
                         frequency, impedance.real());
    }
  }
  return std::nullopt;
}

Complex miki_admittance(const Porous& porous, Fluid fluid, double frequency) {
  const double ratio = frequency / porous.flow_resistivity;
  const Complex impedance = 1.0 + Complex(0.0699, 0.107) * std::pow(ratio, -0.632);
  if (!porous.thickness) {
    return 1.0 / impedance;
  }
  const Complex wavenumber = 2 * std::numbers::pi * frequency / fluid.speed *
                             (1.0 + Complex(0.109, 0.160) * std::pow(ratio, -0.618));
  const Complex echo = std::exp(Complex(0, 2) * wavenumber * *porous.thickness);
  return (1.0 - echo) / ((1.0 + echo) * impedance);
}

/// The reflection is bounded, so it is the one to interpolate.
Complex tabulated_admittance(const ImpedanceTable& table, Fluid fluid, double frequency) {
  const auto high = std::clamp(std::ranges::lower_bound(table.rows, frequency, {},
                                                        [](const auto& row) { return row.first; }),
                               table.rows.begin() + 1, table.rows.end() - 1);
  const auto low = std::prev(high);
  const auto reflection = [own = table.normalized ? 1 : fluid.impedance](Complex impedance) {
    return (impedance - own) / (impedance + own);
  };
  const double share = (frequency - low->first) / (high->first - low->first);
  const Complex between = (1 - share) * reflection(low->second) + share * reflection(high->second);
  return (1.0 - between) / (1.000001 + between);
}

} // namespace

bool depends_on_frequency(const BoundaryCondition& condition) {
  return std::holds_alternative<Porous>(condition) ||
         std::holds_alternative<ImpedanceTable>(condition);
}

bool follows_the_fluid(const BoundaryCondition& condition) {
  const auto* table = std::get_if<ImpedanceTable>(&condition);
  return std::holds_alternative<Porous>(condition) ||
         std::holds_alternative<Absorption>(condition) || (table != nullptr && table->normalized);
}

bool is_yielding(const BoundaryCondition& condition) {
  return depends_on_frequency(condition) || follows_the_fluid(condition) ||
         std::holds_alternative<Impedance>(condition);
}

std::optional<std::string> wall_fault(const BoundaryCondition& condition) {
  if (const auto* wall = std::get_if<Impedance>(&condition); wall && !is_positive(wall->value)) {
    return fmt::format("the impedance must be positive, not {}", wall->value);
  }
  if (const auto* wall = std::get_if<Absorption>(&condition);
      wall && (std::isnan(wall->share) || wall->share < 0 || wall->share > 1)) {
    return fmt::format("the absorption must be 0 to 1, not {}", wall->share);
  }
  if (const auto* wall = std::get_if<Porous>(&condition);
      wall && !(is_positive(wall->flow_resistivity) && is_positive(wall->thickness.value_or(1)))) {
    return "the flow resistivity and the thickness must be positive";
  }
  const auto* table = std::get_if<ImpedanceTable>(&condition);
  return table != nullptr ? table_fault(*table) : std::nullopt;
}

Complex admittance_of(const BoundaryCondition& wall, Fluid fluid, double frequency) {
  if (const auto* constant = std::get_if<Impedance>(&wall)) {
    return fluid.impedance / constant->value;
  }
  if (const auto* panel = std::get_if<Absorption>(&wall)) {
    const double reflection = std::sqrt(1 - panel->share);
    return (1 - reflection) / (1 + reflection);
  }
  if (const auto* porous = std::get_if<Porous>(&wall)) {
    return miki_admittance(*porous, fluid, frequency);
  }
  return tabulated_admittance(std::get<ImpedanceTable>(wall), fluid, frequency);
}

} // namespace kerf
