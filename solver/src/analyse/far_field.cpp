#include "analyse/far_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

namespace kerf {
namespace {

[[noreturn]] void refuse_far_field(const std::string& cause) {
  throw ProblemError(ProblemError::Part::far_field, "a far field needs " + cause);
}

} // namespace

FarField::FarField(const Discretization& discretization) {
  const Mesh& mesh = discretization.mesh;
  const Media& media = discretization.media;
  const Equation& equation = discretization.problem.equation;
  if (!std::holds_alternative<Acoustics>(equation) && !std::holds_alternative<Maxwell>(equation) &&
      !std::holds_alternative<WaterWaves>(equation)) {
    refuse_far_field("one kind of wave with one speed: acoustics, maxwell or water_waves");
  }
  if (mesh.grid().periodic[0] || mesh.grid().periodic[1]) {
    refuse_far_field("open space, but the box is periodic");
  }
  for (const Face& face : faces_on(mesh, [](BoundaryId id) { return id.value() < box_sides; })) {
    const std::string& name = mesh.name(*face.boundary);
    if (!discretization.has_layer(*face.boundary)) {
      if (name != "bottom" || !media.boundaries(face.inner)[*face.boundary].closed()) {
        refuse_far_field(
            fmt::format("absorbing sides, and '{}' is not; only the bottom may be a ground", name));
      }
      continue;
    }
    const auto medium = media.of(face.inner);
    medium_ = medium_ ? medium_ : medium;
    if (!medium->variables.to_working.isApprox(medium_->variables.to_working, 1e-9) ||
        !medium->constants()->a.isApprox(medium_->constants()->a, 1e-9) ||
        media.damping(face.inner) != 0) {
      refuse_far_field(
          fmt::format("one medium without damping all round, unlike that at ({:.6g}, {:.6g})",
                      face.midpoint().x, face.midpoint().y));
    }
    add_crossing_waves(discretization, face.inner, face.from.rounded, face.to.rounded, waves_);
  }
  if (waves_.empty()) {
    refuse_far_field("open space, but the domain reaches no absorbing side");
  }
  find_ground(discretization);
}

// Walls that meet absorbing sides go on for ever. Only a level pair of mirrors may.
void FarField::find_ground(const Discretization& discretization) {
  const Mesh& mesh = discretization.mesh;
  const auto is_open = [&](BoundaryId id) { return discretization.has_layer(id); };
  std::map<std::pair<double, double>, int> open_ends;
  for (const Face& face : faces_on(mesh, is_open)) {
    ++open_ends[{face.from.rounded.x, face.from.rounded.y}];
    --open_ends[{face.to.rounded.x, face.to.rounded.y}];
  }
  std::erase_if(open_ends, [](const auto& end) { return end.second == 0; });
  if (open_ends.empty()) {
    return;
  }
  const auto [left, left_height] = open_ends.begin()->first;
  const auto [right, right_height] = open_ends.rbegin()->first;
  if (open_ends.size() != 2 || left != mesh.grid().lower.x || right != mesh.grid().upper.x ||
      open_ends.begin()->second > 0 ||
      std::abs(left_height - right_height) > 1e-9 * mesh.grid().h()) {
    refuse_far_field("free space, or a ground that meets the left and right sides at one height; "
                     "here other walls meet the sides");
  }
  for (const Face& face : faces_on(mesh, std::not_fn(is_open))) {
    if (open_ends.contains({face.from.rounded.x, face.from.rounded.y}) ||
        open_ends.contains({face.to.rounded.x, face.to.rounded.y})) {
      const Boundary& wall = discretization.media.boundaries(face.inner)[*face.boundary];
      if (!wall.is_inert() || !wall.reflection ||
          (ground_ && ground_->sign != (*wall.reflection)(0, 0))) {
        refuse_far_field(fmt::format("a ground that is rigid, or soft, on both sides, unlike '{}'",
                                     mesh.name(*face.boundary)));
      }
      ground_ = {left_height, (*wall.reflection)(0, 0)};
    }
  }
}

// The flux of the field against a plane wave is the same through every contour round the sources.
Eigen::VectorXcd FarField::in_free_space(std::span<const double> frequencies, Vector way,
                                         const Eigen::MatrixXcd& amplitudes) const {
  const Spectrum plane = medium_->constants()->waves(way);
  const double speed = plane.values.tail(1)(0);
  const Column shape = plane.vectors.rightCols(1);
  Eigen::VectorXcd sums = Eigen::VectorXcd::Zero(std::ssize(frequencies));
  Eigen::VectorXcd phases = sums;
  for (Eigen::Index row = 0; row < std::ssize(waves_); ++row) {
    const CrossingWave& wave = waves_[row];
    const bool has_moved = row == 0 || wave.point != waves_[row - 1].point;
    const double weight = wave.flow * shape.dot(wave.shape);
    for (Eigen::Index k = 0; k < sums.size(); ++k) {
      if (has_moved) {
        phases(k) = std::polar(1.0, -2 * std::numbers::pi * frequencies[k] / speed *
                                        dot(way, wave.point - Point{}));
      }
      sums(k) += weight * phases(k) * amplitudes(row, k);
    }
  }
  const double first_unknown = medium_->variables.from_working.row(0).dot(shape);
  for (Eigen::Index k = 0; k < sums.size(); ++k) {
    sums(k) *= first_unknown / speed *
               std::polar(std::sqrt(frequencies[k] / speed), -std::numbers::pi / 4);
  }
  return sums;
}

Eigen::MatrixXcd FarField::at(std::span<const double> frequencies, std::span<const double> degrees,
                              const Eigen::MatrixXcd& amplitudes) const {
  Eigen::MatrixXcd field = Eigen::MatrixXcd::Zero(std::ssize(frequencies), std::ssize(degrees));
  for (Eigen::Index angle = 0; angle < field.cols(); ++angle) {
    const Vector way{std::cos(degrees[angle] * std::numbers::pi / 180),
                     std::sin(degrees[angle] * std::numbers::pi / 180)};
    if (ground_ && degrees[angle] > 180) {
      continue;
    }
    field.col(angle) = in_free_space(frequencies, way, amplitudes);
    if (ground_) {
      const double delay = 2 * way.y * ground_->height / medium_->constants()->wave_speed();
      const Eigen::VectorXcd image = in_free_space(frequencies, {way.x, -way.y}, amplitudes);
      for (Eigen::Index k = 0; k < field.rows(); ++k) {
        field(k, angle) += ground_->sign *
                           std::polar(1.0, -2 * std::numbers::pi * frequencies[k] * delay) *
                           image(k);
      }
    }
  }
  return field;
}

} // namespace kerf
