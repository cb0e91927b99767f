#include "map_files.hpp"

#include "file_names.hpp"
#include "ranks.hpp"
#include "solution_painter.hpp"

#include <kerf/mesh/vtu.hpp>

#include <fmt/format.h>

namespace kerf {
namespace {

class MapWriter {
public:
  MapWriter(std::filesystem::path folder, const Simulation& simulation, const SolutionPicture& like)
      : folder_(std::move(folder)), simulation_(simulation), ranks_(simulation.ranks()),
        unknowns_(component_names(simulation.problem().equation)),
        painter_(simulation, {.zoom = like.zoom, .pixels = like.pixels}) {}

  void write_harmonic(std::size_t number) {
    ComplexField map;
    ranks_.together([&] { map = simulation_.map(number); });
    std::vector<std::complex<double>> values(unknowns_.size());
    const auto part = [&](std::size_t unknown, auto take) -> FieldFunction {
      return [&map, &values, unknown, take](CellId cell, Point point) {
        map(cell, point, values);
        return take(values[unknown]);
      };
    };
    const auto real = [](std::complex<double> value) { return value.real(); };
    const auto square = [](std::complex<double> value) { return std::norm(value); };
    std::vector<PointField> fields{{unknowns_[0] + ".abs", part(0, [](std::complex<double> value) {
                                      return std::abs(value);
                                    })}};
    for (std::size_t unknown = 0; unknown < unknowns_.size(); ++unknown) {
      fields.push_back({unknowns_[unknown] + ".re", part(unknown, real)});
      fields.push_back({unknowns_[unknown] + ".im",
                        part(unknown, [](std::complex<double> value) { return value.imag(); })});
    }
    const double frequency = simulation_.problem().analysis.maps[number];
    const std::string stem = fmt::format("map-{:.9g}", frequency);
    const std::string title = fmt::format("f = {:.6g}", frequency);
    write_fields(stem, fields);
    draw(stem, painter_.sample_field(part(0, real)),
         {title, "Re " + unknowns_[0], ColorMap::diverging});
    draw_level(stem + "-level", painter_.sample_field(part(0, square)), title);
  }

  void write_peak() {
    const FieldFunction peak = simulation_.peak();
    write_fields("map-peak", {{unknowns_[0] + ".peak", peak}});
    draw_level("map-peak", painter_.sample_field([&](CellId cell, Point point) {
      return std::pow(peak(cell, point), 2);
    }),
               "Peak over time");
  }

private:
  void write_fields(const std::string& stem, const std::vector<PointField>& fields) const {
    const VtuContent content{.point_fields = fields,
                             .subdivisions = std::max(1, simulation_.scheme().degree)};
    const std::filesystem::path file = folder_ / (stem + ".vtu");
    ranks_.together([&] {
      write_vtu(ranks_.size() == 1 ? file : piece_file(file, ranks_.rank()), simulation_.mesh(),
                content, simulation_.own_cells());
    });
    std::vector<std::filesystem::path> pieces(ranks_.size());
    std::ranges::generate(pieces,
                          [&, rank = 0]() mutable { return piece_file(file, rank++).filename(); });
    if (ranks_.size() > 1) {
      on_first_rank(ranks_, [&] { write_pvtu(index_file(file), pieces, content); });
    }
  }

  void draw(const std::string& stem, const Raster& raster, const FieldPicture& style) const {
    on_first_rank(ranks_, [&] { painter_.draw(folder_ / (stem + ".png"), raster, style)->save(); });
  }

  void draw_level(const std::string& stem, Raster squares, const std::string& title) const {
    constexpr double shown_decibels = 40;
    double top = 1e-300;
    for (const double square : squares.values) {
      top = std::fmax(top, square);
    }
    for (double& value : squares.values) {
      value = 10 * std::log10(std::max(value, top * std::pow(10, -shown_decibels / 10)));
    }
    draw(stem, squares, {title, unknowns_[0] + ", dB", ColorMap::sequential});
  }

  std::filesystem::path folder_;
  const Simulation& simulation_;
  const Communicator& ranks_;
  std::vector<std::string> unknowns_;
  SolutionPainter painter_;
};

} // namespace

void write_maps(const std::filesystem::path& folder, const Simulation& simulation,
                const SolutionPicture& like) {
  const Analysis& analysis = simulation.problem().analysis;
  if (analysis.maps.empty() && !analysis.peak) {
    return;
  }
  MapWriter writer(folder, simulation, like);
  for (std::size_t number = 0; number < analysis.maps.size(); ++number) {
    writer.write_harmonic(number);
  }
  if (analysis.peak) {
    writer.write_peak();
  }
}

} // namespace kerf
