#include "stepping/sampled_source.hpp"

#include "stepping/stage_projector.hpp"
#include "stepping/standing_features.hpp"

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

/// The patches of a pass may cover this share of the cells, summed over its steps.
constexpr std::size_t cells_per_patched_cell = 16;

class SampledSource final : public SourceForm {
public:
  SampledSource(const Share& share, const RungeKutta& method, const Threads& threads)
      : share_(share), discretization_(share.discretization), method_(method), threads_(threads),
        source_(named_source(discretization_.problem)), cells_(share, threads),
        finder_(discretization_.space, source_.field, discretization_.components()),
        fine_(rules_for_standing_features(discretization_, cells_)) {
    survey();
  }

  [[nodiscard]] bool needs_bases() const override { return widest_ > room(); }
  [[nodiscard]] std::int64_t most_steps() const override {
    const std::size_t ranks = share_.limits.size() - 1; // one of which may have all the patches
    return static_cast<std::int64_t>(std::max<std::size_t>(room() / ranks / widest_, 1));
  }
  [[nodiscard]] std::size_t bytes() const override {
    const std::size_t per_step = widest_ * method_.stages() * discretization_.cell_size();
    return needs_bases() ? 0 : sizeof(double) * per_step * most_steps();
  }

  SourceEffect load(std::size_t step, double time, const StepVectors& vectors) override {
    const std::optional<Support> support = support_in_step(time);
    const std::vector<Stretch> stretches = cells_.prepare(support);
    if (!needs_bases()) {
      return load_patches(stretches, time, step);
    }
    keep_state_in_bases(support ? 0 : share_.layout.state_size(), vectors);
    return load_bases(stretches, time, vectors);
  }

  [[nodiscard]] Sum at(std::size_t level) const override {
    static constexpr double one = 1;
    return {needs_bases() ? none_ : levels_[level], {&one, 1}};
  }

private:
  /// Some steps in a row. They share what is negligible, so that no bit depends on where a pass or
  /// a restarted run begins.
  struct Period {
    Column negligible; ///< Beside the source's largest values so far.
    bool local = false;
  };

  [[nodiscard]] std::size_t room() const {
    return discretization_.mesh.cell_count() / cells_per_patched_cell;
  }

  void survey() {
    constexpr std::int64_t most_periods = 64;
    const std::int64_t steps = discretization_.time.steps;
    const auto time_at = [&](std::int64_t step) {
      return static_cast<double>(step) * discretization_.time.dt;
    };
    steps_per_period_ = 1 + steps / most_periods;
    Column negligible = Column::Zero(discretization_.components());
    for (std::int64_t first = 0; first < steps; first += steps_per_period_) {
      const std::int64_t end = std::min(steps, first + steps_per_period_);
      for (const std::int64_t step : {(first + end) / 2, end}) {
        negligible = negligible.cwiseMax(finder_.negligible(time_at(step)));
      }
      const auto support = finder_.find(time_at(first), time_at(end - 1) + discretization_.time.dt,
                                        negligible, finder_.coarse_side());
      periods_.push_back({negligible, support.has_value()});
      widest_ =
          std::max(widest_, support ? support->grid_cells() : discretization_.mesh.cell_count());
    }
  }

  [[nodiscard]] std::optional<Support> support_in_step(double time) const {
    const double dt = discretization_.time.dt;
    const Period& period = periods_.at(std::llround(time / dt) / steps_per_period_);
    if (!period.local) {
      return std::nullopt;
    }
    // Asking for a bound costs about as much as sampling one such square.
    const int finest = discretization_.space.degree() == 0 ? 8 : 2;
    return finder_.find(time, time + dt, period.negligible,
                        needs_bases() ? finder_.coarse_side() : finest);
  }

  /// Calls `keep(offset, stage, plane, coefficients)` for some cells at a time. The effect's norm
  /// is still squared.
  template <class Keep>
  [[nodiscard]] SourceEffect project(const Stretch& stretch, double time, const Keep& keep) const {
    SourceEffect effect{Column::Zero(discretization_.components())};
    StageProjector projector(discretization_, method_, cells_);
    const std::size_t planes = discretization_.cell_size();
    cells_.for_each_batch(stretch, fine_, [&](const Batch& batch) {
      projector.project(source_, batch, stretch.first + batch.offset, time);
      projector.add_effect(stretch.first + batch.offset, effect);
      for (int stage = 0; stage < method_.stages(); ++stage) {
        for (std::size_t plane = 0; plane < planes; ++plane) {
          keep(batch.offset, stage, plane, projector.coefficients(stage, plane));
        }
      }
    });
    return effect;
  }

