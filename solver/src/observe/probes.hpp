#pragma once

#include "observe/solution.hpp"

#include <utility>

namespace kerf {

/// The samples at a problem's probes that wait to be taken. Those in other ranks' cells are zero.
class Probes {
public:
  Probes(const Discretization& discretization, CellRange own)
      : components_(discretization.components()) {
    for (std::size_t probe = 0; const CellId cell : discretization.probe_cells) {
      const Point point = discretization.problem.probes[probe++];
      places_.push_back({cell, discretization.space.values(cell, point), own.contains(cell)});
    }
  }

  void sample(const Solution& solution, const double* state, std::int64_t step) {
    if (places_.empty()) {
      return;
    }
    samples_.push_back({step, std::vector<double>(places_.size() * components_)});
    for (std::size_t probe = 0; probe < places_.size(); ++probe) {
      if (const auto& [cell, modes, own] = places_[probe]; own) {
        solution.evaluate(state, cell, modes,
                          std::span(samples_.back().values).subspan(probe * components_));
      }
    }
  }

  /// After the state has been changed from outside.
  void sample_again(const Solution& solution, const double* state, std::int64_t step) {
    if (!samples_.empty() && samples_.back().step == step) {
      samples_.pop_back();
      sample(solution, state, step);
    }
  }

  std::vector<ProbeSample> take() { return std::exchange(samples_, {}); }

private:
  struct Place {
    CellId cell;
    Modes modes;
    bool own = false;
  };
  std::size_t components_;
  std::vector<Place> places_;
  std::vector<ProbeSample> samples_;
};

} // namespace kerf
