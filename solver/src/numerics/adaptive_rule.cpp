#include "numerics/adaptive_rule.hpp"

#include "numerics/fields.hpp"

#include <kerf/solver/field_structure.hpp>

#include <algorithm>

namespace kerf {
namespace {

/// A jump on a facet's very edge is not inside it.
constexpr double facet_margin = 1e-4;
// Lobatto's five points reach the edges, so that no jump can pass between them and an edge.
constexpr std::array survey_places{facet_margin, 0.17267316464601146, 0.5, 0.8273268353539885,
                                   1 - facet_margin};
constexpr Eigen::Index survey_order = 5;

const Column& survey_weights() {
  static const Column weights = Eigen::Vector<double, survey_order>(9, 49, 64, 49, 9) / 180;
  return weights;
}

/// Takes values to their coefficient of degree four.
const Column& beyond_cubics() {
  static const Column weights = [] {
    Column divided = Column::Ones(survey_order);
    for (Eigen::Index i = 0; i < survey_order; ++i) {
      for (Eigen::Index j = 0; j < survey_order; ++j) {
        divided(i) /= i == j ? 1 : survey_places[i] - survey_places[j];
      }
    }
    return Column(divided / 70); // the leading coefficient of Legendre's polynomial on [0, 1]
  }();
  return weights;
}

std::vector<Point> survey_points(const CellAxes& axes, std::span<const Facet> facets) {
  std::vector<Point> points;
  for (const Facet& facet : facets) {
    for (const double v : std::span(survey_places).first(facet.is_line ? 1 : survey_order)) {
      for (const double u : survey_places) {
        points.push_back(axes.global(facet.at(u, v)));
      }
    }
  }
  return points;
}

Column known_spread(const Profile& profile, const Box& box) {
  return profile.spread(box).unaryExpr(
      [](double value) { return std::isfinite(value) ? value : 0; });
}

/// A narrow feature keeps its spread in some part of a facet. What a bound merely overrates
/// shrinks.
Column hidden_spread(const Profile& profile, const CellAxes& axes, const Facet& facet,
                     const Column& seen) {
  const Column spread = known_spread(profile, facet.box(axes));
  const auto is_unseen = spread.array() > 4 * seen.array();
  Column in_part = Column::Zero(profile.rows);
  for (const Facet& part : is_unseen.any() ? facet.parts() : std::vector<Facet>()) {
    in_part = in_part.cwiseMax(known_spread(profile, part.box(axes)));
  }
  return (is_unseen && in_part.array() > 0.75 * spread.array()).select(spread, 0);
}

/// Whether a facet is wider than a few samples can cover, given the profile's finest features.
bool exceeds_detail(const Profile& profile, const Facet& facet) {
  constexpr int deepest = 6;
  if (!profile.detail || facet.depth >= deepest) {
    return false;
  }
  const auto [lower, upper] = facet.box();
  return upper.x - lower.x > 2 * profile.detail->x || upper.y - lower.y > 2 * profile.detail->y;
}

struct Leaf {
  Facet facet;
  Column mean;      ///< In units of the scales.
  double error = 0; ///< Of the integral, likewise.
};

CellRule rule_on(std::span<const Leaf> leaves) {
  static const std::array lines{gauss_rule(5), gauss_rule(3), gauss_rule(1)};
  CellRule rule;
  std::vector<double> weights;
  for (const auto& [facet, mean, error] : leaves) {
    const LineRule& along = lines[facet.depth < 2 ? 0 : 1];
    const LineRule& across = facet.is_line ? lines[2] : along;
    for (Eigen::Index j = 0; j < across.points.size(); ++j) {
      for (Eigen::Index i = 0; i < along.points.size(); ++i) {
        rule.points.push_back(facet.at(along.points(i), across.points(j)));
        weights.push_back(along.weights(i) * across.weights(j) *
                          facet.density(along.points(i), across.points(j)));
      }
    }
  }
  rule.weights = Column::Map(weights.data(), std::ssize(weights));
  rule.weights /= rule.weights.sum();
  return rule;
}

/// ∫|f|, or that of what stands out from the largest leaf if it is less.
double strength_of(std::span<const Leaf> leaves) {
  const Leaf& background =
      *std::ranges::max_element(leaves, {}, [](const Leaf& leaf) { return leaf.facet.density(); });
  double whole = 0;
  double standing_out = 0;
  for (const Leaf& leaf : leaves) {
    whole += leaf.facet.density() * leaf.mean.cwiseAbs().maxCoeff();
    standing_out += leaf.facet.density() * (leaf.mean - background.mean).cwiseAbs().maxCoeff();
  }
  return std::min(whole, standing_out);
}

/// Moves the parts of those leaves that err most to the open facets.
void split_worst(std::vector<Leaf>& leaves, std::size_t most, std::vector<Facet>& open) {
  constexpr double tolerance = 2e-3;
  constexpr int deepest = 16;
  double error = 0;
  for (const Leaf& leaf : leaves) {
    error += leaf.error;
  }
  if (leaves.size() > most || error <= tolerance * strength_of(leaves)) {
    return;
  }
  const double worst = std::ranges::max(leaves, {}, &Leaf::error).error;
  std::erase_if(leaves, [&](const Leaf& leaf) {
    const bool splits = leaf.error > worst / 8 && leaf.facet.depth < deepest;
    if (splits) {
      std::ranges::copy(leaf.facet.parts(), std::back_inserter(open));
    }
    return splits;
  });
}

/// Whether the profile is rough however closely one looks, at most of a few places.
bool is_noise(const Profile& profile, const Column& weights, const CellAxes& axes,
              const Facet& facet) {
  constexpr double side = 1e-3;
  std::vector<Facet> specks;
  for (const auto [u, v] : {Vector{0.137, 0.291}, {0.389, 0.811}, {0.613, 0.113}, {0.877, 0.571}}) {
    specks.push_back({{facet.at(u, v), facet.at(u + side, v), facet.at(u, v + side),
                       facet.at(u + side, v + side)},
                      facet.is_line});
  }
  const auto survey = Survey::of({profile.rows, profile.at}, axes, specks);
  return survey &&
         ((weights.asDiagonal() * survey->rough).colwise().maxCoeff().array() > faintest_feature)
                 .count() > 2;
}

} // namespace

Profile profile_of(const Field& field, Eigen::Index components, const std::vector<double>& times) {
  Profile profile{components * std::ssize(times), [=](std::span<const Point> points, Matrix& all) {
                    all.resize(components * std::ssize(times), std::ssize(points));
                    Matrix values(components, 0);
                    for (Eigen::Index k = 0; const double time : times) {
                      sample_field(field, points, time, values);
                      all.middleRows(components * k++, components) = values;
                    }
                  }};
  const FieldStructure* structure = structure_of(field);
  profile.detail = structure != nullptr ? structure->detail : std::nullopt;
  if (structure != nullptr && structure->spread) {
    profile.spread = [spread = structure->spread, components, times](const Box& box) {
      Column all = Column::Zero(components * std::ssize(times));
      for (Eigen::Index k = 0; const double time : times) {
        spread({box, time, time}, std::span(&all(components * k++), components));
      }
      return all;
    };
  }
  return profile;
}

Vector Facet::at(double u, double v) const {
  const Vector low = corners[0] + u * (corners[1] - corners[0]);
  return low + v * (corners[2] + u * (corners[3] - corners[2]) - low);
}

double Facet::density(double u, double v) const {
  const Vector along = at(1, v) - at(0, v);
  return is_line ? norm(along) : std::abs(cross(along, at(u, 1) - at(u, 0)));
}

Box Facet::box(const CellAxes& axes) const {
  Box found{{HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, -HUGE_VAL}};
  for (const double v : {facet_margin, 1 - facet_margin}) {
    for (const double u : {facet_margin, 1 - facet_margin}) {
      const auto [x, y] = axes.global(at(u, v));
      found = {{std::min(found.lower.x, x), std::min(found.lower.y, y)},
               {std::max(found.upper.x, x), std::max(found.upper.y, y)}};
    }
  }
  return found;
}

std::vector<Facet> Facet::parts() const {
  std::vector<Facet> all;
  for (const double v : {0.0, 0.5}) {
    for (const double u : {0.0, 0.5}) {
      all.push_back(
          {{at(u, v), at(u + 0.5, v), at(u, v + 0.5), at(u + 0.5, v + 0.5)}, is_line, depth + 1});
    }
  }
  all.resize(is_line ? 2 : 4);
  return all;
}

std::optional<Survey> Survey::of(const Profile& profile, const CellAxes& axes,
                                 std::span<const Facet> facets) {
  constexpr double trace = 2e-3; // as of a step of one percent
  Matrix values;
  try {
    profile.at(survey_points(axes, facets), values);
  } catch (const std::exception&) { // the run itself may never ask there
    return std::nullopt;
  }
  if (!values.allFinite()) {
    return std::nullopt;
  }
  const Matrix zero = Matrix::Zero(profile.rows, std::ssize(facets));
  Survey survey{zero, zero, zero, zero, zero};
  Column seen(profile.rows);
  Eigen::Index first = 0;
  for (Eigen::Index k = 0; k < zero.cols(); ++k) {
    using Square = Eigen::Matrix<double, survey_order, survey_order>;
    const Eigen::Index lines = facets[k].is_line ? 1 : survey_order;
    for (Eigen::Index row = 0; row < profile.rows; ++row) {
      const Square square = Square::NullaryExpr([&](Eigen::Index u, Eigen::Index v) {
        return values(row, first + u + survey_order * (v % lines));
      });
      const double rough =
          std::max(square.lazyProduct(beyond_cubics()).cwiseAbs().maxCoeff(),
                   square.transpose().lazyProduct(beyond_cubics()).cwiseAbs().maxCoeff());
      const double size = square.cwiseAbs().maxCoeff();
      survey.lowest(row, k) = square.minCoeff();
      survey.highest(row, k) = square.maxCoeff();
      survey.mean(row, k) = survey_weights().dot(square.lazyProduct(survey_weights()));
      survey.rough(row, k) = rough > trace * size ? rough : 0;
      seen(row) = survey.highest(row, k) - survey.lowest(row, k) + trace * size;
    }
    if (profile.spread) {
      survey.hidden.col(k) = hidden_spread(profile, axes, facets[k], seen);
    }
    first += survey_order * lines;
  }
  return survey;
}

std::vector<Facet> with_parts_to_detail(const Profile& profile, std::vector<Facet> facets) {
  for (std::size_t k = 0; k < facets.size(); ++k) {
    if (exceeds_detail(profile, facets[k])) {
      std::ranges::copy(facets[k].parts(), std::back_inserter(facets));
    }
  }
  return facets;
}

std::optional<AdaptedRule> adapted_rule(const Profile& profile, const Column& scales,
                                        const CellAxes& axes, std::vector<Facet> facets,
                                        std::size_t cells) {
  constexpr double error_per_roughness = 0.2;
  const std::size_t most_leaves =
      std::clamp<std::size_t>(1'000'000 / (cells * (1 + profile.rows / 6)), 16, 4000);
  const Column weights = inverse_or_zero(scales);
  std::erase_if(facets, [](const Facet& facet) { return !std::isnormal(facet.density()); });
  if (facets.empty() ||
      is_noise(profile, weights, axes,
               std::ranges::max(facets, {}, [](const Facet& facet) { return facet.density(); }))) {
    return std::nullopt;
  }
  std::vector<Leaf> leaves;
  bool is_rough = false;
  while (!facets.empty()) {
    const auto survey = Survey::of(profile, axes, facets);
    if (!survey) {
      return std::nullopt;
    }
    std::vector<Facet> open;
    for (Eigen::Index k = 0; k < std::ssize(facets); ++k) {
      const auto most = [&](const Matrix& of) {
        return of.col(k).cwiseProduct(weights).maxCoeff();
      };
      const double rough = most(survey->rough);
      const double hidden = most(survey->hidden);
      is_rough = is_rough || rough > faintest_feature;
      if (exceeds_detail(profile, facets[k])) {
        std::ranges::copy(facets[k].parts(), std::back_inserter(open));
        continue;
      }
      const double doubt = std::max(error_per_roughness * rough, hidden);
      leaves.push_back(
          {facets[k], survey->mean.col(k).cwiseProduct(weights),
           std::max(rough, hidden) > faintest_feature ? facets[k].density() * doubt : 0});
    }
    if (open.empty()) {
      // A bound may promise a feature for ever where there is none.
      split_worst(leaves, is_rough ? most_leaves : most_leaves / 8, open);
    }
    facets = std::move(open);
  }
  return AdaptedRule{rule_on(leaves), is_rough};
}

} // namespace kerf
