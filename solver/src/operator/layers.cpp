#include "operator/layers.hpp"

#include "numerics/sorted.hpp"
#include "operator/layer_terms.hpp"
#include "operator/layer_waves.hpp"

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

Link<std::size_t> link_to(const BoxCells& cells, const Layout& layout) {
  std::array<std::optional<std::size_t>, block_width> places;
  std::ranges::transform(cells, places.begin(), [&](std::optional<CellId> cell) {
    return cell ? std::optional(layout.addressing()(layout.slot(*cell))) : std::nullopt;
  });
  return Link<std::size_t>::to(places);
}

} // namespace

/// Sorts a rank's batches into chunks, and tells each where the work space has its neighbours.
class Layers::Packer {
public:
  Packer(Layers& made, const Discretization& discretization, const LayerSeats& seats,
         std::vector<Input>& inputs)
      : made_(made), batches_(made.batches), discretization_(discretization), seats_(seats),
        layers_(seats.layers), pool_(batches_), coupling_(discretization, seats, pool_, inputs) {}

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
    const auto own = ranges_by_rank(layers_.anchors, std::array{seats_.own.begin, seats_.own.end});
    made_.slowed = slow_strips(discretization_, layers_, own[0], own[1]);
    for (SlowedStrips& strips : made_.slowed) {
      for (auto& [cell, plane] : strips.unknowns) {
        cell = seats_.slots[cell];
        if (made_.slowed_rates.try_emplace(cell / block_width, narrow_place(batches_.rates_size))
                .second) {
          batches_.rates_size += batches_.cell_size();
        }
      }
    }
  }

  void add_chunks() {
    constexpr std::size_t enough = 48;
    std::vector<std::size_t> chunk;
    for (std::size_t batch = 0; batch < seats_.outside_box; ++batch) {
      const auto needed =
          std::ranges::find_if(seats_.batches[batch], [&](std::optional<std::size_t> cell) {
            return cell && (seats_.is_own(*cell) || coupling_.is_heard(*cell));
          });
      if (needed == seats_.batches[batch].end()) {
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

  /// What is known of the chunk that is being made. All maps are by the number of a batch.
  struct Open {
    std::map<std::size_t, At> traces;
    std::map<std::size_t, BoxCells> visited;
    std::map<std::size_t, std::size_t> shores; ///< From a layer's batch to that before it.
    std::map<std::size_t, At> visits;          ///< Of the batches' list.
    std::map<std::size_t, At> from_contact, from_inlet;
    std::size_t used = 0; ///< Of the work space.
    SparseEntries supply;
  };

  [[nodiscard]] At trace(std::size_t batch, std::size_t port) const {
    return narrow_place(open_.traces.at(batch) + port * batches_.trace_size());
  }
  At reserve(std::size_t count) {
    return narrow_place(std::exchange(open_.used, open_.used + count));
  }

  At shares(std::size_t batch) {
    return add_shares(discretization_.media, layers_, seats_.batches[batch], batches_.kind, pool_);
  }

  void show(std::size_t batch) {
    if (!open_.traces.contains(batch)) {
      open_.traces[batch] = reserve(box_sides * batches_.trace_size());
      batches_.shown.push_back({narrow_place(batch), shares(batch)});
    }
  }

  void listen_to(std::size_t cell) {
    if (layers_.in_box(cell)) {
      open_.visited[seats_.batch_of(cell)][seats_.lane_of(cell)] = layers_.cells[cell].source;
      return;
    }
    show(seats_.batch_of(cell));
    if (!seats_.is_own(cell)) {
      made_.cell_block_.ghosts.push_back(cell);
    }
  }

  void listen_around(std::size_t cell) {
    for (const LayerCell::Port& port : layers_.cells[cell].ports) {
      if (!port.neighbour) {
        continue;
      }
      listen_to(*port.neighbour);
      if (layers_.in_box(*port.neighbour) && !layers_.in_box(cell)) {
        open_.shores[seats_.batch_of(cell)] = seats_.batch_of(*port.neighbour);
      }
    }
  }

  void listen_from(std::size_t batch) {
    for (const std::optional<std::size_t> cell : seats_.batches[batch]) {
      if (cell && seats_.is_own(*cell)) {
        listen_around(*cell);
      } else if (cell && coupling_.is_heard(*cell)) {
        listen_to(*cell);
      }
    }
  }

  void add_chunk(const std::vector<std::size_t>& numbers) {
    const auto sizes = [&] {
      return std::array{batches_.batches.size(), batches_.shown.size(),    batches_.shores.size(),
                        batches_.visits.size(),  batches_.contacts.size(), batches_.inlets.size(),
                        made_.linings.size()};
    };
    const std::array from = sizes();
    open_ = Open();
    reserve(batches_.cell_size()); // of zeros
    std::ranges::for_each(numbers, [&](std::size_t batch) { show(batch); });
    std::ranges::for_each(numbers, [&](std::size_t batch) { listen_from(batch); });
    for (const auto& [batch, shore] : open_.shores) {
      listen_from(shore);
    }
    for (const auto& [batch, cells] : open_.visited) {
      open_.visits[batch] = narrow_place(batches_.visits.size());
      batches_.visits.push_back({.values = reserve(batches_.cell_size()), .shares = shares(batch)});
      open_.traces[batch] = reserve(box_sides * batches_.trace_size());
      made_.visited_.push_back(cells);
    }
    for (const auto& [batch, shore] : open_.shores) {
      add_shore(batch, shore);
    }
    std::ranges::for_each(numbers, [&](std::size_t batch) { add_batch(batch); });
    const auto added = [&, to = sizes()](std::size_t list) {
      return LaneTables::Range{narrow_place(from[list]), narrow_place(to[list])};
    };
    batches_.chunks.push_back(
        {added(0), added(1), added(2), added(3), added(4), added(5), added(6)});
    made_.supplies.push_back(open_.supply.matrix(batches_.components, open_.used * block_width));
    // Links may read a little beyond.
    batches_.work_size = std::max(batches_.work_size, open_.used + 2);
  }

  void add_batch(std::size_t number) {
    if (auto contact = coupling_.contact(number, batches_, made_.speakers_)) {
      contact->shown = trace(number, contact->port);
      contact->heard = open_.from_contact[number] = reserve(batches_.trace_size());
      batches_.contacts.push_back(*contact);
    }
    batches_.batches.push_back(linked_terms(seats_.own_cells(number)));
    if (const auto rates = made_.slowed_rates.find(number); rates != made_.slowed_rates.end()) {
      batches_.batches.back().rates = rates->second;
    }
  }

  void add_shore(std::size_t layer, std::size_t number) {
    const CellsOfBatch cells = seats_.own_cells(number);
    if (batches_.incident) {
      LayerBatches::Inlet inlet = coupling_.inlet(cells, batches_);
      const auto end = [&](std::size_t batch, std::size_t port) -> LayerBatches::Inlet::End {
        return {trace(batch, port), open_.from_inlet[batch] = reserve(batches_.trace_size())};
      };
      inlet.shore = end(number, inlet.side);
      inlet.layer = end(layer, inlet.side ^ 1);
      batches_.inlets.push_back(inlet);
    }
    LayerBatches::Shore shore{linked_terms(cells), open_.visits.at(number)};
    for (std::size_t lane = 0; lane < block_width; ++lane) {
      if (const std::optional<std::size_t> cell = cells[lane]) {
        const std::size_t side = layers_.cells[*cell].seat.side;
        const auto [from_own, from_heard] =
            shore_supply(discretization_, layers_, *cell, batches_.kind);
        const std::size_t to_next_row = (batches_.degree + 1) * block_width;
        open_.supply.add(0, LaneTables::place(trace(number, side), lane), from_own, to_next_row);
        open_.supply.add(0, behind(*cell, side), from_heard, to_next_row);
        shore.written[lane] = true;
        made_.shore_cells.push_back(layers_.cells[*cell].source);
      }
    }
    batches_.shores.push_back(shore);
  }

  LayerBatches::Batch linked_terms(const CellsOfBatch& cells) {
    LayerBatches::Batch batch = batch_terms(discretization_, layers_, cells, batches_.kind, pool_);
    for (std::size_t port = 0; port < box_sides; ++port) {
      std::array<std::optional<At>, block_width> places;
      for (std::size_t lane = 0; lane < block_width; ++lane) {
        if (cells[lane]) {
          places[lane] = behind(*cells[lane], port);
        }
      }
      batch.axes[port / 2].ends[port % 2].outer = Link<At>::to(places);
    }
    return batch;
  }

  /// Where the work space has what a port hears.
  At behind(std::size_t cell, std::size_t port) {
    const auto& [neighbour, box_side, wall] = layers_.cells[cell].ports[port];
    const std::size_t batch = seats_.batch_of(cell);
    const std::size_t lane = seats_.lane_of(cell);
    if (neighbour) {
      return batches_.incident && layers_.in_box(cell) != layers_.in_box(*neighbour)
                 ? LaneTables::place(open_.from_inlet.at(batch), lane)
                 : LaneTables::place(trace(seats_.batch_of(*neighbour), port ^ 1),
                                     seats_.lane_of(*neighbour));
    }
    const auto lining = lining_numbers_.find({cell, port});
    if (lining == lining_numbers_.end()) {
      return LaneTables::place(box_side ? open_.from_contact.at(batch) : 0, lane);
    }
    const Admittance circuit = discretization_.linings.admittance(discretization_.media, *wall,
                                                                  layers_.cells[cell].source);
    const At heard = LaneTables::place(reserve(batches_.trace_size()), lane);
    made_.linings.push_back({LaneTables::place(trace(batch, port), lane), heard,
                             lining->second * made_.lining_block_.width, circuit.feedback(),
                             circuit.feed(), circuit.readout()});
    return heard;
  }

  Layers& made_;
  LayerBatches& batches_;
  const Discretization& discretization_;
  const LayerSeats& seats_;
  const LayerCells& layers_;
  LanePool pool_;
  LayerCoupling coupling_;
  std::map<std::pair<std::size_t, std::size_t>, std::size_t> lining_numbers_; ///< By cell and port.
  Open open_;
};

Layers::Layers(const Discretization& discretization, const LayerCells& layers,
               std::span<const CellId> limits, CellRange own, std::vector<Input>& inputs)
    : cell_count(layers.anchors.size()), matched(layers.matched),
      has_guides(std::ranges::any_of(layers.cells,
                                     [](const LayerCell& cell) { return cell.damping > 0; })) {
  if (cell_count > 0) {
    batches = empty_batches(discretization);
  }
  cell_block_ = {"layers", batches.width(), ranges_by_rank(layers.anchors, limits), {},
                 {},       block_width};
  lining_block_.name = "linings of layers";
  lining_block_.width = discretization.linings.memories().width * (batches.degree + 1);
  const LayerSeats seats(layers, own);
  slots_.assign(seats.slots.begin(), seats.slots.begin() + std::ssize(layers.anchors));
  batch_count_ = seats.outside_box;
  Packer packer(*this, discretization, seats, inputs);
  lining_block_.limits = ranges_by_rank(packer.number_linings(), limits);
  packer.slow();
  packer.add_chunks();
  sort_and_thin(cell_block_.ghosts);
  for (const std::vector<BoxCells>* list : {&speakers_, &visited_}) {
    for (const std::optional<CellId> cell : std::views::join(*list)) {
      if (cell) {
        reads.push_back(*cell);
      }
    }
  }
}

void Layers::place(const Layout& layout, std::vector<StateBlock>& blocks, std::size_t& state_size) {
  for (std::size_t k = 0; const BoxCells& cells : std::exchange(speakers_, {})) {
    batches.voices[k++].cells = link_to(cells, layout);
  }
  for (std::size_t k = 0; const BoxCells& cells : std::exchange(visited_, {})) {
    batches.visits[k++].cells = link_to(cells, layout);
  }
  batches.component_stride = layout.addressing()(0, mode_count(batches.degree));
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
                      of(batches.shores) + of(batches.visits) + of(batches.inlets) +
                      of(batches.contacts) + of(batches.voices) + of(slots_) + of(shore_cells);
  for (const SlowedStrips& strips : slowed) {
    total += sizeof(double) * strips.kept.size();
  }
  for (const SparseRows& supply : supplies) {
    total += bytes_of(supply);
  }
  return total;
}

} // namespace kerf