  /// Sums in order, whatever the threads.
  SourceEffect total_of(std::size_t count,
                        const std::function<SourceEffect(std::size_t)>& part) const {
    std::vector<SourceEffect> effects(count);
    threads_.for_chunks(
        count, 1, [&](std::size_t index, std::size_t /*end*/) { effects[index] = part(index); });
    SourceEffect total{Column::Zero(discretization_.components())};
    for (const SourceEffect& effect : effects) {
      total.supply += effect.supply;
      total.norm += effect.norm;
      total.largest = std::max(total.largest, effect.largest);
    }
    total.norm = std::sqrt(total.norm);
    return total;
  }

  void keep_state_in_bases(std::size_t first, const StepVectors& vectors) const {
    constexpr std::size_t values_per_chunk = 1 << 13;
    const double* state = vectors.state + first;
    threads_.for_chunks(share_.state_size - first, values_per_chunk,
                        [&](std::size_t begin, std::size_t end) {
                          for (double* base : vectors.bases) {
                            std::copy(state + begin, state + end, base + first + begin);
                          }
                        });
  }

  /// Sets each stage's base to u + factor·Δt·f.
  SourceEffect load_bases(std::span<const Stretch> stretches, double time,
                          const StepVectors& vectors) const {
    const Addressing address = share_.layout.addressing();
    const Column factors = method_.factors * discretization_.time.dt;
    return total_of(stretches.size(), [&](std::size_t index) {
      const auto keep = [&](std::size_t offset, int stage, std::size_t plane,
                            std::span<const double> row) {
        const double factor = factors(stage);
        for (std::size_t slot = stretches[index].slot + offset; const double coefficient : row) {
          const std::size_t at = address(slot++, plane);
          vectors.bases[stage][at] = vectors.state[at] + factor * coefficient;
        }
      };
      return project(stretches[index], time, keep);
    });
  }

  SourceEffect load_patches(std::span<const Stretch> stretches, double time, std::size_t step) {
    const std::size_t stages = method_.stages();
    const std::size_t modes = discretization_.space.modes();
    const std::size_t components = discretization_.components();
    levels_.resize(step * stages);
    values_.resize(step);
    std::vector<PlaneValues>& values = values_.emplace_back(stretches.size());
    SourceEffect effect = total_of(stretches.size(), [&](std::size_t index) {
      values[index] = PlaneValues(stages * components * modes, slots_of(stretches[index]));
      const auto keep = [&](std::size_t offset, int stage, std::size_t plane,
                            std::span<const double> row) {
        std::ranges::copy(row, values[index][stage * components * modes + plane] + offset);
      };
      return project(stretches[index], time, keep);
    });
    for (std::size_t stage = 0; stage < stages; ++stage) {
      std::vector<Patch> patches;
      for (std::size_t index = 0; index < stretches.size(); ++index) {
        for (std::size_t a = 0; a < components; ++a) {
          patches.push_back({.slots = slots_of(stretches[index]),
                             .component = a,
                             .values = values[index][(stage * components + a) * modes],
                             .stride = values[index].stride()});
        }
      }
      levels_.emplace_back(std::move(patches), discretization_.space.degree(),
                           share_.layout.addressing());
    }
    return effect;
  }

  const Share& share_;
  const Discretization& discretization_;
  const RungeKutta& method_;
  Threads threads_;
  NamedField source_;
  SourceCells cells_;
  SupportFinder finder_;
  FineRules fine_;
  std::int64_t steps_per_period_ = 1;
  std::vector<Period> periods_;
  std::size_t widest_ = 1;                       ///< The most cells in any step's support.
  std::vector<std::vector<PlaneValues>> values_; ///< By step and stretch.
  std::vector<Patches> levels_;
  Patches none_;
};

} // namespace

std::unique_ptr<SourceForm> sampled_source(const Share& share, const RungeKutta& method,
                                           const Threads& threads) {
  return std::make_unique<SampledSource>(share, method, threads);
}

} // namespace kerf
