#pragma once

#include "numerics/adaptive_rule.hpp"
#include "space/sampler.hpp"

#include <map>

namespace kerf {

/// Calls `visit`, from several threads, for each own cell whose usual rule would misjudge the
/// profile's integral. It is given samples that do not. `among` is in order, and alike on all
/// ranks.
void for_each_fine_rule(const Space& space, const Profile& profile,
                        std::span<const CellRange> among, CellRange own, const Threads& threads,
                        const std::function<void(CellId, CellSamples)>& visit);

/// The same, kept. The samples lack their `values`.
using FineRules = std::map<CellId, CellSamples>;
FineRules fine_rules(const Space& space, const Profile& profile, std::span<const CellRange> among,
                     CellRange own, const Threads& threads);

} // namespace kerf
