#include "media/uniform_medium.hpp"

#include <algorithm>

namespace kerf {

UniformMedium::UniformMedium(const Mesh& mesh, const Problem& problem, const ConstantSystem& given)
    : Medium(given, std::make_shared<Boundaries>(mesh, problem, given.mirror)), system(given),
      tangential_(1e-11 * system.wave_speed()) {
  for (const Face& face : sealed_faces(mesh, *boundaries)) {
    if (!crosses(face) || system.mirror_across(face.normal(), tangential_)) {
      continue;
    }
    const double drift =
        std::abs(system.across(face.normal()).trace()) / static_cast<double>(system.size());
    if (drift > tangential_) {
      refuse_crossed_wall(mesh, face, drift);
    }
    refuse_unreflected_wall(mesh, face);
  }
}

UniformMedium::UniformMedium(ConstantSystem given, const Medium& like)
    : Medium(given, like.boundaries), system(std::move(given)), tangential_(0) {}

bool UniformMedium::crosses(const Face& face) const {
  return symmetric_norm(system.across(face.normal())) > tangential_;
}

FaceFlux UniformMedium::flux(const Face& face, const LineRule& rule) const {
  const bool sealed = boundaries->seals(face) && !crosses(face);
  const Vector normal = sealed ? Vector{} : face.normal();
  const Matrix across = system.across(normal);
  Matrix absolute = system.absolute(normal);
  if (!system.commuting && normal.x != 0 && normal.y != 0) {
    // Rounding can turn a zero eigenvalue negative, which a slanted sliver's tiny area would
    // magnify into growth. This keeps |C| positive semi-definite.
    const auto moves = (system.a.cwiseAbs() + system.b.cwiseAbs()).rowwise().sum().array() > 0;
    absolute.diagonal().array() += 5e-16 * absolute.trace() * moves.cast<double>();
  }
  const Column weights = face.length * rule.weights;
  FaceFlux flux{{(absolute - across) / 2, weights}, {(absolute + across) / 2, weights}};
  if (face.boundary && !sealed) {
    flux.reflection = boundaries->seals(face) ? system.mirror_across(normal, tangential_)
                                              : (*boundaries)[*face.boundary].reflection;
  }
  // Waves that run along a boundary need no data, whichever way their rounding falls.
  const double round_off = 4e-16 * std::max(largest_entry(system.a), largest_entry(system.b));
  if (face.boundary && largest_entry(flux.in.matrix) <= round_off) {
    flux.in.matrix.setZero();
  }
  return flux;
}

// In the cell's own axes, the steep derivative across a sliver does not swamp the one along it.
Transport UniformMedium::transport(const CellAxes& axes, const CellRule& rule) const {
  Transport both;
  for (const Vector direction : {axes.turned_out({1, 0}), axes.turned_out({0, 1})}) {
    both.terms.push_back({system.across(direction), std::vector(rule.points.size(), direction)});
  }
  return both;
}

} // namespace kerf
