#include <kerf/mesh/picture.hpp>

#include "cell_walk.hpp"
#include "silhouette.hpp"

#include <set>

namespace kerf {
namespace {

constexpr Rgb whole_cell_color{0xFFFFFF};
constexpr Rgb cut_cell_color{0xC5DDF4};
constexpr Rgb small_cell_color{0xF2711C};
constexpr Rgb smallest_cell_color{0xC81E4B};
constexpr Rgb removed_color{0xD3D6DB};
constexpr Rgb grid_line_color{0xA9B7C6};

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
      fill_cells(canvas, cut_, cut_cell_color);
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
    canvas.stroke(grid_line_color, line_stride_ > 1 ? 0.4 : std::clamp(pitch / 16, 0.4, 1.0));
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
