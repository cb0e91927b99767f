#include "operator/layers.hpp"

#include "operator/lane_pool.hpp"
#include "stabilize/voices.hpp"

#include <algorithm>

namespace kerf {
namespace {

constexpr double forgetting_per_cell = 0.02; // α h / c, against the slow growth of static modes

template <class List> void sort_and_thin(List& list) {
  std::ranges::sort(list);
  list.erase(std::ranges::unique(list).begin(), list.end());
}

std::vector<std::size_t> ranges_by_rank(std::span<const CellId> anchors,
                                        std::span<const CellId> limits) {
  std::vector<std::size_t> ranges(limits.size());
  std::ranges::transform(limits, ranges.begin(), [&](CellId limit) {
    return std::ranges::lower_bound(anchors, limit) - anchors.begin();
  });
  return ranges;
}

/// What the lanes of one batch have along an axis.
struct AxisTerms {
  std::vector<Matrix> transport, absorption;
  std::array<std::vector<Matrix>, 2> own, heard;

  void add(const Discretization& discretization, const LayerCells& layers, std::size_t cell,
           std::size_t axis) {
    const LayerCell& given = layers.cells[cell];
    for (const std::size_t end : {0, 1}) {
      const FaceFlux flux = layers.flux(discretization, cell, 2 * axis + end);
      double open = 1; // a strip may be wider than its face
      if (const auto side = given.ports[2 * axis + end].box_side) {
        open = discretization.mesh.faces(given.source)[*side].length / given.size[1 - axis];
      }
      own[end].emplace_back(without_noise(flux.from_own()) / given.size[axis]);
      heard[end].emplace_back(open * without_noise(flux.from_neighbour()) / given.size[axis]);
    }
    const auto medium = discretization.media.of(given.source);
    transport.emplace_back((axis == 0 ? medium->constants()->a : medium->constants()->b) /
                           given.size[axis]);
    absorption.emplace_back(Matrix::Constant(1, 1, layers.matched ? given.absorption[axis] : 0));
  }
};

std::optional<LaneTables::At> unless_zero(LanePool& pool, std::span<const Matrix> by_lane) {
  const bool needed =
      std::ranges::any_of(by_lane, [](const Matrix& value) { return !value.isZero(0); });
  return needed ? std::optional(pool.add(Pattern::full, by_lane)) : std::nullopt;
}

} // namespace

Layers::Layers(const Discretization& discretization, std::span<const CellId> limits, CellRange own,
               std::vector<Input>& inputs) {
  const LayerCells layers(discretization);
  cell_count = layers.cells.size();
  matched = layers.matched;
  batches.degree = discretization.scheme.degree;
  batches.components = discretization.components();
  batches.forgetting =
      forgetting_per_cell * discretization.time.wave_speed / discretization.mesh.grid().h();
  cell_block_ = {"layers",
                 LayerBatches::fields * batches.cell_size(),
                 ranges_by_rank(layers.anchors, limits),
                 {},
                 {},
                 block_width};
  const std::vector<std::size_t> range =
      ranges_by_rank(layers.anchors, std::array{own.begin, own.end});
  begin_ = range[0];
  end_ = range[1];

  LanePool pool(batches);
  pool.reserve(cell_count > 0 ? batches.shown(chunk_count(cell_count, block_width), 0) : 0);
  add_batches(discretization, layers, pool);
  add_contacts(discretization, layers, pool, inputs);
  add_linings(discretization, layers, pool);
  lining_block_.limits = ranges_by_rank(lined_cells_, limits);
  slowed = slow_strips(discretization, layers, begin_, end_);
  for (const SlowedStrips& strips : slowed) {
    for (const auto& [cell, plane] : strips.unknowns) {
      auto& rates = batches.batches[cell / block_width - batches.first_batch].rates;
      rates = rates ? *rates : pool.reserve(batches.cell_size());
    }
  }
  sort_and_thin(cell_block_.ghosts);
  for (const std::size_t ghost : cell_block_.ghosts) {
    shown_batches.push_back(ghost / block_width);
  }
  sort_and_thin(shown_batches);
}

std::size_t Layers::shown_at(std::size_t cell, std::size_t port) const {
  return LaneTables::place(narrow_place(batches.shown(cell / block_width, port)),
                           cell % block_width);
}

std::size_t Layers::add_outlet(std::size_t cell, std::size_t port, LanePool& pool) {
  if (outlets_ % block_width == 0) {
    last_outlets_ = pool.reserve(batches.trace_size());
  }
  return batches.batches[cell / block_width - batches.first_batch]
             .axes[port / 2]
             .ends[port % 2]
             .outer[cell % block_width] =
             LaneTables::place(last_outlets_, outlets_++ % block_width);
}

void Layers::add_batches(const Discretization& discretization, const LayerCells& layers,
                         LanePool& pool) {
  for (std::size_t axis = 0; cell_count > 0 && axis < 2; ++axis) {
    for (Eigen::Index a = 0; a < discretization.components(); ++a) {
      if (std::ranges::any_of(discretization.media.zones(), [&](ZoneId zone) {
            const ConstantSystem& system = *discretization.media[zone].constants();
            return !(axis == 0 ? system.a : system.b).row(a).isZero(0);
          })) {
        batches.moving[axis].push_back(a);
      }
    }
  }
  batches.first_batch = begin_ / block_width;
  for (std::size_t first = batches.first_batch * block_width; begin_ < end_ && first < end_;
       first += block_width) {
    shown_batches.push_back(first / block_width);
    LayerBatches::Batch& batch = batches.batches.emplace_back();
    std::array<AxisTerms, 2> along;
    std::vector<Matrix> damping;
    for (std::size_t cell = first; cell < std::min(first + block_width, end_); ++cell) {
      const LayerCell& given = layers.cells[cell];
      along[0].add(discretization, layers, cell, 0);
      along[1].add(discretization, layers, cell, 1);
      damping.emplace_back(Matrix::Constant(
          1, 1,
          discretization.media.damping(given.source) +
              (matched ? given.damping : given.absorption[0] + given.absorption[1])));
      for (std::size_t port = 0; is_own(cell) && port < given.ports.size(); ++port) {
        if (const auto other = given.ports[port].neighbour) {
          batch.axes[port / 2].ends[port % 2].outer[cell - first] =
              static_cast<LaneTables::At>(shown_at(*other, port ^ 1));
          cell_block_.ghosts.insert(cell_block_.ghosts.end(), is_own(*other) ? 0 : 1, *other);
        }
      }
    }
    // A lane of another rank's cell must not move: it may be thin, and is not slowed here.
    const auto own_lanes = [&](std::vector<Matrix> all) {
      std::for_each_n(all.begin(), std::max(begin_, first) - first,
                      [](Matrix& matrix) { matrix.setZero(); });
      return all;
    };
    batch.damping = unless_zero(pool, own_lanes(damping));
    for (const std::size_t axis : {0, 1}) {
      LayerBatches::Axis& made = batch.axes[axis];
      made.transport = pool.add_entries(Pattern::full, 1, own_lanes(along[axis].transport));
      made.absorption = unless_zero(pool, own_lanes(along[axis].absorption));
      for (const std::size_t end : {0, 1}) {
        made.ends[end].own = pool.add_entries(Pattern::full, 1, own_lanes(along[axis].own[end]));
        made.ends[end].heard =
            pool.add_entries(Pattern::full, 1, own_lanes(along[axis].heard[end]));
      }
    }
  }
}

void Layers::add_contacts(const Discretization& discretization, const LayerCells& layers,
                          LanePool& pool, std::vector<Input>& inputs) {
  const LineRule rule = gauss_rule(batches.degree + 1);
  std::map<std::pair<CellId, std::size_t>, std::size_t> first_inputs;
  for (std::size_t index = 0; index < inputs.size(); ++index) {
    if (const auto* side = std::get_if<BoundaryId>(&inputs[index].origin);
        side && discretization.has_layer(*side)) {
      first_inputs.try_emplace({inputs[index].cell, inputs[index].side}, index);
    }
  }
  for (std::size_t cell = 0; cell < cell_count; ++cell) {
    const LayerCell& given = layers.cells[cell];
    const auto port = std::ranges::find_if(
        given.ports, [](const LayerCell::Port& one) { return one.box_side.has_value(); });
    if (port == given.ports.end() ||
        (!is_own(cell) && !first_inputs.contains({given.source, *port->box_side}))) {
      continue;
    }
    const Face face = discretization.mesh.faces(given.source)[*port->box_side];
    const auto [known, is_new] =
        first_inputs.try_emplace({given.source, *port->box_side}, inputs.size());
    for (Eigen::Index k = 0; is_new && k < rule.points.size(); ++k) {
      inputs.push_back({face.from.rounded + rule.points(k) * (face.to - face.from), *face.boundary,
                        given.source, *port->box_side});
    }
    const std::size_t number = port - given.ports.begin();
    const bool backwards = face.scaled_normal.x < 0 || face.scaled_normal.y > 0;
    Contact& contact =
        contacts.emplace_back(Contact{known->second, backwards, shown_at(cell, number)});
    if (is_own(cell)) {
      contact.heard = add_outlet(cell, number, pool);
      contact.terms = add_terms(discretization, face, backwards);
    } else {
      cell_block_.ghosts.push_back(cell);
    }
  }
}

LaneTables::Range Layers::add_terms(const Discretization& discretization, const Face& face,
                                    bool backwards) {
  const LineRule rule = gauss_rule(batches.degree + 1);
  const Matrix to_modes = legendre_values(rule, backwards).transpose() * rule.weights.asDiagonal();
  const LaneTables::At begin = narrow_place(terms.size());
  for (const Voice& voice : voices(discretization.space, discretization.hosts, face.inner)) {
    const Matrix weights = voice.weight * to_modes * voice.trace(face, rule);
    reads.push_back(voice.owner);
    for (Eigen::Index k = 0; k < weights.size(); ++k) {
      if (std::abs(weights(k)) > 1e-14 * largest_entry(weights)) {
        terms.push_back({0, static_cast<std::size_t>(k % weights.rows()), weights(k)});
        box_terms_.push_back({voice.owner, static_cast<std::size_t>(k / weights.rows())});
      }
    }
  }
  return {begin, narrow_place(terms.size())};
}

void Layers::add_linings(const Discretization& discretization, const LayerCells& layers,
                         LanePool& pool) {
  lining_block_.name = "linings of layers";
  lining_block_.width = discretization.linings.memories().width * (batches.degree + 1);
  for (std::size_t cell = 0; cell < cell_count; ++cell) {
    for (std::size_t port = 0; port < box_sides; ++port) {
      const auto wall = layers.cells[cell].ports[port].wall;
      if (!wall || !discretization.linings.remembers(*wall)) {
        continue;
      }
      if (is_own(cell)) {
        const Admittance circuit = discretization.linings.admittance(discretization.media, *wall,
                                                                     layers.cells[cell].source);
        linings.push_back({shown_at(cell, port), add_outlet(cell, port, pool), 1 + port / 2,
                           port % 2 == 0 ? -1.0 : 1.0, lined_cells_.size() * lining_block_.width,
                           circuit.feedback(), circuit.feed(), circuit.readout()});
      }
      lined_cells_.push_back(layers.anchors[cell]);
    }
  }
}

void Layers::place(const Layout& layout, std::vector<StateBlock>& blocks, std::size_t& state_size) {
  const Addressing address = layout.addressing();
  for (std::size_t k = 0; const auto [cell, mode] : std::exchange(box_terms_, {})) {
    terms[k++].from = address(layout.slot(cell), mode);
  }
  batches.first_value = state_size;
  cell_block_.place = [this](std::size_t cell) { return batches.value(cell); };
  state_size += chunk_count(cell_count, block_width) * block_width * cell_block_.width;
  for (Lining& lining : linings) {
    lining.states += state_size;
  }
  lining_block_.place = [first = state_size, width = lining_block_.width](std::size_t lining) {
    return first + lining * width;
  };
  state_size += chunk_count(lining_block_.size(), block_width) * block_width;
  blocks.insert(blocks.end(), {cell_block_, lining_block_});
}

std::size_t Layers::bytes() const {
  const auto of = [](const auto& list) { return std::span(list).size_bytes(); };
  std::size_t total =
      of(batches.numbers) + of(batches.entries) + of(batches.batches) + of(contacts) + of(terms);
  for (const SlowedStrips& strips : slowed) {
    total += sizeof(double) * strips.kept.size();
  }
  return total;
}

} // namespace kerf
