#include "operator/rim_terms.hpp"

#include "media/local_medium.hpp"
#include "numerics/sorted.hpp"
#include "operator/face_flux.hpp"
#include "operator/rim_batches.hpp"
#include "stabilize/voices.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace kerf {
namespace {

/// More faces with the same thing behind them are summed, as a curve.
constexpr std::ptrdiff_t most_ports_to_one = 2;

/// Decides which groups the rim takes. Only the band's skew form is safe from rounding on any cell.
class RimChoice {
public:
  explicit RimChoice(const Discretization& discretization)
      : discretization_(discretization), hosts_(discretization.hosts) {}

  bool takes(CellId cell) {
    const std::vector<Face> faces = discretization_.mesh.faces(cell);
    const bool has_curve = std::ranges::count_if(faces, [](const Face& face) {
                             return !face.outer;
                           }) > most_ports_to_one;
    const auto may_hear = [&](const Face& face) {
      return face.outer ? is_tame(*face.outer) && is_tame(hosts_.leader(*face.outer))
                        : !discretization_.linings.remembers(*face.boundary) &&
                              !(has_curve && discretization_.is_fed(*face.boundary));
    };
    return is_tame(cell) && !discretization_.collar.contains(cell) &&
           std::ranges::count(discretization_.source_cells, cell) == 0 &&
           std::ranges::all_of(faces, may_hear);
  }

private:
  bool is_tame(CellId cell) {
    constexpr double thinnest = 1e-4;
    constexpr double worst_condition = 1e3;
    const auto [entry, is_new] = tame_.try_emplace(cell);
    if (is_new) {
      entry->second =
          discretization_.media[discretization_.media.zone(cell)].constants() != nullptr &&
          !hosts_.slowed(cell) && discretization_.space.basis(cell).condition() < worst_condition &&
          thickness(discretization_.mesh, cell) > thinnest;
    }
    return entry->second;
  }

  const Discretization& discretization_;
  const Hosts& hosts_;
  std::unordered_map<CellId, bool> tame_;
};

/// The sides of a cell by what lies behind them. All boundaries count as one.
std::map<std::optional<CellId>, std::vector<std::size_t>>
sides_by_outer(std::span<const Face> faces) {
  std::map<std::optional<CellId>, std::vector<std::size_t>> sides;
  for (std::size_t side = 0; side < faces.size(); ++side) {
    sides[faces[side].outer].push_back(side);
  }
  return sides;
}

bool is_curve(std::span<const std::size_t> sides) { return std::ssize(sides) > most_ports_to_one; }

Voice own_voice(const Discretization& discretization, CellId cell) {
  Voice voice = voices(discretization.space, discretization.hosts, cell).front();
  voice.weight = 1;
  return voice;
}

Matrix weighted_trace(const Voice& voice, const Face& face, const LineRule& rule) {
  return (face.length * rule.weights).cwiseSqrt().asDiagonal() * voice.trace(face, rule);
}

/// Faces across x come first, then those across y, so that a batch's ports use few components.
void sort_ports(std::vector<RimTerms::Port>& ports) {
  std::ranges::sort(ports, {}, [](const RimTerms::Port& port) {
    const Vector normal = port.face.scaled_normal;
    return std::tuple(normal.y != 0, normal.x != 0, port.side);
  });
}

/// Sums of components ⊗ modes, with the products of the modes kept in one column each.
class BlockSums {
public:
  explicit BlockSums(Eigen::Index components)
      : components_(components),
        sums_(Matrix::Zero(Voice::Gram::SizeAtCompileTime, components * components)) {}

  void add(const Matrix& components, const Voice::Gram& modes) {
    for (Eigen::Index k = 0; k < components.size(); ++k) {
      if (components(k) != 0) {
        Eigen::Map<Voice::Gram>(&sums_(0, k)) += components(k) * modes;
      }
    }
  }

  [[nodiscard]] Matrix blocks(Eigen::Index modes) const {
    Matrix all(components_ * modes, components_ * modes);
    for (Eigen::Index k = 0; k < sums_.cols(); ++k) {
      all.block(k % components_ * modes, k / components_ * modes, modes, modes) =
          Eigen::Map<const Voice::Gram>(&sums_(0, k)).topLeftCorner(modes, modes);
    }
    return all;
  }

private:
  Eigen::Index components_;
  Matrix sums_;
};

class RimCell {
public:
  RimCell(const Discretization& discretization, CellId cell)
      : discretization_(discretization), medium_(discretization.media, cell),
        rule_(medium_->face_rule(discretization.scheme.degree)),
        voice_(own_voice(discretization, cell)), faces_(discretization.mesh.faces(cell)),
        own_curves_(discretization.components()), terms_{cell} {}

