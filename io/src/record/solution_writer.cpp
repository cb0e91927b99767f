#include "solution_writer.hpp"

#include "file_names.hpp"
#include "mode_sum.hpp"
#include "ranks.hpp"

#include "view/cell_walk.hpp"

#include <limits>

namespace kerf {
namespace {

bool shows_media(const Problem& problem) {
  return !problem.materials.empty() || has_varying_property(problem);
}

VtuNames unknowns_as_fields(const Simulation& simulation) {
  std::vector<std::string> names = component_names(simulation.problem().equation);
  std::ranges::replace(names, std::string(cell_id_array), "cell (unknown)");
  std::vector<std::string> of_cells = names;
  if (shows_media(simulation.problem())) {
    for (const std::string name : {"material", "wave_speed"}) {
      of_cells.push_back(std::ranges::count(names, name) == 0 ? name : name + " (medium)");
    }
  }
  return {of_cells, simulation.scheme().degree > 0 ? names : std::vector<std::string>{}};
}

/// Not if an unknown is near the ends of a float's range, or is a ripple on a large constant.
bool floats_can_show(std::span<const double> extremes) {
  for (std::size_t k = 0; k < extremes.size(); k += 2) {
    const double size = std::max(extremes[k], extremes[k + 1]);
    const double spread = extremes[k] + extremes[k + 1];
    if (size > 1e30 || (size > 0 && size < 1e-30) || (spread > 0 && spread < 1e-3 * size)) {
      return false;
    }
  }
  return true;
}

} // namespace

SolutionWriter::SolutionWriter(const Simulation& simulation)
    : simulation_(simulation), modes_(simulation.coefficients_per_cell() / simulation.components()),
      names_(unknowns_as_fields(simulation)) {
  simulation.ranks().together([&] {
    const Tessellation parts = tessellate_for_degree(simulation.mesh(), simulation.own_cells(),
                                                     simulation.scheme().degree);
    geometry_.emplace(parts);
    lay_out(parts);
    if (shows_media(simulation.problem())) {
      pack_media();
    }
  });
}

void SolutionWriter::lay_out(const Tessellation& parts) {
  const auto add = [&](CellRange cells, std::optional<std::size_t> known_modes) {
    const auto own_parts =
        std::ranges::equal_range(parts.polygon_cells, static_cast<ViewId>(cells.begin.value()));
    const auto own_points = std::ranges::equal_range(parts.point_cells, cells.begin);
    const std::size_t first_mode = known_modes.value_or(mode_values_.size());
    layout_.push_back({cells, own_parts.size(), own_points.size(), first_mode});
    if (!known_modes) {
      auto next = static_cast<std::size_t>(own_points.begin() - parts.point_cells.begin());
      std::vector<Point> points(own_points.size());
      std::ranges::generate(points, [&] { return parts.point(next++); });
      mode_values_.resize(first_mode + points.size() * modes_);
      simulation_.evaluate_modes(cells.begin, points, std::span(mode_values_).subspan(first_mode));
    }
    return first_mode;
  };
  std::optional<std::size_t> of_whole_cells;
  walk_cells(
      simulation_.mesh(), simulation_.own_cells(),
      [&](int, const Run& run) { of_whole_cells = add(cells_of(run), of_whole_cells); },
      [&](CellId cell) { add({cell, cell + 1}, std::nullopt); });
}

void SolutionWriter::pack_media() {
  FieldPacker<double> materials;
  FieldPacker<double> speeds;
  for (const AlikeCells& alike : layout_) {
    for (const CellId cell : indices(alike.cells.begin, alike.cells.end)) {
      const std::optional<std::size_t> material = simulation_.material(cell);
      const double speed = simulation_.wave_speed(cell, simulation_.mesh().centroid(cell));
      for (std::size_t part = 0; part < alike.parts; ++part) {
        materials.add(material ? static_cast<double>(*material + 1) : 0);
        speeds.add(speed);
      }
    }
  }
  media_ = {materials.finish(), speeds.finish()};
}

template <class PointValue> VtuValues SolutionWriter::pack(std::vector<double>& extremes) const {
  const std::size_t unknowns = simulation_.components();
  const std::size_t modes = modes_;
  extremes.assign(2 * unknowns, std::numeric_limits<double>::lowest());
  std::vector<FieldPacker<double>> means(unknowns);
  std::vector<FieldPacker<PointValue>> at_points(names_.of_points().size());
  std::vector<double> polynomials;
  for (const auto [cells, parts, points, first_mode] : layout_) {
    polynomials.resize(cells.size() * unknowns * modes);
    simulation_.get_polynomials(cells, polynomials);
    for (std::size_t unknown = 0; unknown < unknowns; ++unknown) {
      for (std::size_t cell = 0; cell < cells.size(); ++cell) {
        const double* polynomial = &polynomials[(cell * unknowns + unknown) * modes];
        const double mean = polynomial[0];
        extremes[2 * unknown] = std::max(extremes[2 * unknown], mean);
        extremes[2 * unknown + 1] = std::max(extremes[2 * unknown + 1], -mean);
        for (std::size_t part = 0; part < parts; ++part) {
          means[unknown].add(mean);
        }
        for (std::size_t point = 0; point < points; ++point) {
          at_points[unknown].add(static_cast<PointValue>(
              mode_sum(polynomial, &mode_values_[first_mode + point * modes], modes)));
        }
      }
    }
  }
  VtuValues values{.time = simulation_.time()};
  for (FieldPacker<double>& packer : means) {
    values.of_cells.push_back(packer.finish());
  }
  values.of_cells.insert(values.of_cells.end(), media_.begin(), media_.end());
  for (FieldPacker<PointValue>& packer : at_points) {
    values.of_points.push_back(packer.finish());
  }
  return values;
}

void SolutionWriter::write(const std::filesystem::path& vtu_file) const {
  const Communicator& ranks = simulation_.ranks();
  VtuValues values;
  std::vector<double> extremes;
  ranks.together([&] { values = pack<float>(extremes); });
  ranks.max(extremes);
  const bool needs_doubles = !values.of_points.empty() && !floats_can_show(extremes);
  ranks.together([&] {
    if (needs_doubles) {
      values = {};
      values = pack<double>(extremes);
    }
    write_vtu_piece(ranks.size() == 1 ? vtu_file : piece_file(vtu_file, ranks.rank()), *geometry_,
                    names_, values);
  });
  if (ranks.size() == 1) {
    return;
  }
  on_first_rank(ranks, [&] {
    std::vector<std::filesystem::path> pieces;
    pieces.reserve(static_cast<std::size_t>(ranks.size()));
    for (int rank = 0; rank < ranks.size(); ++rank) {
      pieces.push_back(piece_file(vtu_file, rank).filename());
    }
    write_vtu_index(index_file(vtu_file), pieces, names_,
                    needs_doubles ? NumberType::float64 : NumberType::float32);
  });
}

} // namespace kerf
