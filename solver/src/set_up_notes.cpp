#include "set_up_notes.hpp"

#include "observe/incident_check.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

std::vector<std::size_t> cells_by_material(const Discretization& discretization) {
  std::vector<std::size_t> counts(discretization.problem.materials.size());
  for (const RegionId region : discretization.mesh.regions()) {
    for (const CellRange cells : discretization.mesh.cells_in(region)) {
      if (const auto material = discretization.media.material(cells.begin)) {
        counts[*material] += cells.size();
      }
    }
  }
  return counts;
}

} // namespace

void add_notes(const Share& share, Setup& setup) {
  constexpr double good_fit = 0.01;
  const Discretization& discretization = share.discretization;
  setup.material_cells = cells_by_material(discretization);
  setup.plate = discretization.plate;
  setup.layer_cells = share.layers->cell_count;
  setup.warnings = incident_doubts(discretization);
  if (!share.layers->matched) {
    setup.warnings.emplace_back(
        "matched layers would be unstable for this system, as some of its waves carry energy "
        "against their phase; the absorbing sides use plain damping, which leaves an echo of some "
        "percent");
  }
  if (share.layers->has_guides) {
    setup.warnings.emplace_back(
        "a plate or a layered solid meets an absorbing side. Some of its waves carry energy "
        "against "
        "their phase, so plain damping is added there, which leaves an echo of a few percent");
  }
  for (const auto& [boundary, made] : discretization.linings.fits()) {
    const auto& [circuit, lowest, highest, error] = made.fit;
    const std::string& name = discretization.mesh.name(boundary);
    setup.wall_fits.push_back(
        {name, lowest, highest, error, static_cast<std::size_t>(circuit.b.size())});
    if (error > good_fit) {
      setup.warnings.push_back(fmt::format(
          "no passive wall that the step can follow reflects as '{}' should at frequencies from "
          "{:.3g} to {:.3g}; the "
          "nearest is off by {:.2g}{}",
          name, lowest, highest, error,
          made.suits_other_sign
              ? ". Time goes as exp(-iwt) here: turn the sign of the table's imaginary parts"
              : ""));
    }
  }
}

} // namespace kerf
