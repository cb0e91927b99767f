#include "model/flow.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

constexpr int rate_points = 4;
constexpr double difference_steps_per_cell = 128;

/// A central difference of fourth order.
template <class Function> double derivative(const Function& function, Point point, Vector step) {
  return (8 * (function(point + step) - function(point - step)) -
          (function(point + 2 * step) - function(point - 2 * step))) /
         (12 * norm(step));
}

double finite_flow(double value, Point point) {
  if (!std::isfinite(value)) {
    throw ProblemError(ProblemError::Part::equation,
                       fmt::format("the flow is not finite near ({}, {})", point.x, point.y));
  }
  return value;
}

} // namespace

Flow::Flow(const Mesh& mesh, const Equation& equation, const Boundaries& boundaries)
    : mesh_(mesh), boundaries_(boundaries), rate_rule_(gauss_rule(rate_points)) {
  if (const auto* field = std::get_if<VelocityField>(&equation)) {
    velocity_ = field->velocity;
  } else {
    psi_ = std::get<StreamFunction>(equation).psi;
  }
  if (!velocity_ && !psi_) {
    throw ProblemError(ProblemError::Part::equation, "the flow has no function");
  }
  check_seams();
  seal_.emplace(mesh, sealed_faces(mesh, boundaries),
                [this](const Face& face) { return unsealed_rate(face); });
}

bool Flow::varies(const Equation& equation) {
  return std::holds_alternative<VelocityField>(equation) ||
         std::holds_alternative<StreamFunction>(equation);
}

Vector Flow::velocity(Point point) const {
  const double step = mesh_.grid().h() / difference_steps_per_cell;
  const Vector value =
      velocity_ ? velocity_(point)
                : Vector{derivative(psi_, point, {0, step}), -derivative(psi_, point, {step, 0})};
  return {finite_flow(value.x, point), finite_flow(value.y, point)};
}

double Flow::divergence(Point point) const {
  if (psi_) {
    return 0;
  }
  const double step = mesh_.grid().h() / difference_steps_per_cell;
  const double along_x = derivative([&](Point at) { return velocity(at).x; }, point, {step, 0});
  const double along_y = derivative([&](Point at) { return velocity(at).y; }, point, {0, step});
  const double noise = 1e-9 * (std::abs(along_x) + std::abs(along_y));
  return std::abs(along_x + along_y) <= noise ? 0 : along_x + along_y;
}

bool Flow::twin_leads(const Face& face) {
  const Vector normal = face.scaled_normal;
  return face.outer && (normal.x != 0 ? normal.x > 0 : normal.y > 0);
}

Column Flow::sampled_rates(const Face& face, const LineRule& rule) const {
  Column rates = rule.weights;
  for (Eigen::Index k = 0; k < rates.size(); ++k) {
    const Point point = face.from.rounded + rule.points(k) * (face.to - face.from);
    rates(k) *= dot(velocity(point), face.scaled_normal);
  }
  return rates;
}

double Flow::unsealed_rate(const Face& face) const {
  return psi_ ? finite_flow(psi_(face.to.rounded) - psi_(face.from.rounded), face.midpoint())
              : sampled_rates(face, rate_rule_).sum();
}

double Flow::rate(const Face& face) const {
  if (boundaries_.seals(face)) {
    return 0;
  }
  return twin_leads(face) ? -rate(mesh_.twin(face)) : unsealed_rate(face) + seal_->correction(face);
}

Column Flow::rates(const Face& face, const LineRule& rule) const {
  if (rule.points.size() == 1 || boundaries_.seals(face)) {
    return rate(face) * rule.weights;
  }
  if (twin_leads(face)) {
    return -rates(mesh_.twin(face), rule).reverse();
  }
  const Column sampled = sampled_rates(face, rule);
  return sampled + (rate(face) - sampled.sum()) * rule.weights;
}

double Flow::net_outflow(std::span<const Face> faces) const {
  if (psi_) {
    return 0;
  }
  double net = 0;
  double gross = 0;
  for (const Face& face : faces) {
    const double out = rate(face);
    net += out;
    gross += std::abs(out);
  }
  return std::abs(net) <= 1e-14 * gross ? 0 : net;
}

void Flow::check_seams() const {
  const Grid& grid = mesh_.grid();
  double largest = 0;
  double mismatch = 0;
  Point worst;
  const auto compare = [&](CellId cell) {
    for (const Face& face : mesh_.faces(cell)) {
      const double out = unsealed_rate(face);
      largest = std::max(largest, std::abs(out));
      if (const double gap = face.outer ? std::abs(out + unsealed_rate(mesh_.twin(face))) : 0;
          gap > mismatch) {
        mismatch = gap;
        worst = face.midpoint();
      }
    }
  };
  if (grid.periodic[1]) {
    std::ranges::for_each(indices(CellId(0), mesh_.first_in_row(1)), compare);
  }
  for (int row = 0; grid.periodic[0] && row < grid.cells[1]; ++row) {
    for (CellId cell = mesh_.first_in_row(row);
         cell < mesh_.first_in_row(row + 1) && mesh_.grid_index(cell).i == 0; cell = cell + 1) {
      compare(cell);
    }
  }
  if (mismatch > 1e-9 * largest) {
    throw ProblemError(ProblemError::Part::equation,
                       fmt::format("the flow differs on the two sides of the periodic seam near "
                                   "({:.6g}, {:.6g})",
                                   worst.x, worst.y));
  }
}

} // namespace kerf
