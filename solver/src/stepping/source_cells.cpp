#include "stepping/source_cells.hpp"

#include <algorithm>

namespace kerf {
namespace {

std::vector<Stretch> parts_in(std::span<const Stretch> stretches,
                              std::span<const CellRange> ranges) {
  std::vector<Stretch> parts;
  for (const CellRange range : ranges) {
    auto stretch = std::ranges::upper_bound(stretches, range.begin, {},
                                            [](const Stretch& one) { return one.cells().end; });
    for (; stretch != stretches.end() && stretch->first < range.end; ++stretch) {
      const CellRange part{std::max(range.begin, stretch->first),
                           std::min(range.end, stretch->cells().end)};
      const std::size_t skipped = CellRange{stretch->first, part.begin}.size();
      parts.push_back({part.begin, part.size(), stretch->slot + skipped, stretch->whole});
    }
  }
  return parts;
}

} // namespace

SourceCells::SourceCells(const Share& share, const Threads& threads)
    : discretization_(share.discretization), layout_(share.layout),
      properties_(share.zones.properties()), threads_(threads),
      sampler_(share.discretization.space) {}

std::vector<Stretch> SourceCells::prepare(const std::optional<Support>& support) {
  const std::span<const Stretch> own = layout_.own_stretches();
  std::vector<Stretch> stretches = support ? parts_in(own, support->cells(discretization_.mesh))
                                           : std::vector(own.begin(), own.end());
  std::vector<CellId> unseen;
  for (const Stretch& stretch : stretches) {
    for (std::size_t offset = 0; !stretch.whole && offset < stretch.count; ++offset) {
      if (!piece_samples_.contains(stretch.first + offset)) {
        unseen.push_back(stretch.first + offset);
      }
    }
  }
  std::vector<CellSamples> samples(unseen.size());
  threads_.for_chunks(unseen.size(), 1, [&](std::size_t index, std::size_t /*end*/) {
    samples[index] = sampler_.thinned(unseen[index]);
  });
  for (std::size_t index = 0; index < unseen.size(); ++index) {
    piece_samples_.emplace(unseen[index], std::move(samples[index]));
  }
  return stretches;
}

void SourceCells::add_supply(CellId first, Eigen::Index component,
                             const Eigen::Ref<const Column>& gains, Column& supply) const {
  if (!discretization_.media.is_mixed()) {
    supply(component) += gains.sum();
    return;
  }
  for (Eigen::Index cell = 0; cell < gains.size(); ++cell) {
    supply +=
        gains(cell) * properties_.variables(first + cell).to_working.row(component).transpose();
  }
}

FineRules SourceCells::fine_rules_for(const Profile& profile,
                                      const std::optional<Support>& support) const {
  const Mesh& mesh = discretization_.mesh;
  return fine_rules(discretization_.space, profile,
                    support ? support->cells(mesh)
                            : std::vector{CellRange{CellId(0), CellId(mesh.cell_count())}},
                    layout_.own(), threads_);
}

void SourceCells::for_each_batch(const Stretch& stretch, const FineRules& fine,
                                 const std::function<void(const Batch&)>& visit) const {
  for (std::size_t offset = 0; offset < stretch.count;) {
    const CellId cell = stretch.first + offset;
    const auto next = fine.lower_bound(cell);
    if (const bool is_fine = next != fine.end() && next->first == cell; is_fine || !stretch.whole) {
      const CellSamples& samples = is_fine ? next->second : piece_samples_.at(cell);
      visit({offset++, 1, samples, samples.points});
      continue;
    }
    const CellRange usual{cell, std::min(stretch.cells().end,
                                         next != fine.end() ? next->first : stretch.cells().end)};
    sampler_.for_each_batch(usual, [&](const Batch& batch) {
      visit({offset + batch.offset, batch.count, batch.samples, batch.points});
    });
    offset += usual.size();
  }
}

} // namespace kerf