  RimTerms terms() && {
    add_volume();
    for (const auto& [outer, sides] : sides_by_outer(faces_)) {
      if (is_curve(sides)) {
        add_curve(outer, sides);
        continue;
      }
      for (const std::size_t side : sides) {
        add_port(side);
      }
    }
    sort_ports(terms_.ports);
    if (terms_.supply.size() > 0) {
      terms_.supply = medium_.as_mass(terms_.supply);
    }
    terms_.damping = discretization_.media.damping(terms_.cell);
    return std::move(terms_);
  }

private:
  void add_volume() {
    const CellRule rule = discretization_.space.rule(terms_.cell);
    const Matrix test = voice_.values(rule.points).transpose() *
                        (discretization_.mesh.area(terms_.cell) * rule.weights).asDiagonal();
    const Transport transport = medium_->transport({}, rule);
    for (std::size_t axis = 0; axis < 2; ++axis) {
      terms_.transport[axis] = transport.terms[axis].components;
      terms_.slopes[axis] = test * voice_.slopes(rule.points, transport.terms[axis].directions);
    }
  }

  [[nodiscard]] FaceFlux flux(const Face& face) {
    return scheme_flux(discretization_, face, medium_.flux(face, rule_));
  }

  /// `integrals` are those of the modes over a boundary face.
  void add_supply(const FaceFlux& flux, const Matrix& own, const Modes& integrals) {
    const Eigen::Index modes = integrals.size();
    if (terms_.supply.size() == 0) {
      terms_.supply.setZero(own.rows(), own.rows() * modes);
    }
    for (Eigen::Index a = 0; a < own.rows(); ++a) {
      for (Eigen::Index b = 0; b < own.cols(); ++b) {
        terms_.supply.row(a).segment(b * modes, modes) +=
            (own(a, b) + flux.in.matrix(a, b) - flux.out.matrix(a, b)) * integrals.transpose();
      }
    }
  }

  void add_port(std::size_t side) {
    const Face& face = faces_[side];
    const FaceFlux through = flux(face);
    RimTerms::Port port{face,
                        side,
                        weighted_trace(voice_, face, rule_),
                        without_noise(through.from_neighbour()),
                        without_noise(through.from_own()),
                        face.outer && !through.crossing};
    if (!face.outer) {
      add_supply(through, port.own, port.trace.transpose() * port.trace.col(0));
      port.heard =
          (discretization_.is_fed(*face.boundary) ? 1 : 0) * without_noise(through.from_data());
      port.supply = port.heard.isZero(0) ? Matrix() : medium_.as_mass(port.heard);
    } else if (port.takes_jump) { // so that a constant state gives exactly zero
      port.own.setZero();
    }
    terms_.ports.push_back(std::move(port));
  }

  void add_curve(std::optional<CellId> outer, std::span<const std::size_t> sides) {
    const Eigen::Index modes = discretization_.space.modes();
    const Voice other = own_voice(discretization_, outer.value_or(terms_.cell));
    BlockSums across(discretization_.components());
    for (const std::size_t side : sides) {
      const Face& face = faces_[side];
      const FaceFlux through = flux(face);
      const Matrix own = through.from_own();
      const Voice::Gram gram = voice_.gram(face, rule_);
      own_curves_.add(own, gram);
      if (outer) {
        across.add(through.from_neighbour(),
                   voice_.gram(face, rule_, other, discretization_.mesh.twin(face)));
      } else {
        add_supply(through, own, gram.col(0).head(modes));
      }
    }
    terms_.own_curves = own_curves_.blocks(modes);
    if (outer) {
      terms_.curves.push_back({*outer, across.blocks(modes)});
    }
  }

  const Discretization& discretization_;
  LocalMedium medium_;
  LineRule rule_;
  Voice voice_;
  std::vector<Face> faces_;
  BlockSums own_curves_;
  RimTerms terms_;
};

} // namespace

std::vector<CellId> cells_for_rim(const Discretization& discretization,
                                  std::span<const CellId> cells) {
  if (discretization.scheme.degree == 0 ||
      std::cmp_greater(discretization.components(), RimBatches::most_components)) {
    return {};
  }
  std::vector<CellId> leaders(cells.size());
  std::ranges::transform(cells, leaders.begin(),
                         [&](CellId cell) { return discretization.hosts.leader(cell); });
  sort_and_thin(leaders);
  RimChoice choice(discretization);
  std::vector<CellId> taken;
  for (const CellId leader : leaders) {
    const std::vector<CellId> group = discretization.hosts.group(leader);
    if (std::ranges::all_of(group, [&](CellId cell) { return choice.takes(cell); })) {
      taken.insert(taken.end(), group.begin(), group.end());
    }
  }
  std::ranges::sort(taken);
  return taken;
}

RimTerms rim_terms(const Discretization& discretization, CellId cell) {
  return RimCell(discretization, cell).terms();
}

RimTerms ports_towards(const Discretization& discretization, CellId cell,
                       std::span<const CellId> listeners) {
  const LineRule rule =
      discretization.media[discretization.media.zone(cell)].face_rule(discretization.scheme.degree);
  const Voice voice = own_voice(discretization, cell);
  const std::vector<Face> faces = discretization.mesh.faces(cell);
  RimTerms terms{cell};
  for (const auto& [outer, sides] : sides_by_outer(faces)) {
    if (outer && !is_curve(sides) && std::ranges::binary_search(listeners, *outer)) {
      for (const std::size_t side : sides) {
        terms.ports.push_back(
            {faces[side], side, weighted_trace(voice, faces[side], rule), {}, {}});
      }
    }
  }
  sort_ports(terms.ports);
  return terms;
}

} // namespace kerf
