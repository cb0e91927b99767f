#include "checkpoint.hpp"

#include "checkpoint_record.hpp"
#include "description.hpp"
#include "ranks.hpp"

#include <kerf/mesh/summary.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace kerf {
namespace {

constexpr storage::FileFormat checkpoint_format{"kerf-checkpoint", "checkpoint",
                                                checkpoint_version};
constexpr const char* state_dataset = "coefficients";

/// The range in parts of a few megabytes, so that no rank needs a second copy of a state.
std::vector<CellRange> portions_of(CellRange cells, const Simulation& simulation) {
  constexpr std::size_t portion_values = std::size_t{1} << 19;
  const std::size_t size =
      std::max<std::size_t>(1, portion_values / simulation.coefficients_per_cell());
  std::vector<CellRange> portions;
  for (CellId begin = cells.begin; begin < cells.end; begin = begin + size) {
    portions.push_back({begin, std::min(begin + size, cells.end)});
  }
  return portions;
}

/// Collective.
std::vector<CellRange> cells_by_rank(const Simulation& simulation) {
  const Communicator& ranks = simulation.ranks();
  std::vector<double> ends(2 * static_cast<std::size_t>(ranks.size()));
  const std::size_t own = 2 * static_cast<std::size_t>(ranks.rank());
  ends[own] = static_cast<double>(simulation.own_cells().begin.value());
  ends[own + 1] = static_cast<double>(simulation.own_cells().end.value());
  ranks.sum(ends);
  std::vector<CellRange> ranges;
  for (std::size_t at = 0; at < ends.size(); at += 2) {
    ranges.push_back({CellId(static_cast<std::size_t>(ends[at])),
                      CellId(static_cast<std::size_t>(ends[at + 1]))});
  }
  return ranges;
}

using CellValues = std::function<void(CellRange, std::span<double>)>;

/// Collective. Passes so many values of each cell to the first rank, a portion at a time.
void gather_portions(const Simulation& simulation, std::size_t width, const CellValues& get,
                     const CellValues& keep) {
  const Communicator& ranks = simulation.ranks();
  for (int owner = 0; const CellRange owned : cells_by_rank(simulation)) {
    for (const CellRange portion : portions_of(owned, simulation)) {
      std::vector<std::vector<double>> outgoing;
      ranks.together([&] {
        outgoing.resize(static_cast<std::size_t>(ranks.size()));
        if (owner == ranks.rank()) {
          outgoing.front().resize(portion.size() * width);
          get(portion, outgoing.front());
        }
      });
      auto incoming = ranks.all_to_all(std::move(outgoing));
      on_first_rank(ranks, [&] { keep(portion, incoming[static_cast<std::size_t>(owner)]); });
    }
    ++owner;
  }
}

std::string block_dataset(const std::string& name) { return "blocks/" + name; }

std::int64_t stored_fingerprint(const Mesh& mesh) {
  return std::bit_cast<std::int64_t>(fingerprint(mesh));
}

/// The steps of a described run.
struct Pace {
  explicit Pace(const CaseDescription& description) {
    const auto number = [&](const std::string& name) {
      const auto found = description.numbers.find(name);
      return found != description.numbers.end() && found->second.size() == 1 ? found->second[0] : 0;
    };
    const auto text = description.texts.find("steps");
    steps = text != description.texts.end() ? std::strtod(text->second.c_str(), nullptr) : 0;
    end = number("time.end");
    is_given = number("time.step") > 0;
    dt = is_given ? number("time.step") : end / steps;
  }

