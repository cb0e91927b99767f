#include <kerf/case/mesh_report.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace kerf {
namespace {

constexpr std::size_t listed_components = 5;
constexpr std::size_t listed_regions = 20;
constexpr double longest_bar = 40;

std::string report_row(std::string_view label, std::string_view value) {
  return fmt::format("  {:<22} {}\n", label, value);
}

/// With enough digits to find a cell however far from the origin it is.
std::string place_text(const Mesh& mesh, Point point) {
  const double cells_from_origin = norm(point - Point{}) / mesh.grid().h();
  const int digits = std::min(5 + static_cast<int>(std::log10(1 + cells_from_origin)), 17);
  return fmt::format("({:.{}g}, {:.{}g})", point.x, digits, point.y, digits);
}

std::string source_section(const GeometrySource& source) {
  std::string rows;
  if (source.declared_units) {
    rows += report_row("declared units",
                       to_string(*source.declared_units) + (source.units ? "" : ", not converted"));
  }
  if (source.origin) {
    rows += report_row("projected about", fmt::format("longitude {}, latitude {}", source.origin->x,
                                                      source.origin->y));
  }
  if (source.units) {
    rows += report_row("converted to", symbol(*source.units));
  }
  for (const bool used : {true, false}) {
    std::vector<std::string_view> names;
    for (const GeometryLayer& layer : source.layers) {
      if (layer.used == used) {
        names.emplace_back(layer.name);
      }
    }
    if (!names.empty()) {
      rows += report_row(used ? "layers used" : "layers left out",
                         fmt::format("{}", fmt::join(names, ", ")));
    }
  }
  return rows.empty() ? rows : fmt::format("File {}\n{}\n", source.file.string(), rows);
}

std::string grid_section(const Mesh& mesh) {
  const auto& [lower, upper, cells, periodic] = mesh.grid();
  std::string text = "Grid\n";
  text += report_row("box", fmt::format("[{}, {}] x [{}, {}]", lower.x, upper.x, lower.y, upper.y));
  text += report_row("cells", fmt::format("{} x {}, each {:.6g} x {:.6g}", cells[0], cells[1],
                                          mesh.spacing().x, mesh.spacing().y));
  if (periodic[0] || periodic[1]) {
    text += report_row("periodic", !periodic[1] ? "in x" : periodic[0] ? "in x and y" : "in y");
  }
  return text;
}

std::string counts_section(const MeshFindings& findings) {
  const MeshSummary& summary = findings.summary;
  std::string text = "\nMesh\n";
  text += report_row("cells", fmt::format("{}: {} whole, {} cut", summary.cells,
                                          summary.cells - summary.cut_cells, summary.cut_cells));
  text += report_row("split grid cells", fmt::format("{}", summary.split_grid_cells));
  text += report_row("faces",
                     fmt::format("{}: {} inner, {} on the boundary", summary.faces,
                                 summary.faces - summary.boundary_faces, summary.boundary_faces));
  text += report_row("area", fmt::format("{:.15g}", summary.area));
  text += report_row("wall length", fmt::format("{:.15g}", summary.wall_length));
  text += report_row("components", fmt::format("{}", summary.components.size()));
  text += report_row("smallest fraction", fmt::format("{:.3g}", summary.min_fraction));
  text += report_row("unstabilized time step",
                     summary.time_step_ratio < 1
                         ? fmt::format("about {:.4g} times smaller than for whole cells",
                                       1 / summary.time_step_ratio)
                         : "the same as for whole cells");
  if (findings.checked) {
    text += report_row("check", "passed");
  }
  return text + report_row("time", fmt::format("{:.3f} s", findings.seconds));
}

std::string boundaries_section(const MeshSummary& summary) {
  std::string text = summary.boundaries.empty() ? "" : "\nBoundary lengths\n";
  for (const auto& [name, length] : summary.boundaries) {
    text += report_row(name, fmt::format("{:.15g}", length));
  }
  return text;
}

std::string components_section(const Mesh& mesh, const std::vector<Component>& components) {
  if (components.size() < 2) {
    return {};
  }
  std::string text = "\nLargest components\n";
  for (const auto& [first, cells, area] : components | std::views::take(listed_components)) {
    text += report_row(fmt::format("area {:.6g}", area),
                       fmt::format("{} cell{}, the first at {}", cells, cells == 1 ? "" : "s",
                                   place_text(mesh, mesh.centroid(first))));
  }
  if (components.size() > listed_components) {
    text += fmt::format("  and {} more\n", components.size() - listed_components);
  }
  return text;
}

std::string region_text(const Mesh& mesh, RegionId region) {
  std::vector<std::string_view> names;
  for (const std::size_t shape : mesh.shapes_of(region)) {
    names.emplace_back(mesh.shape_names()[shape]);
  }
  return names.empty() ? "in no interface" : fmt::format("in {}", fmt::join(names, " + "));
}

std::string regions_section(const Mesh& mesh) {
  if (mesh.region_count() < 2) {
    return {};
  }
  const std::vector<RegionSize> sizes = region_sizes(mesh);
  std::string text = "\nRegions\n";
  for (const RegionId region : mesh.regions() | std::views::take(listed_regions)) {
    const auto [cells, area] = sizes[region.value()];
    text += report_row(fmt::format("{} {}", region.value(), region_text(mesh, region)),
                       fmt::format("{} cell{}, area {:.15g}", cells, cells == 1 ? "" : "s", area));
  }
  if (sizes.size() > listed_regions) {
    text += fmt::format("  and {} more, which --json lists\n", sizes.size() - listed_regions);
  }
  return text;
}

std::string fractions_section(const Mesh& mesh, const MeshSummary& summary) {
  if (summary.cut_cells == 0) {
    return {};
  }
  std::string text = "\nVolume fractions of cut cells\n";
  const std::size_t fullest = std::ranges::max(summary.histogram, {}, &FractionBin::cells).cells;
  for (const auto& [lower, upper, cells] : summary.histogram) {
    const double bar =
        std::ceil(longest_bar * static_cast<double>(cells) / static_cast<double>(fullest));
    text += report_row(fmt::format("{:g} to {:g}", lower, upper),
                       fmt::format("{:>{}}{}{}", cells, std::to_string(fullest).size(),
                                   cells > 0 ? " " : "",
                                   std::string(static_cast<std::size_t>(bar), '#')));
  }
  text += "\nSmallest cells\n";
  for (const CellId cell : summary.smallest_cells) {
    const Point centroid = mesh.centroid(cell);
    text += report_row(fmt::format("fraction {:.3g}", mesh.fraction(cell)),
                       fmt::format("cell {} at {},{}", cell.value(), centroid.x, centroid.y));
  }
  return text;
}

std::string cell_section(const Mesh& mesh, CellId cell) {
  const auto [i, j] = mesh.grid_index(cell);
  const Point centroid = mesh.centroid(cell);
  std::string text = fmt::format("\nCell {}, in column {} and row {}\n", cell.value(), i, j);
  text += report_row("area", fmt::format("{}", mesh.area(cell)));
  text += report_row("fraction", fmt::format("{}", mesh.fraction(cell)));
  text += report_row("centroid", fmt::format("({}, {})", centroid.x, centroid.y));
  text += report_row("holes", fmt::format("{}", mesh.polygon(cell).holes.size()));
  if (const RegionId region = mesh.region(cell); mesh.region_count() > 1) {
    text += report_row("region", fmt::format("{}, {}", region.value(), region_text(mesh, region)));
  }
  constexpr std::string_view columns = "  {:<28} {:<28} {:<12.6} {:<22} {}\n";
  text += fmt::format(columns, "face from", "to", "length", "outward normal", "neighbour");
  for (const Face& face : mesh.faces(cell)) {
    text +=
        fmt::format(columns, place_text(mesh, face.from.rounded), place_text(mesh, face.to.rounded),
                    face.length, fmt::format("({:.4g}, {:.4g})", face.normal().x, face.normal().y),
                    face.outer ? fmt::format("cell {}, fraction {:.3g}", face.outer->value(),
                                             mesh.fraction(*face.outer))
                               : "boundary " + mesh.name(*face.boundary));
  }
  return text;
}

} // namespace

std::string text_report(const MeshFindings& findings) {
  const Mesh& mesh = findings.mesh;
  std::string text;
  for (const GeometrySource& source : findings.sources) {
    text += source_section(source);
  }
  text += grid_section(mesh) + counts_section(findings) + boundaries_section(findings.summary) +
          components_section(mesh, findings.summary.components) + regions_section(mesh) +
          fractions_section(mesh, findings.summary);
  for (const CellId cell : findings.asked_cells) {
    text += cell_section(mesh, cell);
  }
  return text;
}

} // namespace kerf
