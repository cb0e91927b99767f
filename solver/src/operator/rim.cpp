#include "operator/rim.hpp"

#include "numerics/sorted.hpp"
#include "operator/lane_pool.hpp"
#include "operator/rim_terms.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

namespace kerf {
namespace {

using At = RimBatches::At;
using BatchTerms = std::span<const RimTerms>;

template <class Get> std::vector<Matrix> by_lane(BatchTerms terms, const Get& get) {
  std::vector<Matrix> all(terms.size());
  std::ranges::transform(terms, all.begin(), get);
  return all;
}

template <class List> std::size_t longest(BatchTerms terms, List RimTerms::* list) {
  std::size_t most = 0;
  for (const RimTerms& cell : terms) {
    most = std::max(most, (cell.*list).size());
  }
  return most;
}

class RimPacker {
public:
  RimPacker(const Discretization& discretization, RimBatches& rim)
      : discretization_(discretization), hosts_(discretization.hosts), rim_(rim), pool_(rim),
        modes_(discretization.space.modes()), shown_size_(rim.components * (rim.degree + 1)) {
    pool_.reserve(discretization.cell_size()); // zeros, for lanes that have no neighbour
  }

  /// The cells are all guests, or none is. Those that are not updated have only ports.
  void add_batch(BatchTerms terms, bool updated) {
    RimBatches::Batch batch;
    batch.guests = hosts_.guest(terms.front().cell) != nullptr;
    batch.values = pool_.reserve(discretization_.cell_size() * (batch.guests ? 2 : 1));
    batch.rates = pool_.reserve(updated ? discretization_.cell_size() : 0);
    for (std::size_t lane = 0; lane < terms.size(); ++lane) {
      places_[terms[lane].cell] = {RimBatches::place(batch.values, lane),
                                   RimBatches::place(batch.rates, lane)};
    }
    if (batch.guests) {
      add_ties(batch, terms);
    } else if (updated) {
      add_gains(batch, terms);
    }
    batch.ports = append(rim_.ports, longest(terms, &RimTerms::ports),
                         [&](std::size_t k) { return port(terms, k, batch.guests); });
    if (updated) {
      add_volume_and_curves(batch, terms);
    }
    rim_.batches.push_back(batch);
  }

  [[nodiscard]] At values_of(CellId cell) const { return places_.at(cell).values; }
  [[nodiscard]] At rates_of(CellId cell) const { return places_.at(cell).rates; }

  /// Once all batches are there, tells each where its neighbours are.
  void link() {
    for (const auto& [port, lane, face] : port_links_) {
      const auto [other, other_lane] = ports_.at({*face.outer, face.twin_side});
      rim_.ports[port].outer[lane] = RimBatches::place(rim_.ports[other].shown, other_lane);
      for (const RimBatches::Entry& entry : rim_.part(rim_.entries, rim_.ports[port].heard)) {
        if (rim_.numbers[entry.numbers].values[lane] != 0) {
          rim_.ports[other].components |= 1U << entry.column;
        }
      }
    }
    for (const auto& [curve, lane, outer] : curve_links_) {
      rim_.curves[curve].outer[lane] = values_of(outer);
    }
  }

private:
  template <class Item, class Make>
  static RimBatches::Range append(std::vector<Item>& list, std::size_t count, const Make& make) {
    for (std::size_t k = 0; k < count; ++k) {
      list.push_back(make(k));
    }
    return {narrow_place(list.size() - count), narrow_place(list.size())};
  }

  void add_ties(RimBatches::Batch& batch, BatchTerms terms) {
    batch.continuation = pool_.add(Pattern::graded, by_lane(terms, [&](const RimTerms& cell) {
                                     Matrix continuation = hosts_.guest(cell.cell)->continuation;
                                     continuation(0, 0) =
                                         1; // exactly, so that a constant state stays so
                                     return continuation;
                                   }));
    batch.weights = pool_.add(Pattern::full, by_lane(terms, [&](const RimTerms& cell) -> Matrix {
                                const Guest& guest = *hosts_.guest(cell.cell);
                                return Eigen::Vector3d(1 - guest.capacity, guest.following(),
                                                       (1 - guest.following()) /
                                                           discretization_.mesh.area(cell.cell));
                              }));
  }