  double steps = 0, end = 0, dt = 0;
  bool is_given = false;
};

void check_same_case(const std::filesystem::path& file, CaseDescription saved,
                     CaseDescription expected) {
  constexpr std::size_t most_listed = 6;
  if (const Pace before(saved), now(expected); now.dt == before.dt && now.steps >= before.steps) {
    for (CaseDescription* description : {&saved, &expected}) {
      description->texts.erase("steps");
      description->numbers.erase("time.end");
      description->numbers.erase("time.step");
    }
  }
  const std::vector<std::string> phrases = differences(saved, expected);
  if (!phrases.empty()) {
    const auto listed = std::span(phrases).first(std::min(phrases.size(), most_listed));
    throw InputError(fmt::format("{}: the checkpoint is from another case: {}{}", file.string(),
                                 fmt::join(listed, "; "),
                                 listed.size() < phrases.size() ? "; and more" : ""));
  }
}

bool has_own_norm(const Setup& setup) { return setup.slowed_cells + setup.collar_cells > 0; }

Progress read_progress(const storage::Hdf5Reader& file, const Simulation& simulation) {
  Progress progress{.step = file.number<std::int64_t>("step"),
                    .data_scale = file.number<double>("data_scale"),
                    .supplied = file.read<double>("supplied", {simulation.components()})};
  if (progress.step < 0 || progress.step > simulation.setup().steps) {
    file.damaged(fmt::format("the run has no step {}", progress.step));
  }
  progress.version = static_cast<int>(file.version());
  progress.has_maps = false;
  if (file.version() >= 2) {
    // Version 3 changed the form in collars, and with it the mass that slowed cells add.
    progress.settled = file.number<std::int64_t>("settled") != 0 &&
                       (file.version() >= 3 || !has_own_norm(simulation.setup()));
    const std::vector<MapBlock> maps = simulation.map_blocks();
    for (const std::string& name : file.read_texts("block_names")) {
      if (std::ranges::count(maps, name, &MapBlock::name) == 0) {
        progress.blocks[name] = read_numbers(file, block_dataset(name));
      }
    }
  }
  return progress;
}

/// Collective. The first rank, which wrote all of the state, checks all of it.
bool state_may_be_wiped(const storage::Hdf5Reader& file, const Simulation& simulation) {
  double doubt = 0;
  on_first_rank(simulation.ranks(), [&] {
    if (file.extents(state_dataset) !=
        storage::Extents{simulation.mesh().cell_count(), simulation.coefficients_per_cell()}) {
      file.damaged("its coefficients do not fit the mesh");
    }
    doubt = file.verify(state_dataset) == storage::Integrity::maybe_wiped ? 1 : 0;
  });
  simulation.ranks().max({&doubt, 1});
  return doubt > 0;
}

void read_own_cells(const storage::Hdf5Reader& file, Simulation& simulation) {
  std::vector<double> values;
  for (const CellRange portion : portions_of(simulation.own_cells(), simulation)) {
    values.resize(portion.size() * simulation.coefficients_per_cell());
    file.read_rows<double>(state_dataset, portion.begin.value(), values);
    if (!std::ranges::all_of(values, [](double value) { return std::isfinite(value); })) {
      file.damaged("a coefficient is not finite");
    }
    simulation.set_coefficients(portion, values);
  }
}

void read_own_maps(const storage::Hdf5Reader& file, Simulation& simulation) {
  std::vector<double> values;
  for (std::size_t block = 0; const auto& [name, width] : simulation.map_blocks()) {
    if (file.extents(block_dataset(name)) !=
        storage::Extents{simulation.mesh().cell_count() * width}) {
      file.damaged(fmt::format("its {} does not fit the mesh", name));
    }
    if (simulation.ranks().rank() == 0) {
      std::ignore = file.verify(block_dataset(name));
    }
    for (const CellRange portion : portions_of(simulation.own_cells(), simulation)) {
      values.resize(portion.size() * width);
      file.read_rows<double>(block_dataset(name), portion.begin.value() * width, values);
      simulation.set_map_block(block, portion, values);
    }
    ++block;
  }
}

/// Tells true zeros from wiped ones where there is no digest: the mass changes only by what was
/// supplied, and the monitor knows the energy. `least_scale` stands in for mass that came and went.
bool is_accounted_for(const Totals& start, const Totals& now, double least_scale,
                      const std::optional<Monitor>& monitor) {
  constexpr double tolerance = 1e-6;
  const double scale = std::max(
      {least_scale, std::ranges::max(start.absolute_mass), std::ranges::max(now.absolute_mass)});
  for (std::size_t k = 0; k < now.mass.size(); ++k) {
    const double supplied = now.supplied[k] - start.supplied[k];
    if (std::abs(now.mass[k] - start.mass[k] - supplied) > tolerance * scale) {
      return false;
    }
  }
  return !monitor || now.energy >= (1 - tolerance) * monitor->last_energy;
}

} // namespace

std::size_t checkpoint_cell_count(const std::filesystem::path& file) {
  return storage::Hdf5Reader(file, checkpoint_format).extents(state_dataset).front();
}

