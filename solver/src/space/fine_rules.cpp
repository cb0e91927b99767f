#include "space/fine_rules.hpp"

#include "media/rough_cells.hpp"

#include <algorithm>
#include <mutex>

namespace kerf {
namespace {

/// The means of a profile's rows, and then those of their sizes. Nothing if it is undefined.
std::optional<Matrix> profile_means(const Profile& profile, const CellSamples& samples) {
  Matrix values;
  try {
    profile.at(samples.points, values);
  } catch (const std::exception&) {
    return std::nullopt;
  }
  Matrix means(profile.rows, 2);
  means << values * samples.weights, values.cwiseAbs() * samples.weights;
  return means.allFinite() ? std::optional(means) : std::nullopt;
}

} // namespace

void for_each_fine_rule(const Space& space, const Profile& profile,
                        std::span<const CellRange> among, CellRange own, const Threads& threads,
                        const std::function<void(CellId, CellSamples)>& visit) {
  const Mesh& mesh = space.mesh();
  const RoughCells doubtful(mesh, among, profile, threads);
  const Sampler sampler(space);
  // Only if the mean changes by more than these shares of its own size, or else of the row's.
  const auto samples_of = [&](CellId cell, bool if_rough, double of_own,
                              double of_row) -> std::optional<CellSamples> {
    const CellAxes axes = space.axes(cell);
    const auto adapted = adapted_rule(profile, doubtful.scales, axes, facets_of(mesh, cell, axes),
                                      doubtful.cells.size());
    if (!adapted || (if_rough && !adapted->is_rough)) {
      return std::nullopt;
    }
    CellSamples samples = sampler.by_rule(cell, adapted->rule);
    const auto fine = profile_means(profile, samples);
    const auto usual = profile_means(profile, sampler.by_rule(cell, space.rule(cell)));
    if (!fine || !usual) {
      return std::nullopt;
    }
    const Column allowed =
        (of_own * fine->col(1)).cwiseMin(of_row * doubtful.scales) + 1e-10 * doubtful.scales;
    return ((fine->col(0) - usual->col(0)).array().abs() > allowed.array()).any()
               ? std::optional(std::move(samples))
               : std::nullopt;
  };
  std::vector<CellId> cells = doubtful.cells;
  if (space.degree() == 0) {
    std::erase_if(cells, [&](CellId cell) {
      return !has_narrow_feature(mesh, cell, profile, doubtful.scales) ||
             !samples_of(cell, true, 0.15, 0.01);
    });
    // Values at the centres add up well only if all are taken. So the cells around take means too.
    cells = with_two_rings(mesh, cells);
  }
  std::erase_if(cells, [&](CellId cell) { return !own.contains(cell); });
  threads.for_chunks(cells.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    if (auto samples = samples_of(cells[index], false, 1e-3, 1e-3)) {
      visit(cells[index], std::move(*samples));
    }
  });
}

FineRules fine_rules(const Space& space, const Profile& profile, std::span<const CellRange> among,
                     CellRange own, const Threads& threads) {
  FineRules rules;
  std::mutex adding;
  for_each_fine_rule(space, profile, among, own, threads, [&](CellId cell, CellSamples samples) {
    samples.values.resize(0, 0);
    const std::scoped_lock lock(adding);
    rules.emplace(cell, std::move(samples));
  });
  return rules;
}

} // namespace kerf