  void add_gains(RimBatches::Batch& batch, BatchTerms terms) {
    batch.hosts = std::ranges::any_of(
        terms, [&](const RimTerms& cell) { return hosts_.group(cell.cell).size() > 1; });
    batch.gain = pool_.add(
        batch.hosts ? Pattern::symmetric : Pattern::full, by_lane(terms, [&](const RimTerms& cell) {
          const Matrix gain =
              leader_mass_inverse(discretization_.space, hosts_, hosts_.group(cell.cell));
          return batch.hosts ? gain : Matrix(gain.diagonal());
        }));
  }

  RimBatches::Port port(BatchTerms terms, std::size_t k, bool guests) {
    const auto of_ports = [&](const auto& get) {
      return by_lane(terms, [&](const RimTerms& cell) -> Matrix {
        return k < cell.ports.size() ? Matrix(std::invoke(get, cell.ports[k])) : Matrix();
      });
    };
    using Terms = RimTerms::Port;
    RimBatches::Port made{.trace = pool_.add(Pattern::full, of_ports(&Terms::trace)),
                          .shown = pool_.reserve(shown_size_ * (guests ? 2 : 1)),
                          .takes_jump =
                              pool_.add(Pattern::full, of_ports([](const Terms& side) {
                                          return Matrix::Constant(1, 1, side.takes_jump ? 1 : 0);
                                        })),
                          .heard = pool_.add_entries(Pattern::full, 1, of_ports(&Terms::heard)),
                          .own = pool_.add_entries(Pattern::full, 1, of_ports(&Terms::own))};
    for (const RimBatches::Entry& entry :
         rim_.part(rim_.entries, {made.heard.begin, made.own.end})) {
      made.components |= 1U << entry.row | 1U << entry.column;
    }
    std::optional<At> fed;
    for (std::size_t lane = 0; lane < terms.size(); ++lane) {
      if (k < terms[lane].ports.size() && terms[lane].ports[k].supply.size() > 0) {
        fed = fed ? *fed : pool_.reserve(shown_size_);
        made.outer[lane] = RimBatches::place(*fed, lane);
      }
      if (k < terms[lane].ports.size() && terms[lane].ports[k].face.outer) {
        const Terms& side = terms[lane].ports[k];
        ports_[{side.face.inner, side.side}] = {rim_.ports.size(), lane};
        if (side.heard.size() > 0) {
          port_links_.emplace_back(rim_.ports.size(), lane, side.face);
        }
      }
    }
    return made;
  }

  void add_volume_and_curves(RimBatches::Batch& batch, BatchTerms terms) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      batch.slopes[axis] =
          pool_.add(Pattern::lowering,
                    by_lane(terms, [&](const RimTerms& cell) { return cell.slopes[axis]; }));
      batch.transport[axis] = pool_.add_entries(
          Pattern::full, 1,
          by_lane(terms, [&](const RimTerms& cell) { return cell.transport[axis]; }));
    }
    if (std::ranges::any_of(terms, [](const RimTerms& cell) { return cell.damping > 0; })) {
      batch.damping = pool_.add(Pattern::full, by_lane(terms, [](const RimTerms& cell) -> Matrix {
                                  return Matrix::Constant(1, 1, cell.damping);
                                }));
    }
    batch.own_curves =
        pool_.add_entries(Pattern::symmetric, modes_, by_lane(terms, &RimTerms::own_curves));
    batch.curves = append(rim_.curves, longest(terms, &RimTerms::curves), [&](std::size_t k) {
      std::vector<Matrix> blocks(terms.size());
      for (std::size_t lane = 0; lane < terms.size(); ++lane) {
        if (k < terms[lane].curves.size()) {
          blocks[lane] = terms[lane].curves[k].blocks;
          curve_links_.emplace_back(rim_.curves.size(), lane, terms[lane].curves[k].outer);
        }
      }
      return RimBatches::Curve{.blocks = pool_.add_entries(Pattern::full, modes_, blocks)};
    });
  }

