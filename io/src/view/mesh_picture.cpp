#include <kerf/mesh/picture.hpp>

#include "cell_walk.hpp"
#include "silhouette.hpp"

#include <map>
#include <set>

namespace kerf {
namespace {

constexpr Rgb whole_cell_color{0xFFFFFF};
constexpr Rgb cut_cell_color{0xC5DDF4};
constexpr Rgb small_cell_color{0xF2711C};
constexpr Rgb smallest_cell_color{0xC81E4B};
constexpr Rgb removed_color{0xD3D6DB};
constexpr Rgb grid_line_color{0xA9B7C6};

/// For the whole cells of a region, and for its cut cells.
struct RegionTint {
  Rgb whole;
  Rgb cut;
};

/// None is like the colours above. With more regions they repeat.
constexpr auto region_tints = std::to_array<RegionTint>({{Rgb{0xFBEFB4}, Rgb{0xEBD470}},
                                                         {Rgb{0xCDEBC5}, Rgb{0x9BD18F}},
                                                         {Rgb{0xE2D4F3}, Rgb{0xC0A6E3}},
                                                         {Rgb{0xFAD5E0}, Rgb{0xEEA6BE}},
                                                         {Rgb{0xBDEBE6}, Rgb{0x7FD1C8}},
                                                         {Rgb{0xE6D5C0}, Rgb{0xCBAF8C}},
                                                         {Rgb{0xDCE58F}, Rgb{0xB9C653}},
                                                         {Rgb{0xC3C8F5}, Rgb{0x979FE6}}});

/// A place in `region_tints`. What is outside all interfaces has none, nor has an only region.
std::optional<std::size_t> tint_of(const Mesh& mesh, RegionId region) {
  if (mesh.region_count() == 1 || mesh.shapes_of(region).empty()) {
    return std::nullopt;
  }
  const std::size_t untinted = mesh.shapes_of(RegionId(0)).empty() ? 1 : 0;
  return (region.value() - untinted) % region_tints.size();
}

std::string region_label(const Mesh& mesh, RegionId region) {
  constexpr std::size_t most_names = 3;
  const auto shapes = mesh.shapes_of(region);
  std::string label = shapes.size() > most_names ? "… + " : "";
  for (const std::size_t shape : shapes.last(std::min(shapes.size(), most_names))) {
    label += mesh.shape_names()[shape] + (shape == shapes.back() ? "" : " + ");
  }
  return label;
}

enum class LegendSign : std::uint8_t { swatch, line, ring };

struct LegendEntry {
  LegendSign sign;
  Rgb color;
  std::string text;
  Vector offset{};
};

constexpr double legend_row_height = 24;

/// Sets the entries in rows no wider than `width`, and returns their height.
double arrange_legend(std::vector<LegendEntry>& legend, double width) {
  Vector next;
  for (LegendEntry& entry : legend) {
    const double length = 24 + text_width(entry.text);
    if (next.x > 0 && next.x + length > width) {
      next = {0, next.y + legend_row_height};
    }
    entry.offset = next;
    next.x += std::ceil(length) + 26;
  }
  return next.y + legend_row_height;
}

void draw_legend(Canvas& canvas, Point start, std::span<const LegendEntry> legend) {
  for (const LegendEntry& entry : legend) {
    const Point at = start + entry.offset;
    const Box swatch{at + Vector{0.5, -7.5}, at + Vector{15.5, 7.5}};
    if (entry.sign == LegendSign::swatch) {
      canvas.rectangle(swatch);
      canvas.fill(entry.color);
      canvas.rectangle(swatch);
      canvas.stroke(grid_line_color, 1);
    } else {
      entry.sign == LegendSign::line ? canvas.line(at, at + Vector{16, 0})
                                     : canvas.disc(at + Vector{8, 0}, 7);
      canvas.stroke(entry.color, 2);
    }
    canvas.text(at + Vector{24, 0}, entry.text);
  }
}

std::string grouped_digits(std::size_t count) {
  return count < 1000 ? std::to_string(count)
                      : fmt::format("{},{:03}", grouped_digits(count / 1000), count % 1000);
}

class MeshPainter {
public:
  MeshPainter(const Mesh& mesh, const MeshPicture& picture, const Box& shown)
      : mesh_(mesh), picture_(picture), silhouette_(mesh),
        view_(shown, pixels_for_box(shown, picture.pixels), picture.title.empty() ? 44 : 72),
        cell_pixels_{view_.scale().x * mesh.spacing().x, view_.scale().y * mesh.spacing().y} {
    if (std::min(cell_pixels_.x, cell_pixels_.y) < 4) {
      while (line_stride_ * std::min(cell_pixels_.x, cell_pixels_.y) < 24 &&
             line_stride_ < 1 << 29) {
        line_stride_ *= 2;
      }
    }
    for (const CellId cell : mesh.pieces()) {
      if (const double fraction = mesh.fraction(cell); fraction < 1) {
        (fraction < picture.small_fraction ? small_ : cut_).push_back(cell);
      }
    }
    for (const CellId cell : small_) {
      if (view_.shows(mesh.centroid(cell)) &&
          (!smallest_ || mesh.fraction(cell) < mesh.fraction(*smallest_))) {
        smallest_ = cell;
      }
    }
  }