void extend_from_checkpoint(const std::filesystem::path& file, Problem& problem, Scheme& scheme) {
  const storage::Hdf5Reader reader(file, checkpoint_format);
  const CaseDescription description = read_record(reader).description;
  problem.media_of_version_2 = !description.texts.contains(media_key);
  const Pace saved(description);
  const double steps = std::ceil(problem.end_time / saved.dt - 1e-6);
  if (saved.steps > 0 && steps >= saved.steps &&
      (saved.is_given || problem.end_time > saved.end * (1 + 1e-12))) {
    scheme.dt = saved.dt;
    problem.end_time = steps * saved.dt;
  }
}

void write_checkpoint(const std::filesystem::path& file, const Simulation& simulation,
                      const RunRecord& record) {
  const Communicator& ranks = simulation.ranks();
  const Progress progress = simulation.progress_without_maps();
  const std::vector<MapBlock> maps = simulation.map_blocks();
  std::optional<storage::Hdf5Writer> writer;
  on_first_rank(ranks, [&] {
    writer.emplace(file, checkpoint_format);
    writer->set_number("step", progress.step);
    writer->set_number("time", simulation.time());
    writer->set_number("data_scale", progress.data_scale);
    writer->set_number("mesh_fingerprint", stored_fingerprint(simulation.mesh()));
    write_numbers(*writer, "supplied", progress.supplied);
    writer->set_number<std::int64_t>("settled", progress.settled ? 1 : 0);
    std::vector<std::string> names;
    for (const auto& [name, values] : progress.blocks) {
      write_numbers(*writer, block_dataset(names.emplace_back(name)), values);
    }
    for (const auto& [name, width] : maps) {
      writer->create<double>(block_dataset(names.emplace_back(name)),
                             {simulation.mesh().cell_count() * width});
    }
    writer->write_texts("block_names", names);
    write_record(*writer, record);
    writer->create<double>(state_dataset,
                           {simulation.mesh().cell_count(), simulation.coefficients_per_cell()});
  });
  gather_portions(
      simulation, simulation.coefficients_per_cell(),
      [&](CellRange cells, std::span<double> values) {
        simulation.get_coefficients(cells, values);
      },
      [&](CellRange cells, std::span<double> values) {
        writer->write_rows<double>(state_dataset, cells.begin.value(), values);
      });
  for (std::size_t block = 0; block < maps.size(); ++block) {
    gather_portions(
        simulation, maps[block].width,
        [&](CellRange cells, std::span<double> values) {
          simulation.get_map_block(block, cells, values);
        },
        [&](CellRange cells, std::span<double> values) {
          writer->write_rows<double>(block_dataset(maps[block].name),
                                     cells.begin.value() * maps[block].width, values);
        });
  }
  on_first_rank(ranks, [&] { writer->commit(); });
}

RunRecord read_checkpoint(const std::filesystem::path& file, Simulation& simulation,
                          const CaseDescription& expected, const WarningSink& note) {
  const Communicator& ranks = simulation.ranks();
  std::optional<storage::Hdf5Reader> reader;
  RunRecord record;
  Progress progress;
  ranks.together([&] {
    reader.emplace(file, checkpoint_format);
    record = read_record(*reader);
    check_same_case(file, record.description, expected);
    if (note &&
        reader->number<std::int64_t>("mesh_fingerprint") != stored_fingerprint(simulation.mesh())) {
      note("the checkpoint's mesh matches this one, but not to the bit");
    }
    progress = read_progress(*reader, simulation);
  });
  const std::optional<Totals> start =
      state_may_be_wiped(*reader, simulation) ? std::optional(simulation.totals()) : std::nullopt;
  ranks.together([&] {
    read_own_cells(*reader, simulation);
    read_own_maps(*reader, simulation);
  });
  simulation.resume(progress);
  if (start) {
    const Totals now = simulation.totals();
    const Vector box = simulation.mesh().grid().upper - simulation.mesh().grid().lower;
    ranks.together([&] {
      if (!is_accounted_for(*start, now, progress.data_scale * box.x * box.y, record.monitor)) {
        reader->damaged("a chunk of its coefficients is all zeros, and mass or energy is missing");
      }
    });
  }
  if (record.monitor && !progress.settled && has_own_norm(simulation.setup())) {
    record.monitor->last_energy = simulation.totals().energy; // it was measured in another norm
  }
  return record;
}

} // namespace kerf
