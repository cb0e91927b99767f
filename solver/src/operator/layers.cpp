#include "operator/layers.hpp"

#include "numerics/sorted.hpp"
#include "operator/layer_terms.hpp"
#include "stabilize/voices.hpp"

#include <algorithm>
#include <ranges>

namespace kerf {
namespace {

std::vector<std::size_t> ranges_by_rank(std::span<const CellId> anchors,
                                        std::span<const CellId> limits) {
  std::vector<std::size_t> ranges(limits.size());
  std::ranges::transform(limits, ranges.begin(), [&](CellId limit) {
    return std::ranges::lower_bound(anchors, limit) - anchors.begin();
  });
  return ranges;
}

/// The batches go along each side, and at each place outwards.
std::vector<CellsOfBatch> seat_in_batches(std::span<const LayerCell> cells) {
  std::map<std::array<std::size_t, 3>, CellsOfBatch> seated;
  for (std::size_t cell = 0; cell < cells.size(); ++cell) {
    const auto [side, along, depth] = cells[cell].seat;
    seated[{side, along / block_width, depth}][along % block_width] = cell;
  }
  const auto batches = std::views::values(seated);
  return {batches.begin(), batches.end()};
}

} // namespace

/// Sorts a rank's batches into chunks, and tells each where the work space has its neighbours.
class Layers::Packer {
public:
  Packer(Layers& made, const Discretization& discretization, const LayerCells& layers,
         CellRange own, std::vector<Input>& inputs)
      : made_(made), batches_(made.batches), discretization_(discretization), layers_(layers),
        inputs_(inputs), pool_(batches_), rule_(gauss_rule(batches_.degree + 1)),
        own_(ranges_by_rank(layers.anchors, std::array{own.begin, own.end})),
        seated_(seat_in_batches(layers.cells)) {
    made.batch_count_ = seated_.size();
    made.slots_.resize(layers.cells.size());
    for (std::size_t slot = 0; slot < seated_.size() * block_width; ++slot) {
      if (const auto cell = seated_[slot / block_width][slot % block_width]) {
        made.slots_[*cell] = slot;
      }
    }
    for (std::size_t index = 0; index < inputs.size(); ++index) {
      if (const auto* side = std::get_if<BoundaryId>(&inputs[index].origin);
          side && discretization.has_layer(*side)) {
        first_inputs_.try_emplace({inputs[index].cell, inputs[index].side}, index);
      }
    }
  }

  /// Returns the anchor of each lining, on all ranks.
  std::vector<CellId> number_linings() {
    std::vector<CellId> anchors;
    for (std::size_t k = 0; k < layers_.cells.size() * box_sides; ++k) {
      if (const auto wall = layers_.cells[k / box_sides].ports[k % box_sides].wall;
          wall && discretization_.linings.remembers(*wall)) {
        lining_numbers_[{k / box_sides, k % box_sides}] = anchors.size();
        anchors.push_back(layers_.anchors[k / box_sides]);
      }
    }
    return anchors;
  }

  void slow() {
    made_.slowed = slow_strips(discretization_, layers_, own_[0], own_[1]);
    for (SlowedStrips& strips : made_.slowed) {
      for (auto& [cell, plane] : strips.unknowns) {
        cell = made_.slots_[cell];
        if (made_.slowed_rates.try_emplace(cell / block_width, narrow_place(batches_.rates_size))
                .second) {
          batches_.rates_size += batches_.cell_size();
        }
      }
    }
  }

  void add_chunks() {
    constexpr std::size_t enough = 60;
    std::vector<std::size_t> chunk;
    for (std::size_t batch = 0; batch < seated_.size(); ++batch) {
      const auto needed =
          std::ranges::find_if(seated_[batch], [&](std::optional<std::size_t> cell) {
            return cell && (is_own(*cell) || is_heard(*cell));
          });
      if (needed == seated_[batch].end()) {
        continue;
      }
      if (chunk.size() >= enough && layers_.cells[**needed].seat.depth == 0) {
        add_chunk(std::exchange(chunk, {}));
      }
      chunk.push_back(batch);
    }
    if (!chunk.empty()) {
      add_chunk(chunk);
    }
  }

private:
  using At = LaneTables::At;

  [[nodiscard]] bool is_own(std::size_t cell) const { return cell >= own_[0] && cell < own_[1]; }

  [[nodiscard]] std::optional<std::size_t> box_side(std::size_t cell) const {
    return layers_.cells[cell].ports[layers_.cells[cell].seat.side ^ 1].box_side;
  }
  /// By this rank's cells of the box.
  [[nodiscard]] bool is_heard(std::size_t cell) const {
    return box_side(cell) && first_inputs_.contains({layers_.cells[cell].source, *box_side(cell)});
  }

