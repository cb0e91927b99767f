#include "set_up_notes.hpp"

#include "observe/slant_check.hpp"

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

void add_wall_notes(const std::string& name, const WallFits& fits, Setup& setup) {
  constexpr double good_fit = 0.01;
  const auto [circuit, lowest, highest, error, mean_error] = fits.worst();
  setup.wall_fits.push_back({name, lowest, highest, error, fits.most_poles()});
  setup.media_differ_from_version_2 |= fits.differs_from_version_2();
  if (fits.turned_sign()) {
    setup.warnings.push_back(fmt::format(
        "the table of '{}' suits a passive wall only if its time goes as exp(+iwt), so it is read "
        R"(that way; say so with convention = "+iwt")",
        name));
  }
  if (error > good_fit) {
    setup.warnings.push_back(fmt::format(
        "no passive wall that the step can follow reflects as '{}' should at frequencies from "
        "{:.3g} to {:.3g}; the nearest is off by {:.2g}{}",
        name, lowest, highest, error,
        fits.suits_other_sign() ? ". Its table would suit the other sign convention" : ""));
  }
}

} // namespace

void add_notes(const Share& share, Setup& setup) {
  const Discretization& discretization = share.discretization;
  setup.material_cells = cells_by_material(discretization);
  setup.plate = discretization.plate;
  setup.layer_cells = share.layers->cell_count;
  setup.averaged_cells = discretization.media.averages().size();
  setup.media_differ_from_version_2 = discretization.media.differ_from_version_2();
  setup.warnings = discretization.reach.doubts();
  for (const auto& warning :
       {discretization.media.averages().warning(), slant_warning(discretization)}) {
    if (warning) {
      setup.warnings.push_back(*warning);
    }
  }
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
  for (const auto& [boundary, fits] : discretization.linings.fits()) {
    add_wall_notes(discretization.mesh.name(boundary), fits, setup);
  }
}

} // namespace kerf
