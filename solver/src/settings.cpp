#include "settings.hpp"

#include <fmt/format.h>

namespace kerf {

void check_degree(int degree) {
  if (degree < 0 || degree > max_degree) {
    throw ProblemError(ProblemError::Part::degree,
                       fmt::format("the degree must be 0 to {}, not {}", max_degree, degree));
  }
}

void check_settings(const Problem& problem, const Scheme& scheme) {
  check_degree(scheme.degree);
  if (scheme.stabilization == Stabilization::dod_paper && scheme.degree > 0) {
    throw ProblemError(ProblemError::Part::stabilization,
                       fmt::format("dod-paper is the published scheme, which has degree 0 only; "
                                   "use dod for degree {}",
                                   scheme.degree));
  }
  if (scheme.cfl && (!(*scheme.cfl > 0) || !std::isfinite(*scheme.cfl))) {
    throw ProblemError(ProblemError::Part::cfl,
                       fmt::format("cfl must be positive, not {}", *scheme.cfl));
  }
  if (!(problem.end_time >= 0) || !std::isfinite(problem.end_time)) {
    throw ProblemError(ProblemError::Part::end_time,
                       fmt::format("the end time must be 0 or more, not {}", problem.end_time));
  }
}

bool needs_split_corners(const Equation& equation, const Scheme& scheme) {
  if (scheme.degree == 0 || scheme.stabilization != Stabilization::dod) {
    return false;
  }
  const auto* system = std::get_if<System>(&equation);
  return system != nullptr ? !constant_system(*system).potentials().empty()
                           : named_equation(equation).has_value();
}

Media checked_media(const Mesh& mesh, const Problem& problem, const Scheme& scheme,
                    const Threads& threads) {
  Media media(mesh, problem, threads);
  if (scheme.stabilization == Stabilization::dod_paper &&
      (!media.commuting() || media.is_mixed())) {
    throw ProblemError(
        ProblemError::Part::stabilization,
        media.commuting()
            ? "dod-paper knows no materials; use dod"
            : "dod-paper needs matrices A and B that commute, and these do not; use dod");
  }
  return media;
}

} // namespace kerf