  [[nodiscard]] CellsOfBatch own_cells(std::size_t batch) const {
    CellsOfBatch cells = seated_[batch];
    std::ranges::replace_if(
        cells, [&](std::optional<std::size_t> cell) { return cell && !is_own(*cell); },
        std::optional<std::size_t>());
    return cells;
  }

  [[nodiscard]] At trace(std::size_t batch, std::size_t port) const {
    return narrow_place(batches_.trace(in_chunk_.at(batch), port));
  }
  At reserve_trace() {
    used_ += batches_.trace_size();
    return narrow_place(used_ - batches_.trace_size());
  }

  void show(std::size_t batch) {
    if (in_chunk_.try_emplace(batch, in_chunk_.size()).second) {
      batches_.shown.push_back(batch);
    }
  }

  void add_chunk(const std::vector<std::size_t>& numbers) {
    const auto sizes = [&] {
      return std::array{narrow_place(batches_.batches.size()), narrow_place(batches_.shown.size()),
                        narrow_place(batches_.contacts.size()), narrow_place(made_.linings.size())};
    };
    const std::array from = sizes();
    in_chunk_.clear();
    std::ranges::for_each(numbers, [&](std::size_t batch) { show(batch); });
    for (const std::size_t batch : numbers) {
      for (const std::optional<std::size_t> cell : own_cells(batch)) {
        for (std::size_t port = 0; cell && port < box_sides; ++port) {
          if (const auto other = layers_.cells[*cell].ports[port].neighbour) {
            show(made_.slots_[*other] / block_width);
            add_ghost(*other);
          }
        }
      }
    }
    used_ = batches_.trace(in_chunk_.size(), 0);
    std::ranges::for_each(numbers, [&](std::size_t batch) { add_batch(batch); });
    const std::array to = sizes();
    batches_.chunks.push_back(
        {{from[0], to[0]}, {from[1], to[1]}, {from[2], to[2]}, {from[3], to[3]}});
    batches_.work_size = std::max(batches_.work_size, used_ + 2); // links may read a little beyond
  }

  void add_ghost(std::size_t cell) {
    if (!is_own(cell)) {
      made_.cell_block_.ghosts.push_back(cell);
    }
  }

  void add_batch(std::size_t number) {
    const CellsOfBatch cells = own_cells(number);
    LayerBatches::Batch batch = batch_terms(discretization_, layers_, cells, batches_.sound, pool_);
    if (const auto rates = made_.slowed_rates.find(number); rates != made_.slowed_rates.end()) {
      batch.rates = rates->second;
    }
    add_contact(number);
    for (std::size_t port = 0; port < box_sides; ++port) {
      std::array<std::optional<At>, block_width> places;
      for (std::size_t lane = 0; lane < block_width; ++lane) {
        if (cells[lane]) {
          places[lane] = behind(*cells[lane], port);
        }
      }
      batch.axes[port / 2].ends[port % 2].outer = Link<At>::to(places);
    }
    batches_.batches.push_back(batch);
  }

  /// Where the work space has what a port hears.
  At behind(std::size_t cell, std::size_t port) {
    const LayerCell::Port& given = layers_.cells[cell].ports[port];
    const std::size_t slot = made_.slots_[given.neighbour.value_or(cell)];
    const std::size_t lane = slot % block_width;
    if (given.neighbour) {
      return LaneTables::place(trace(slot / block_width, port ^ 1), lane);
    }
    const auto lining = lining_numbers_.find({cell, port});
    if (lining == lining_numbers_.end()) {
      return LaneTables::place(given.box_side ? batches_.contacts.back().heard : 0, lane);
    }
    const Admittance circuit = discretization_.linings.admittance(
        discretization_.media, *given.wall, layers_.cells[cell].source);
    const At heard = LaneTables::place(reserve_trace(), lane);
    made_.linings.push_back({LaneTables::place(trace(slot / block_width, port), lane), heard,
                             lining->second * made_.lining_block_.width, circuit.feedback(),
                             circuit.feed(), circuit.readout()});
    return heard;
  }

  At first_input(const Face& face, std::size_t side) {
    const auto [known, is_new] = first_inputs_.try_emplace({face.inner, side}, inputs_.size());
    for (Eigen::Index k = 0; is_new && k < rule_.points.size(); ++k) {
      inputs_.push_back({face.from.rounded + rule_.points(k) * (face.to - face.from),
                         *face.boundary, face.inner, side});
    }
    return narrow_place(known->second);
  }