  struct WorkPlaces {
    At values = 0;
    At rates = 0;
  };

  const Discretization& discretization_;
  const Hosts& hosts_;
  RimBatches& rim_;
  LanePool pool_;
  Eigen::Index modes_;
  std::size_t shown_size_;
  std::unordered_map<CellId, WorkPlaces> places_;
  /// From a cell and side to a port and lane.
  std::map<std::pair<CellId, std::size_t>, std::pair<std::size_t, std::size_t>> ports_;
  std::vector<std::tuple<std::size_t, std::size_t, Face>> port_links_;
  std::vector<std::tuple<std::size_t, std::size_t, CellId>> curve_links_;
};

/// Guests first, and alike cells together, so that few lanes idle. The order of a host's guests is
/// the same on every rank, and so is their sum.
void sort_for_batches(const Hosts& hosts, std::vector<RimTerms>& terms) {
  std::ranges::sort(terms, {}, [&](const RimTerms& cell) {
    const auto across_x = std::ranges::count_if(
        cell.ports, [](const RimTerms::Port& port) { return port.face.scaled_normal.y == 0; });
    return std::tuple(hosts.guest(cell.cell) == nullptr, cell.curves.size(), cell.own_curves.size(),
                      cell.ports.size(), across_x, hosts.group(cell.cell).size() > 1, cell.cell);
  });
}

/// Few enough for a thread's cache, and many enough to fill their batches.
constexpr std::size_t most_cells_in_chunk = 256;

/// Of whole groups.
std::vector<std::vector<CellId>> in_chunks(const Hosts& hosts, std::span<const CellId> cells) {
  const std::size_t each = cells.size() / (cells.size() / most_cells_in_chunk + 1) + 1;
  std::vector<std::vector<CellId>> chunks;
  for (const CellId cell : cells) {
    if (hosts.guest(cell) == nullptr) {
      if (chunks.empty() || chunks.back().size() >= each) {
        chunks.emplace_back();
      }
      std::ranges::copy(hosts.group(cell), std::back_inserter(chunks.back()));
    }
  }
  return chunks;
}

/// The neighbours of some cells, given in order, that are not among them.
std::vector<CellId> cells_around(const Mesh& mesh, std::span<const CellId> cells) {
  std::vector<CellId> around;
  for (const CellId cell : cells) {
    for (const Face& face : mesh.faces(cell)) {
      if (face.outer && !std::ranges::binary_search(cells, *face.outer)) {
        around.push_back(*face.outer);
      }
    }
  }
  sort_and_thin(around);
  return around;
}

} // namespace

Rim::Rim(const Discretization& discretization, std::span<const CellId> cells, CellRange own,
         const Threads& threads) {
  constexpr std::size_t cells_per_task = 16;
  const Hosts& hosts = discretization.hosts;
  batches.degree = discretization.scheme.degree;
  batches.components = discretization.components();
  RimPacker packer(discretization, batches);
  SparseEntries supplied;
  const auto add_batches = [&](std::span<const CellId> some, bool updated) {
    std::vector<RimTerms> terms(some.size());
    threads.for_chunks(some.size(), cells_per_task, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        terms[k] = updated ? rim_terms(discretization, some[k])
                           : ports_towards(discretization, some[k], cells);
      }
    });
    sort_for_batches(hosts, terms);
    const At first_batch = narrow_place(seats_.size());
    for (auto begin = terms.begin(), end = begin; begin != terms.end(); begin = end) {
      const auto is_guest = [&](const RimTerms& cell) { return hosts.guest(cell.cell) != nullptr; };
      end = std::find_if(begin, begin + std::min<std::ptrdiff_t>(block_width, terms.end() - begin),
                         [&](const RimTerms& cell) { return is_guest(cell) != is_guest(*begin); });
      packer.add_batch({begin, end}, updated);
      std::vector<Seat>& seats = seats_.emplace_back();
      for (const RimTerms& cell : BatchTerms(begin, end)) {
        seats.push_back({cell.cell, hosts.leader(cell.cell), updated && own.contains(cell.cell)});
        reads.insert(reads.end(), {cell.cell, seats.back().host});
        if (seats.back().written) {
          own_cells.push_back(cell.cell);
          own_guests += is_guest(cell) ? 1 : 0;
          supplied.add(0, packer.values_of(cell.cell), cell.supply, block_width);
        }
        add_feeds(cell, seats.size() - 1, seats.back().written ? &supplied : nullptr);
      }
    }
    batches.chunks.push_back({{first_batch, narrow_place(seats_.size())}});
  };
  for (const std::vector<CellId>& chunk : in_chunks(hosts, cells)) {
    add_batches(chunk, true);
    for (std::size_t batch = batches.chunks.back().batches.begin; batch < seats_.size(); ++batch) {
      for (std::size_t lane = 0; const Seat& seat : seats_[batch]) {
        batches.batches[batch].host_rates[lane++] = packer.rates_of(seat.host);
      }
    }
  }
  batches.updated_chunks = batches.chunks.size();
  const std::vector<CellId> around = cells_around(discretization.mesh, cells);
  for (std::size_t first = 0; first < around.size(); first += most_cells_in_chunk) {
    add_batches(
        std::span(around).subspan(first, std::min(most_cells_in_chunk, around.size() - first)),
        false);
  }
  packer.link();
  batches.numbers.shrink_to_fit();
  supply = supplied.matrix(batches.components, batches.work_size * block_width);
}

