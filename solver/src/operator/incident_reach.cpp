#include "operator/incident_reach.hpp"

#include "media/plane_wave.hpp"
#include "operator/incident_check.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace kerf {

IncidentReach::IncidentReach(const Discretization& discretization) {
  const Problem& problem = discretization.problem;
  if (!problem.incident || discretization.media.commuting()) {
    return;
  }
  const std::vector<Aperture> all = apertures_of(discretization.mesh, discretization.media);
  if (problem.port_wave) {
    reached_ = {discretization.ports[driven_port(problem)]};
    std::ranges::copy_if(all, std::back_inserter(shut_), [&](const Aperture& aperture) {
      return aperture.faces.front().from != reached_[0].faces.front().from;
    });
    return;
  }
  const IncidentFindings findings = check_incident(discretization, all);
  const auto entered = std::ranges::count_if(findings.apertures, &IncidentFindings::At::enters);
  for (std::size_t k = 0; k < findings.apertures.size(); ++k) {
    const auto& [enters, misfits] = findings.apertures[k];
    const bool is_shut = entered > 0 && !enters && !misfits.empty();
    (is_shut ? shut_ : reached_).push_back(all[k]);
    for (const std::string& misfit : is_shut ? std::vector<std::string>() : misfits) {
      doubts_.push_back(misfit + ", so false waves will come from there; give incident.field with "
                                 "all that is reflected and refracted");
    }
  }
  if (entered == 0 && !findings.apertures.empty()) {
    doubts_.emplace_back("the incident wave comes from a side that is not absorbing, so it does "
                         "not enter the box");
  }
  if (entered > 1 && problem.analysis.incident_slowness != Vector{}) {
    doubts_.push_back(fmt::format("the incident wave enters through {} separate openings; to drive "
                                  "one duct alone, name it in [ports] and give incident.port",
                                  entered));
  }
  doubts_.insert(doubts_.end(), findings.others.begin(), findings.others.end());
}

bool IncidentReach::holds(Point point) const {
  const auto distance = [&](const std::vector<Aperture>& apertures) {
    double nearest = HUGE_VAL;
    for (const Aperture& aperture : apertures) {
      nearest = std::min(nearest, aperture.distance_to(point));
    }
    return nearest;
  };
  return shut_.empty() || distance(reached_) < distance(shut_);
}

} // namespace kerf
