#include "stabilize/capacity.hpp"

#include "media/local_medium.hpp"

#include <algorithm>
#include <limits>
#include <unordered_set>

namespace kerf {
namespace {

constexpr double papers_small_fraction = 0.4;
/// Eigenvalues of S below this share of the largest are round-off.
constexpr double least_throughput = 1e-14;
/// Keeps the system for w regular between two walls that are closer than round-off can tell.
constexpr double least_capacity = 1e-13;
constexpr double pocket_capacity = 1e-2;

Capacity make_capacity(const Spectrum& throughput, double area, const Column& capacity,
                       const Column& passed_share, double flux_scale) {
  const Column per_throughput = passed_share.cwiseProduct(inverse_or_zero(throughput.values));
  return {throughput.with_values(capacity), throughput.with_values(capacity / area),
          throughput.vectors, per_throughput.asDiagonal() * throughput.vectors.transpose(),
          flux_scale};
}

} // namespace

const Capacity* Capacities::of(CellId cell) {
  if (space_.degree() > 0 || stabilization_ == Stabilization::none ||
      !space_.piece_position(cell)) {
    return nullptr;
  }
  auto found = known_.find(cell);
  if (found == known_.end()) {
    const bool own = stabilization_ == Stabilization::dod;
    found = known_.emplace(cell, own ? by_own_throughput(cell) : as_published(cell)).first;
  }
  return found->second ? &*found->second : nullptr;
}

Spectrum Capacities::throughput(CellId cell) const {
  const LocalMedium local(media_, cell);
  const Medium& medium = *local;
  const LineRule rule = medium.face_rule(space_.degree());
  const std::vector<Face> faces = mesh_.faces(cell);
  Matrix sum = Matrix::Zero(media_.components(), media_.components());
  for (const Face& face : faces) {
    sum += medium.flux(face, rule).in.integral();
  }
  sum.diagonal() = (sum.diagonal().array() + medium.net_outflow(faces)).max(0);
  sum.diagonal().array() +=
      media_.damping(cell) * mesh_.area(cell); // it drains as an open face does
  Spectrum spectrum = symmetric_spectrum(sum);
  if (!medium.commuting) {
    spectrum.values = spectrum.values.cwiseMax(least_throughput * spectrum.values.maxCoeff());
  }
  return spectrum;
}

std::optional<Capacity> Capacities::by_own_throughput(CellId cell) {
  const double area = mesh_.area(cell);
  const Spectrum spectrum = throughput(cell);
  const Column capacity = (area / (step_ * spectrum.values.array().abs())).min(1);
  if (capacity.minCoeff() >= 1 - 1e-14) {
    return std::nullopt;
  }
  const double enlargement = capacity.minCoeff() < pocket_capacity ? pocket_enlargement(cell) : 1;
  const Column passed_share = 1 - (enlargement * capacity.array()).max(least_capacity).min(1);
  return make_capacity(spectrum, area, capacity, passed_share, 1 / enlargement);
}

std::optional<Capacity> Capacities::as_published(CellId cell) const {
  if (mesh_.fraction(cell) >= papers_small_fraction) {
    return std::nullopt;
  }
  const double area = mesh_.area(cell);
  const Spectrum spectrum = throughput(cell);
  const double capacity = std::min(1.0, area / (step_ * largest_entry(spectrum.values)));
  const Column each = Column::Constant(media_.components(), capacity);
  return make_capacity(spectrum, area, each, 1 - each.array(), 1);
}

// In a closed pocket of tiny cells, the system for w has condition 1/K. Such a pocket settles in
// one step whatever its size, so it is treated as a larger copy of itself. That conserves its mass.
double Capacities::pocket_enlargement(CellId start) {
  if (const auto found = enlargements_.find(start); found != enlargements_.end()) {
    return found->second;
  }
  std::vector<CellId> pocket{start};
  std::unordered_set<CellId> seen{start};
  double largest_capacity = 0;
  for (std::size_t next = 0; next < pocket.size() && largest_capacity < pocket_capacity; ++next) {
    const CellId cell = pocket[next];
    const Column values = throughput(cell).values;
    const auto moves = values.array() > least_throughput * values.maxCoeff();
    const double rate = largest_entry(moves.select(values.cwiseInverse(), 0));
    largest_capacity = std::max(largest_capacity, mesh_.area(cell) * rate / step_);
    for (const Face& face : mesh_.faces(cell)) {
      if (face.outer ? mesh_.fraction(*face.outer) > pocket_capacity
                     : !media_.boundaries(cell)[*face.boundary].is_inert()) {
        largest_capacity = 1;
      } else if (face.outer && seen.insert(*face.outer).second) {
        pocket.push_back(*face.outer);
      }
    }
  }
  const double enlargement = std::max(1.0, pocket_capacity / largest_capacity);
  for (const CellId cell : pocket) {
    enlargements_[cell] = enlargement;
  }
  return enlargement;
}

} // namespace kerf