  void write(const std::filesystem::path& file) const {
    const Box& area = view_.area();
    const double width = std::max(area.upper.x - area.lower.x, 460.0);
    std::vector<LegendEntry> legend = legend_entries();
    const double legend_height = arrange_legend(legend, width);
    Canvas canvas(
        file, {area.lower.x + width + view_.overhang() + 16, area.upper.y + 50 + legend_height});
    const auto draw_cells = [&] {
      canvas.rectangle(area);
      canvas.fill(whole_cell_color);
      tint_regions(canvas);
      fill_cut_cells(canvas);
      fill_cells(canvas, small_, small_cell_color);
      draw_grid(canvas);
    };
    silhouette_.draw(canvas, view_, removed_color, draw_cells, [&] { mark_small_cells(canvas); });
    view_.draw_border(canvas);
    if (smallest_) {
      canvas.disc(view_.to_canvas(mesh_.centroid(*smallest_)), 9);
      canvas.stroke(smallest_cell_color, 2);
    }
    draw_title(canvas, {area.lower.x, 26}, width, picture_.title);
    canvas.text(area.lower - Vector{0, 19},
                fmt::format("{} cells from a grid of {} × {}", grouped_digits(mesh_.cell_count()),
                            mesh_.grid().cells[0], mesh_.grid().cells[1]),
                {.color = faint_ink_color});
    draw_legend(canvas, {area.lower.x, area.upper.y + 52}, legend);
    canvas.save();
  }

private:
  [[nodiscard]] std::vector<LegendEntry> legend_entries() const {
    const auto counted = [](const std::string& text, std::size_t count) {
      return fmt::format("{} ({})", text, grouped_digits(count));
    };
    const std::size_t whole = mesh_.cell_count() - cut_.size() - small_.size();
    std::vector<LegendEntry> legend{
        {LegendSign::swatch, whole_cell_color, counted("whole", whole)},
        {LegendSign::swatch, cut_cell_color, counted("other cut", cut_.size())},
        {LegendSign::swatch, small_cell_color,
         counted(fmt::format("small, under {:g} of a cell", picture_.small_fraction),
                 small_.size())}};
    if (silhouette_.has_walls()) {
      legend.push_back({LegendSign::swatch, removed_color, "solid"});
    }
    if (silhouette_.has_interfaces()) {
      legend.push_back({LegendSign::line, Silhouette::interface_color, "interface"});
    }
    add_regions_to(legend);
    if (line_stride_ > 1) {
      legend.push_back(
          {LegendSign::line, grid_line_color, fmt::format("one grid line in {}", line_stride_)});
    }
    if (smallest_) {
      legend.push_back(
          {LegendSign::ring, smallest_cell_color,
           with_minus_signs(fmt::format("smallest shown: {:.2g}", mesh_.fraction(*smallest_)))});
    }
    return legend;
  }

  void add_regions_to(std::vector<LegendEntry>& legend) const {
    std::size_t tinted = 0;
    for (const RegionId region : mesh_.regions()) {
      if (const auto tint = tint_of(mesh_, region); tint && ++tinted <= region_tints.size()) {
        legend.push_back(
            {LegendSign::swatch, region_tints[*tint].whole, region_label(mesh_, region)});
      }
    }
    if (tinted > region_tints.size()) {
      legend.back().text += fmt::format(", and {} more in the same tints",
                                        grouped_digits(tinted - region_tints.size()));
    }
  }

  /// Tints whole grid cells: the silhouette hides what is removed, and cut cells are painted later.
  void tint_regions(Canvas& canvas) const {
    if (mesh_.region_count() == 1) {
      return;
    }
    const int rows = mesh_.grid().cells[1];
    // Rows far thinner than a pixel are drawn like the first of them.
    const auto stride = static_cast<int>(std::clamp(0.5 / cell_pixels_.y, 1.0, 1.0 * rows));
    std::array<std::vector<Box>, region_tints.size()> strips;
    for (const RegionId region : mesh_.regions()) {
      const auto tint = tint_of(mesh_, region);
      for (auto [begin, end] : tint ? mesh_.cells_in(region) : std::vector<CellRange>()) {
        while (begin < end) {
          const auto [i, j] = mesh_.grid_index(begin);
          const int next_row = std::min((j / stride + 1) * stride, rows);
          if (j % stride == 0) {
            const CellId last(std::min(end, mesh_.first_in_row(j + 1)).value() - 1);
            strips[*tint].push_back(
                {grid_corner_of(mesh_, i, j),
                 grid_corner_of(mesh_, mesh_.grid_index(last).i + 1, next_row)});
          }
          begin = mesh_.first_in_row(next_row);
        }
      }
    }
    for (std::size_t tint = 0; tint < strips.size(); ++tint) {
      for (const Box& strip : strips[tint]) {
        trace_strip(canvas, strip);
      }
      canvas.fill(region_tints[tint].whole);
    }
  }

