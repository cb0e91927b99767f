#include "stepping/separated_source.hpp"

#include "stepping/projected_shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

class SeparatedSource final : public SourceForm {
public:
  SeparatedSource(const Share& share, const RungeKutta& method, const Threads& threads,
                  std::vector<FieldTerm> terms, ProjectedShapes shapes)
      : share_(share), method_(method), threads_(threads),
        source_(named_source(share.discretization.problem)), terms_(std::move(terms)),
        shapes_(std::move(shapes)) {}

  [[nodiscard]] std::size_t bytes() const override { return shapes_.bytes(); }

  SourceEffect load(std::size_t step, double time, const StepVectors& /*vectors*/) override {
    const int stages = method_.stages();
    const std::size_t first_level = step * stages;
    weights_.resize((first_level + stages) * terms_.size());
    SourceEffect effect{Column::Zero(share_.discretization.components())};
    Column samples(stages);
    Column mixed(stages);
    for (std::size_t term = 0; term < terms_.size(); ++term) {
      for (int k = 0; k < stages; ++k) {
        samples(k) = signal(term, time + method_.sample_times(k) * share_.discretization.time.dt);
      }
      mixed.noalias() = method_.data_weights.lazyProduct(samples);
      for (int k = 0; k < stages; ++k) {
        weights_[(first_level + k) * terms_.size() + term] = mixed(k);
      }
      if (const double size = mixed.cwiseAbs().maxCoeff(); size > 0) {
        const SourceEffect& unit = shapes_.summary(term).effect;
        effect.supply += mixed(stages - 1) * unit.supply;
        effect.largest += size * unit.largest;
        effect.norm += size * unit.norm;
      }
    }
    return effect;
  }

  [[nodiscard]] Sum at(std::size_t level) const override {
    return {shapes_.patches(), std::span(weights_).subspan(level * terms_.size(), terms_.size())};
  }

private:
  /// A factor may be undefined where the other is zero. So the source itself is asked, and it also
  /// knows best how to name the fault.
  [[nodiscard]] double signal(std::size_t term, double time) const {
    const double value = terms_[term].signal(time);
    const auto& [effect, undefined_at] = shapes_.summary(term);
    const bool finite = std::isfinite(value * effect.largest);
    if (undefined_at) {
      Matrix values(share_.discretization.components(), 0);
      source_.evaluate({&*undefined_at, 1}, time, values);
    }
    if (!finite) {
      sample_everywhere(time);
    }
    if ((undefined_at && value != 0) || (!finite && effect.largest > 0)) {
      throw ProblemError(ProblemError::Part::source,
                         fmt::format("a term of the source is not finite at t = {}", time));
    }
    return finite ? value : 0;
  }

  void sample_everywhere(double time) const {
    SourceCells cells(share_, threads_);
    Matrix values(share_.discretization.components(), 0);
    for (const Stretch& stretch : cells.prepare(std::nullopt)) {
      cells.for_each_batch(
          stretch, {}, [&](const Batch& batch) { source_.evaluate(batch.points, time, values); });
    }
  }

  const Share& share_;
  const RungeKutta& method_;
  Threads threads_;
  NamedField source_;
  std::vector<FieldTerm> terms_;
  ProjectedShapes shapes_;
  std::vector<double> weights_; ///< By level and term.
};

/// What a sampled source takes: the bases beyond the two work vectors, or else its patches.
double room_for_shapes(const Discretization& discretization, const RungeKutta& method) {
  constexpr double too_few_bytes_to_matter = 1 << 23;
  const double states = std::max(method.stages() - 2.0, 1.0 / 16);
  const std::size_t values = discretization.mesh.cell_count() * discretization.cell_size();
  return std::max(too_few_bytes_to_matter, states * sizeof(double) * static_cast<double>(values));
}

} // namespace

std::unique_ptr<SourceForm> separated_source(const Share& share, const RungeKutta& method,
                                             const Threads& threads) {
  const Discretization& discretization = share.discretization;
  const FieldStructure* structure = structure_of(discretization.problem.source);
  if (structure == nullptr || !structure->terms) {
    return nullptr;
  }
  const Grid& grid = discretization.mesh.grid();
  auto terms = structure->terms({{grid.lower, grid.upper}, 0, discretization.problem.end_time});
  if (!terms) {
    return nullptr;
  }
  const std::size_t components = discretization.components();
  for (const FieldTerm& term : *terms) {
    if (term.component >= components || !term.shape || !term.signal) {
      throw ProblemError(ProblemError::Part::source,
                         fmt::format("each term of the source needs a shape, a signal and a "
                                     "component below {}",
                                     components));
    }
  }
  auto shapes =
      ProjectedShapes::within(room_for_shapes(discretization, method), *terms, share, threads);
  if (!shapes) {
    return nullptr;
  }
  return std::make_unique<SeparatedSource>(share, method, threads, std::move(*terms),
                                           std::move(*shapes));
}

} // namespace kerf
