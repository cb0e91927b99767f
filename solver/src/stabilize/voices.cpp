#include "stabilize/voices.hpp"

namespace kerf {

Vector Voice::in_owner_axes(Vector point) const {
  return offset ? owner_axes.turned_in(axes.turned_out(point) + *offset) : point;
}

Matrix Voice::values(std::span<const Vector> points) const {
  Matrix result(points.size(), basis->size());
  for (Eigen::Index k = 0; k < result.rows(); ++k) {
    result.row(k) = basis->values(in_owner_axes(points[k])).transpose();
  }
  return result;
}

Matrix Voice::slopes(std::span<const Vector> points, std::span<const Vector> directions) const {
  Matrix result(points.size(), basis->size());
  for (Eigen::Index k = 0; k < result.rows(); ++k) {
    result.row(k) =
        basis->slopes(in_owner_axes(points[k]), owner_axes.turned_in(directions[k])).transpose();
  }
  return result;
}

Matrix Voice::trace(const Face& face, const LineRule& rule) const {
  return values(face_points(axes, face, rule));
}

Voice::Trace Voice::weighted_trace(const PrecisePoint& from, const PrecisePoint& to,
                                   const LineRule& rule) const {
  const Vector start = axes.local(from);
  const Vector along = axes.local(to) - start;
  Trace modes = Trace::Zero();
  for (Eigen::Index k = 0; k < rule.points.size(); ++k) {
    modes.col(k).head(basis->size()) =
        std::sqrt(rule.weights(k)) * basis->values(in_owner_axes(start + rule.points(k) * along));
  }
  return modes;
}

Voice::Gram Voice::gram(const Face& face, const LineRule& rule) const {
  const Trace modes = weighted_trace(face.from, face.to, rule);
  return weight * face.length * modes.lazyProduct(modes.transpose());
}

Voice::Gram Voice::gram(const Face& face, const LineRule& rule, const Voice& other,
                        const Face& twin) const {
  return weight * other.weight * face.length *
         weighted_trace(face.from, face.to, rule)
             .lazyProduct(other.weighted_trace(twin.to, twin.from, rule).transpose());
}

std::vector<Voice> voices(const Space& space, const Hosts& hosts, CellId cell) {
  const CellAxes axes = space.axes(cell);
  const Guest* guest = hosts.guest(cell);
  if (guest == nullptr) {
    return {{cell, 1, &space.basis(cell), axes, axes}};
  }
  return {{cell, guest->capacity, &space.basis(cell), axes, axes},
          {guest->host, 1 - guest->capacity, &space.basis(guest->host), axes,
           space.axes(guest->host), guest->offset}};
}

std::vector<Vector> face_points(const CellAxes& axes, const Face& face, const LineRule& rule) {
  const Vector from = axes.local(face.from);
  const Vector along = axes.local(face.to) - from;
  std::vector<Vector> points;
  points.reserve(rule.points.size());
  for (const double share : rule.points) {
    points.push_back(from + share * along);
  }
  return points;
}

} // namespace kerf
