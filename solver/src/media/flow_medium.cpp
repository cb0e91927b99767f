#include "media/flow_medium.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

constexpr int rate_points = 4;
constexpr double difference_steps_per_cell = 128;

/// A difference of fourth order: central, or one-sided where the function ends, as y^(1/7) does.
template <class Function> double derivative(const Function& function, Point point, Vector step) {
  const auto at = [&](double steps) { return function(point + steps * step); };
  const auto one_sided = [&](double side) {
    return side *
           (48 * at(side) - 36 * at(2 * side) + 16 * at(3 * side) - 3 * at(4 * side) - 25 * at(0));
  };
  for (const bool central : {true, false}) {
    try {
      const double sum = central ? 8 * (at(1) - at(-1)) - (at(2) - at(-2)) : one_sided(1);
      if (std::isfinite(sum)) {
        return sum / (12 * norm(step));
      }
    } catch (const InputError&) {
      continue; // the last try passes its error on
    }
  }
  return one_sided(-1) / (12 * norm(step));
}

double finite_flow(double value, Point point) {
  if (!std::isfinite(value)) {
    throw ProblemError(ProblemError::Part::equation,
                       fmt::format("the flow is not finite near ({}, {})", point.x, point.y));
  }
  return value;
}

} // namespace

FlowMedium::FlowMedium(const Mesh& mesh, const Problem& problem)
    : Medium(constant_system(Advection{}),
             std::make_shared<Boundaries>(mesh, problem, std::nullopt)),
      mesh_(mesh), rate_rule_(gauss_rule(rate_points)) {
  const Equation& equation = problem.equation;
  if (const auto* field = std::get_if<VelocityField>(&equation)) {
    velocity_ = field->velocity;
  } else {
    psi_ = std::get<StreamFunction>(equation).psi;
  }
  if (!velocity_ && !psi_) {
    throw ProblemError(ProblemError::Part::equation, "the flow has no function");
  }
  const double noise = rate_noise();
  check_seams(noise);
  seal_.emplace(
      mesh, sealed_faces(mesh, *boundaries),
      [this](const Face& face) { return unsealed_rate(face); }, noise);
}

bool FlowMedium::describes(const Equation& equation) {
  return std::holds_alternative<VelocityField>(equation) ||
         std::holds_alternative<StreamFunction>(equation);
}

Vector FlowMedium::velocity(Point point) const {
  const double step = mesh_.grid().h() / difference_steps_per_cell;
  const Vector value =
      velocity_ ? velocity_(point)
                : Vector{derivative(psi_, point, {0, step}), -derivative(psi_, point, {step, 0})};
  return {finite_flow(value.x, point), finite_flow(value.y, point)};
}

double FlowMedium::divergence(Point point) const {
  if (psi_) {
    return 0;
  }
  const double step = mesh_.grid().h() / difference_steps_per_cell;
  const double along_x = derivative([&](Point at) { return velocity(at).x; }, point, {step, 0});
  const double along_y = derivative([&](Point at) { return velocity(at).y; }, point, {0, step});
  const double noise = 1e-9 * (std::abs(along_x) + std::abs(along_y));
  return std::abs(along_x + along_y) <= noise ? 0 : along_x + along_y;
}

bool FlowMedium::twin_leads(const Face& face) {
  const Vector normal = face.scaled_normal;
  return face.outer && (normal.x != 0 ? normal.x > 0 : normal.y > 0);
}

Column FlowMedium::sampled_rates(const Face& face, const LineRule& rule) const {
  Column rates = rule.weights;
  for (Eigen::Index k = 0; k < rates.size(); ++k) {
    const Point point = face.from.rounded + rule.points(k) * (face.to - face.from);
    rates(k) *= dot(velocity(point), face.scaled_normal);
  }
  return rates;
}

double FlowMedium::unsealed_rate(const Face& face) const {
  return psi_ ? finite_flow(psi_(face.to.rounded) - psi_(face.from.rounded), face.midpoint())
              : sampled_rates(face, rate_rule_).sum();
}

double FlowMedium::rate(const Face& face) const {
  if (boundaries->seals(face)) {
    return 0;
  }
  return twin_leads(face) ? -rate(mesh_.twin(face)) : unsealed_rate(face) + seal_->correction(face);
}

Column FlowMedium::rates(const Face& face, const LineRule& rule) const {
  if (rule.points.size() == 1 || boundaries->seals(face)) {
    return rate(face) * rule.weights;
  }
  if (twin_leads(face)) {
    return -rates(mesh_.twin(face), rule).reverse();
  }
  const Column sampled = sampled_rates(face, rule);
  return sampled + (rate(face) - sampled.sum()) * rule.weights;
}

FaceFlux FlowMedium::flux(const Face& face, const LineRule& rule) const {
  const Column out = rates(face, rule);
  return {{Matrix::Ones(1, 1), (-out).cwiseMax(0)}, {Matrix::Ones(1, 1), out.cwiseMax(0)}};
}

Transport FlowMedium::transport(const CellAxes& axes, const CellRule& rule) const {
  Transport along{{{Matrix::Ones(1, 1), {}}}, Column(rule.weights.size())};
  for (Eigen::Index k = 0; k < rule.weights.size(); ++k) {
    const Point point = axes.global(rule.points[k]);
    along.terms[0].directions.push_back(velocity(point));
    (*along.divergence)(k) = divergence(point);
  }
  return along;
}

// Sealing a wall can send far more through a tiny face than the velocity there would.
double FlowMedium::speed_across(const Face& face, double fastest) const {
  return std::max(fastest, std::abs(rate(face)) / face.length);
}

double FlowMedium::net_outflow(std::span<const Face> faces) const {
  std::vector<double> each(psi_ ? 0 : faces.size()); // a stream function's cancel
  std::ranges::transform(faces.first(each.size()), each.begin(),
                         [this](const Face& face) { return rate(face); });
  return net_of(each);
}

double FlowMedium::net_of(std::span<const double> rates) const {
  double net = 0;
  double gross = 0;
  for (const double out : rates) {
    net += out;
    gross += std::abs(out);
  }
  return psi_ || std::abs(net) <= 1e-14 * gross ? 0 : net;
}

double FlowMedium::rate_noise() const {
  constexpr std::size_t samples = 4099;
  const std::size_t cells = mesh_.cell_count();
  double speed = 0;
  for (std::size_t cell = 0; cell < cells; cell += cells / samples + 1) {
    for (const Face& face : mesh_.faces(CellId(cell))) {
      speed = std::max(speed, std::abs(unsealed_rate(face)) / mesh_.grid().h());
    }
  }
  const auto [lower, upper, counts, periodic] = mesh_.grid();
  const double farthest = std::max(norm(lower - Point{}), norm(upper - Point{}));
  return speed * (1e-10 * norm(upper - lower) + 1e-14 * farthest);
}

void FlowMedium::check_seams(double noise) const {
  const Grid& grid = mesh_.grid();
  double mismatch = 0;
  Point worst;
  const auto compare = [&](CellId cell) {
    for (const Face& face : mesh_.faces(cell)) {
      const double out = unsealed_rate(face);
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
  if (mismatch > noise) {
    throw ProblemError(ProblemError::Part::equation,
                       fmt::format("the flow differs on the two sides of the periodic seam near "
                                   "({:.6g}, {:.6g})",
                                   worst.x, worst.y));
  }
}

} // namespace kerf