  void trace_strip(Canvas& canvas, const Box& strip) const {
    const auto [lower, upper] = view_.shown();
    const Point from{std::max(strip.lower.x, lower.x), std::min(strip.upper.y, upper.y)};
    const Point to{std::min(strip.upper.x, upper.x), std::max(strip.lower.y, lower.y)};
    if (from.x < to.x && from.y > to.y) {
      canvas.rectangle({view_.to_canvas(from), view_.to_canvas(to)});
    }
  }

  void fill_cut_cells(Canvas& canvas) const {
    std::map<Rgb, std::vector<CellId>> by_color;
    for (const CellId cell : cut_) {
      const auto tint = tint_of(mesh_, mesh_.region(cell));
      by_color[tint ? region_tints[*tint].cut : cut_cell_color].push_back(cell);
    }
    for (const auto& [color, cells] : by_color) {
      fill_cells(canvas, cells, color);
    }
  }

  void fill_cells(Canvas& canvas, std::span<const CellId> cells, Rgb color) const {
    if (std::max(cell_pixels_.x, cell_pixels_.y) < 2) {
      return; // the walls would cover them
    }
    for (const CellId cell : cells) {
      if (view_.shows(mesh_.centroid(cell), mesh_.spacing())) {
        const Polygon polygon = mesh_.polygon(cell);
        view_.trace(canvas, polygon.outer);
        for (const Ring& hole : polygon.holes) {
          view_.trace(canvas, hole);
        }
      }
    }
    canvas.fill(color);
  }

  void draw_grid(Canvas& canvas) const {
    const auto [lower, upper] = view_.area();
    for (int i = 0; i <= mesh_.grid().cells[0]; i += line_stride_) {
      if (const double x = view_.to_canvas(grid_corner_of(mesh_, i, 0)).x;
          x >= lower.x && x <= upper.x) {
        canvas.line({x, lower.y}, {x, upper.y});
      }
    }
    for (int j = 0; j <= mesh_.grid().cells[1]; j += line_stride_) {
      if (const double y = view_.to_canvas(grid_corner_of(mesh_, 0, j)).y;
          y >= lower.y && y <= upper.y) {
        canvas.line({lower.x, y}, {upper.x, y});
      }
    }
    const double pitch = std::min(cell_pixels_.x, cell_pixels_.y);
    if (pitch > 8) {
      trace_splits(canvas);
    }
    canvas.stroke(grid_line_color, line_stride_ > 1 ? 0.4 : std::clamp(pitch / 16, 0.4, 1.0));
  }

  /// The faces inside a grid cell that are no interface, as at corners and round small bodies.
  void trace_splits(Canvas& canvas) const {
    for (const CellId cell : mesh_.pieces()) {
      if (!view_.shows(mesh_.centroid(cell), mesh_.spacing())) {
        continue;
      }
      for (const Face& face : mesh_.faces(cell)) {
        if (face.outer > cell && mesh_.grid_index(*face.outer) == mesh_.grid_index(cell) &&
            mesh_.region(*face.outer) == mesh_.region(cell)) {
          canvas.line(view_.to_canvas(face.from.rounded), view_.to_canvas(face.to.rounded));
        }
      }
    }
  }

  /// A dot for each small cell that is too small to see, or one for all that are close together.
  void mark_small_cells(Canvas& canvas) const {
    constexpr double spacing = 6;
    std::set<std::pair<double, double>> marked;
    for (const CellId cell : small_) {
      const Point at = view_.to_canvas(mesh_.centroid(cell));
      if (view_.shows(mesh_.centroid(cell)) &&
          mesh_.fraction(cell) * cell_pixels_.x * cell_pixels_.y < 40 &&
          marked.emplace(std::floor(at.x / spacing), std::floor(at.y / spacing)).second) {
        canvas.disc(at, std::clamp(0.3 * std::min(cell_pixels_.x, cell_pixels_.y), 2.2, 4.0));
      }
    }
    canvas.fill(small_cell_color);
  }

  const Mesh& mesh_;
  const MeshPicture& picture_;
  Silhouette silhouette_;
  Viewport view_;
  Vector cell_pixels_;
  int line_stride_ = 1;
  std::vector<CellId> cut_;
  std::vector<CellId> small_;
  std::optional<CellId> smallest_;
};

} // namespace

void write_mesh_picture(const std::filesystem::path& file, const Mesh& mesh,
                        const MeshPicture& picture) {
  MeshPainter(mesh, picture, picture.zoom.value_or(Box{mesh.grid().lower, mesh.grid().upper}))
      .write(file);
}

} // namespace kerf
