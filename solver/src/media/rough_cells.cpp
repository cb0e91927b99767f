#include "media/rough_cells.hpp"

#include "numerics/sorted.hpp"

#include <algorithm>

namespace kerf {
namespace {

/// Whole cells side by side, or one piece.
struct CellStrip {
  CellId first;
  std::size_t count = 1;
  bool is_whole = true;
};

std::vector<CellStrip> strips_in(const Mesh& mesh, std::span<const CellRange> among,
                                 std::size_t longest) {
  std::vector<CellStrip> strips;
  const auto add = [&](CellRange cells, bool is_whole) {
    for (auto range = std::ranges::upper_bound(among, cells.begin, {}, &CellRange::end);
         range != among.end() && range->begin < cells.end; ++range) {
      const CellId end = std::min(cells.end, range->end);
      for (CellId first = std::max(cells.begin, range->begin); first < end;
           first = first + longest) {
        strips.push_back({first, std::min(longest, CellRange{first, end}.size()), is_whole});
      }
    }
  };
  for (int row = 0; row < mesh.grid().cells[1]; ++row) {
    for (const Run& run : mesh.runs(row)) {
      add({run.first, run.first + (run.end - run.begin)}, true);
    }
  }
  for (const CellId cell : mesh.pieces()) {
    add({cell, cell + 1}, false);
  }
  return strips;
}

/// With their parts, down to the profile's finest features.
void add_facets(const Mesh& mesh, const Profile& profile, const CellStrip& strip,
                std::vector<Facet>& facets) {
  const Vector lower = mesh.centroid(strip.first) - Point{} - 0.5 * mesh.spacing();
  const Vector size{static_cast<double>(strip.count) * mesh.spacing().x, mesh.spacing().y};
  const std::vector<Facet> own = with_parts_to_detail(
      profile, strip.is_whole ? std::vector{Facet::rectangle(lower, lower + size)}
                              : facets_of(mesh, strip.first, {}));
  facets.insert(facets.end(), own.begin(), own.end());
}

bool is_constant_on(const Mesh& mesh, const Profile& profile, const CellStrip& strip) {
  const Point lower = mesh.grid().lower + Vector{mesh.grid_index(strip.first).i * mesh.spacing().x,
                                                 mesh.grid_index(strip.first).j * mesh.spacing().y};
  const Vector size{static_cast<double>(strip.count) * mesh.spacing().x, mesh.spacing().y};
  return profile.spread && (profile.spread({lower, lower + size}).array() == 0).all();
}

/// Sets each strip's column of the sizes and of the doubts.
void survey_strips(const Mesh& mesh, const Profile& profile, std::span<const CellStrip> strips,
                   Eigen::Ref<Matrix> sizes, Eigen::Ref<Matrix> doubts) {
  std::vector<Facet> facets;
  std::vector<Eigen::Index> owners;
  for (Eigen::Index k = 0; k < std::ssize(strips); ++k) {
    if (!is_constant_on(mesh, profile, strips[k])) {
      add_facets(mesh, profile, strips[k], facets);
      owners.resize(facets.size(), k);
    }
  }
  if (const auto survey = Survey::of(profile, {}, facets)) {
    const Matrix size = survey->size();
    for (Eigen::Index facet = 0; const Eigen::Index k : owners) {
      doubts.col(k) =
          doubts.col(k).cwiseMax(survey->rough.col(facet)).cwiseMax(survey->hidden.col(facet));
      sizes.col(k) = sizes.col(k).cwiseMax(size.col(facet++)).cwiseMax(doubts.col(k));
    }
  } else if (strips.size() > 1) {
    for (Eigen::Index k = 0; k < std::ssize(strips); ++k) {
      survey_strips(mesh, profile, strips.subspan(k, 1), sizes.col(k), doubts.col(k));
    }
  } else if (strips.front().count > 1) { // some of its cells may be defined
    doubts.setConstant(HUGE_VAL);
  }
}

} // namespace

std::vector<Facet> facets_of(const Mesh& mesh, CellId cell, const CellAxes& axes) {
  if (mesh.fraction(cell) == 1) {
    const Vector middle = axes.local({mesh.centroid(cell), {}});
    const Vector right = axes.turned_in({mesh.spacing().x / 2, 0});
    const Vector up = axes.turned_in({0, mesh.spacing().y / 2});
    return {{{middle - right - up, middle + right - up, middle - right + up, middle + right + up}}};
  }
  std::vector<Facet> facets;
  for (const auto& [a, b, c] : mesh.triangles(cell)) {
    facets.push_back({{axes.local(a), axes.local(b), axes.local(c), axes.local(c)}});
  }
  return facets;
}

bool is_coarser_than_grid(const Profile& profile, const Mesh& mesh) {
  constexpr double about = 0.75;
  return profile.detail && profile.detail->x > about * mesh.spacing().x &&
         profile.detail->y > about * mesh.spacing().y;
}

std::vector<CellId> with_two_rings(const Mesh& mesh, std::vector<CellId> cells) {
  for (int ring = 0; ring < 2; ++ring) {
    for (const CellId cell : std::vector(cells)) {
      for (const Face& face : mesh.faces(cell)) {
        cells.push_back(face.outer.value_or(cell));
      }
    }
    sort_and_thin(cells);
  }
  return cells;
}

bool has_narrow_feature(const Mesh& mesh, CellId cell, const Profile& profile,
                        const Column& scales) {
  std::vector<Facet> facets;
  add_facets(mesh, profile, {cell, 1, false}, facets);
  const auto own = Survey::of(profile, {}, facets);
  facets.clear();
  for (const CellId other : with_two_rings(mesh, with_two_rings(mesh, {cell}))) {
    std::ranges::copy_if(facets_of(mesh, other, {}), std::back_inserter(facets),
                         [&](const Facet& facet) {
                           return facet.density() > 0.3 * mesh.spacing().x * mesh.spacing().y;
                         });
  }
  const auto around = Survey::of(profile, {}, facets);
  bool is_narrow = !own || !around;
  for (Eigen::Index row = 0; !is_narrow && row < profile.rows; ++row) {
    const double faint = faintest_feature * scales(row);
    const auto is_smooth = around->rough.row(row).array() <= faint;
    const double lowest = own->lowest.row(row).minCoeff();
    const double highest = own->highest.row(row).maxCoeff();
    const double slack = (highest - lowest) / 4;
    const bool is_step = (is_smooth && around->lowest.row(row).array() <= lowest + slack).any() &&
                         (is_smooth && around->highest.row(row).array() >= highest - slack).any();
    const double hidden = own->hidden.row(row).maxCoeff();
    is_narrow =
        own->rough.row(row).maxCoeff() > faint
            ? !is_step
            : hidden > faint &&
                  !(is_smooth && (around->mean.row(row).array() - highest).abs() > hidden / 2)
                       .any();
  }
  return is_narrow;
}

// Long strips are tried first, so that a large grid costs a few samples a cell.
RoughCells::RoughCells(const Mesh& mesh, std::span<const CellRange> among, const Profile& profile,
                       const Threads& threads)
    : scales(Column::Zero(profile.rows)) {
  constexpr std::size_t longest = 64;
  constexpr std::size_t enough_strips = 1 << 16;
  constexpr std::size_t strips_per_call = 32;
  const Box box{mesh.grid().lower, mesh.grid().upper};
  if (is_coarser_than_grid(profile, mesh) ||
      (profile.spread && (profile.spread(box).array() == 0).all())) {
    return;
  }
  std::vector<CellStrip> strips = strips_in(
      mesh, among,
      profile.detail   ? 1
      : profile.spread ? longest
                       : std::clamp<std::size_t>(mesh.cell_count() / enough_strips, 1, longest));
  while (!strips.empty()) {
    Matrix sizes = Matrix::Zero(profile.rows, std::ssize(strips));
    Matrix doubts = sizes;
    threads.for_chunks(strips.size(), strips_per_call, [&](std::size_t begin, std::size_t end) {
      const auto first = static_cast<Eigen::Index>(begin);
      const auto count = static_cast<Eigen::Index>(end - begin);
      survey_strips(mesh, profile, std::span(strips).subspan(begin, end - begin),
                    sizes.middleCols(first, count), doubts.middleCols(first, count));
    });
    scales = scales.cwiseMax(sizes.rowwise().maxCoeff());
    for (Eigen::Index k = 0; const auto [first, count, is_whole] : std::exchange(strips, {})) {
      if ((doubts.col(k++).array() <= faintest_feature * scales.array()).all()) {
        continue;
      }
      if (count == 1) {
        cells.push_back(first);
      } else {
        strips.insert(strips.end(), {{first, count / 2}, {first + count / 2, count - count / 2}});
      }
    }
  }
  std::ranges::sort(cells);
}

} // namespace kerf