  void add_contact(std::size_t batch) {
    LayerBatches::Contact contact;
    std::array<Matrix, block_width> to_points;
    std::array<Matrix, block_width> to_modes;
    std::array<std::array<Matrix, block_width>, 2> traces; // by voice
    std::array<std::array<std::optional<CellId>, block_width>, 2> speakers;
    for (std::size_t lane = 0; lane < block_width; ++lane) {
      const std::optional<std::size_t> cell = seated_[batch][lane];
      if (!cell || !box_side(*cell) || (!is_own(*cell) && !is_heard(*cell))) {
        continue;
      }
      const Face face = discretization_.mesh.faces(layers_.cells[*cell].source)[*box_side(*cell)];
      contact.port = layers_.cells[*cell].seat.side ^ 1;
      contact.inputs[lane] = first_input(face, *box_side(*cell));
      to_points[lane] =
          legendre_values(rule_, face.scaled_normal.x < 0 || face.scaled_normal.y > 0);
      to_modes[lane] = to_points[lane].transpose() * rule_.weights.asDiagonal();
      add_ghost(*cell);
      for (std::size_t k = 0; const Voice& voice :
                              is_own(*cell)
                                  ? voices(discretization_.space, discretization_.hosts, face.inner)
                                  : std::vector<Voice>()) {
        traces[k][lane] = voice.weight * to_modes[lane] * voice.trace(face, rule_);
        speakers[k++][lane] = voice.owner;
        made_.reads.push_back(voice.owner);
      }
    }
    if (std::ranges::count(contact.inputs, std::optional<At>()) == std::ssize(contact.inputs)) {
      return;
    }
    contact.shown = trace(batch, contact.port);
    contact.heard = reserve_trace();
    contact.to_points = pool_.add(Pattern::full, to_points);
    contact.from_points = pool_.add(Pattern::full, to_modes);
    contact.voices.begin = narrow_place(batches_.voices.size());
    for (std::size_t k = 0; k < traces.size(); ++k) {
      if (std::ranges::max(traces[k], {}, &Matrix::size).size() > 0) {
        batches_.voices.push_back({.trace = pool_.add(Pattern::full, traces[k])});
        made_.speakers_.push_back(speakers[k]);
      }
    }
    contact.voices.end = narrow_place(batches_.voices.size());
    batches_.contacts.push_back(contact);
  }

  Layers& made_;
  LayerBatches& batches_;
  const Discretization& discretization_;
  const LayerCells& layers_;
  std::vector<Input>& inputs_;
  LanePool pool_;
  LineRule rule_;
  std::vector<std::size_t> own_; ///< The first own cell, and the one past the last.
  std::vector<CellsOfBatch> seated_;
  std::map<std::pair<CellId, std::size_t>, std::size_t> first_inputs_;        ///< By cell and side.
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> lining_numbers_; ///< By cell and port.
  std::map<std::size_t, std::size_t> in_chunk_; ///< From a batch's number to its place.
  std::size_t used_ = 0;                        ///< Of the chunk's work space.
};

Layers::Layers(const Discretization& discretization, std::span<const CellId> limits, CellRange own,
               std::vector<Input>& inputs) {
  const LayerCells layers(discretization);
  cell_count = layers.cells.size();
  matched = layers.matched;
  has_guides =
      std::ranges::any_of(layers.cells, [](const LayerCell& cell) { return cell.damping > 0; });
  if (cell_count > 0) {
    batches = empty_batches(discretization);
  }
  cell_block_ = {"layers", batches.width(), ranges_by_rank(layers.anchors, limits), {},
                 {},       block_width};
  lining_block_.name = "linings of layers";
  lining_block_.width = discretization.linings.memories().width * (batches.degree + 1);
  Packer packer(*this, discretization, layers, own, inputs);
  lining_block_.limits = ranges_by_rank(packer.number_linings(), limits);
  packer.slow();
  packer.add_chunks();
  sort_and_thin(cell_block_.ghosts);
}

void Layers::place(const Layout& layout, std::vector<StateBlock>& blocks, std::size_t& state_size) {
  const Addressing address = layout.addressing();
  for (std::size_t k = 0; const auto& cells : std::exchange(speakers_, {})) {
    std::array<std::optional<std::size_t>, block_width> places;
    std::ranges::transform(cells, places.begin(), [&](std::optional<CellId> cell) {
      return cell ? std::optional(address(layout.slot(*cell))) : std::nullopt;
    });
    batches.voices[k++].cells = Link<std::size_t>::to(places);
  }
  batches.component_stride = address(0, mode_count(batches.degree));
  batches.first_value = state_size;
  cell_block_.place = [this](std::size_t cell) {
    return batches.first_value + Addressing::interleaved(batches.width())(slots_[cell]);
  };
  state_size += batch_count_ * block_width * cell_block_.width;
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
  std::size_t total = of(batches.numbers) + of(batches.entries) + of(batches.batches) +
                      of(batches.contacts) + of(batches.voices) + of(slots_);
  for (const SlowedStrips& strips : slowed) {
    total += sizeof(double) * strips.kept.size();
  }
  return total;
}

} // namespace kerf