void Rim::add_feeds(const RimTerms& cell, std::size_t lane, SparseEntries* supplied) {
  const LineRule rule = gauss_rule(batches.degree + 1);
  const Eigen::Index points = rule.points.size();
  for (std::size_t k = batches.batches.back().ports.begin;
       const RimTerms::Port& port : cell.ports) {
    const At first = batches.ports[k++].outer[lane];
    for (Eigen::Index point = 0; port.supply.size() > 0 && point < points; ++point) {
      const Face& face = port.face;
      inputs.push_back({face.from.rounded + rule.points(point) * (face.to - face.from),
                        *face.boundary, cell.cell, port.side});
      // A port hears its points in the order of a neighbour.
      feeds.push_back({first + (points - 1 - point) * block_width, port.trace(point, 0)});
      if (supplied != nullptr) {
        supplied->add(0, feeds.back().place, feeds.back().weight * port.supply,
                      points * block_width);
      }
    }
  }
}

void Rim::place(const Layout& layout) {
  const Addressing address = layout.addressing();
  const auto append = [&](std::vector<RimBatches::Move>& moves) {
    std::ranges::sort(moves, {}, &RimBatches::Move::in_state);
    batches.moves.insert(batches.moves.end(), moves.begin(), moves.end());
    return RimBatches::Range{narrow_place(batches.moves.size() - moves.size()),
                             narrow_place(batches.moves.size())};
  };
  const auto cell_size = static_cast<At>(batches.components * mode_count(batches.degree));
  for (RimBatches::Chunk& chunk : batches.chunks) {
    std::vector<RimBatches::Move> read;
    std::vector<RimBatches::Move> written;
    for (std::size_t k = chunk.batches.begin; k < chunk.batches.end; ++k) {
      const RimBatches::Batch& batch = batches.batches[k];
      for (std::size_t lane = 0; const Seat& seat : seats_[k]) {
        const std::size_t own = address(layout.slot(seat.cell));
        read.push_back({own, RimBatches::place(batch.values, lane)});
        if (batch.guests) {
          read.push_back(
              {address(layout.slot(seat.host)), RimBatches::place(batch.values + cell_size, lane)});
        }
        if (seat.written) {
          written.push_back({own, RimBatches::place(batch.rates, lane)});
        }
        ++lane;
      }
    }
    chunk.read = append(read);
    chunk.written = append(written);
  }
  seats_ = decltype(seats_)();
}

std::size_t Rim::bytes() const {
  const auto of = [](const auto& list) { return std::span(list).size_bytes(); };
  return of(batches.numbers) + of(batches.entries) + of(batches.ports) + of(batches.curves) +
         of(batches.batches) + of(batches.moves) + of(reads) + of(own_cells) + bytes_of(supply);
}

} // namespace kerf
