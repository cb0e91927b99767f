#include "components.hpp"

#include "sum.hpp"
#include <kerf/mesh/detail/mesh_data.hpp>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <map>

namespace kerf::detail {
namespace {

/// Sets of nodes: one for each run, then one for each piece.
class Connections {
public:
  explicit Connections(const MeshData& data)
      : data_(data), sets_(data.runs.size() + data.piece_cells.size()) {
    for (int row = 0; row < data.grid.cells[1]; ++row) {
      join_runs(row);
    }
    for (std::size_t slot = 0; slot < data.piece_cells.size(); ++slot) {
      for (const PieceFace& face : data.faces_in(slot)) {
        if (!face.on_boundary) {
          sets_.union_set(data.runs.size() + slot, node(CellId(face.beyond)));
        }
      }
    }
  }

  std::size_t component_of(CellId cell) { return sets_.find_set(node(cell)); }

private:
  [[nodiscard]] std::size_t node(const Run& run) const {
    return static_cast<std::size_t>(&run - data_.runs.data());
  }

  [[nodiscard]] std::size_t node(CellId cell) const {
    const auto [index, slot] = data_.place(cell);
    return slot ? data_.runs.size() + *slot
                : node(*std::ranges::upper_bound(data_.runs_in(index.j), index.i, {}, &Run::end));
  }

  void join_runs(int row) {
    const auto own = data_.runs_in(row);
    for (const Run& run : own) {
      if (const auto next = next_cell(data_.grid, {run.end - 1, row}, Side::right)) {
        if (const auto cell = data_.run_cell_at(*next)) {
          sets_.union_set(node(run), node(*cell));
        }
      }
      if (const auto next = next_cell(data_.grid, {run.begin, row}, Side::top)) {
        const auto above = data_.runs_in(next->j);
        for (auto other = std::ranges::upper_bound(above, run.begin, {}, &Run::end);
             other != above.end() && other->begin < run.end; ++other) {
          sets_.union_set(node(run), node(*other));
        }
      }
    }
  }

  const MeshData& data_;
  boost::disjoint_sets_with_storage<> sets_;
};

} // namespace

std::vector<Component> find_components(const MeshData& data) {
  Connections connections(data);
  std::map<std::size_t, std::pair<Component, Sum>> found;
  const auto count = [&](CellId first, std::size_t cells, double area) {
    auto& [component, sum] = found[connections.component_of(first)];
    component.first = component.cells == 0 ? first : std::min(component.first, first);
    component.cells += cells;
    sum.add(area);
  };
  for (const Run& run : data.runs) {
    count(run.first, run_length(run), (run.end - run.begin) * data.lattice.cell_area);
  }
  for (std::size_t slot = 0; slot < data.piece_cells.size(); ++slot) {
    count(data.piece_cells[slot], 1, data.pieces[slot].area);
  }

  std::vector<Component> components;
  for (const auto& [component, sum] : found | std::views::values) {
    components.push_back({component.first, component.cells, sum.value()});
  }
  std::ranges::sort(components, {}, [](const Component& component) {
    return std::pair(-component.area, component.first);
  });
  return components;
}

} // namespace kerf::detail
