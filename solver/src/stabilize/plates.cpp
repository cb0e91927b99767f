#include "stabilize/plates.hpp"

#include "space/cell_set.hpp"

#include <algorithm>

namespace kerf {
namespace {

// Lengths are in cells.
constexpr double thickest_plate =
    4; // above, the upwind flux damps bending no more than other waves
constexpr double section_spacing = 0.3;
constexpr double shortest_plate = 2;
/// The ratio of shear moduli from which a material bends as if the other were not there.
constexpr double far_softer = 4;

/// The size of 1/H on the components that are not tied.
double modulus(const Medium& medium) {
  Matrix rows = medium.variables.to_working;
  rows(medium.potentials, Eigen::all).setZero();
  return 1 / rows.squaredNorm();
}

class SectionFinder {
public:
  SectionFinder(const Mesh& mesh, const Media& media)
      : mesh_(mesh), media_(media), cell_size_(std::max(mesh.spacing().x, mesh.spacing().y)) {}

  /// The sections that start in a cell.
  void search(CellId cell, std::vector<PlateSection>& sections) const {
    double passed = HUGE_VAL; // since the last section
    Vector last_normal;
    std::optional<std::size_t> last;
    for (const Face& face : mesh_.faces(cell)) {
      if (!is_surface(face, cell)) {
        continue;
      }
      if (passed > section_spacing * mesh_.grid().h() || dot(face.normal(), last_normal) < 0.95) {
        passed = 0;
        last_normal = face.normal();
        last.reset();
        if (auto section = across(face)) {
          last = sections.size();
          sections.push_back(std::move(*section));
        }
      }
      passed += face.length;
      if (last) {
        sections[*last].width += face.length;
      }
    }
  }

private:
  /// Whether the material of `solid` is free to move at a face.
  [[nodiscard]] bool is_surface(const Face& face, CellId solid) const {
    if (face.outer) {
      return media_.zone(*face.outer) != media_.zone(face.inner) &&
             far_softer * modulus(*media_.of(*face.outer)) < modulus(*media_.of(solid));
    }
    const auto& wall = media_.boundaries(face.inner)[*face.boundary].reflection;
    const Eigen::Index tied = media_[media_.zone(solid)].potentials.front();
    return wall && (*wall)(tied, tied) > 0;
  }

  struct Exit {
    Face face;
    double distance = 0;
  };

  /// Where a ray from a point of a cell leaves it.
  [[nodiscard]] std::optional<Exit> exit(CellId cell, Point start, Vector way) const {
    const double slack = 1e-9 * mesh_.grid().h();
    std::optional<Exit> first;
    for (const Face& face : mesh_.faces(cell)) {
      const Vector normal = face.normal();
      if (const double approach = dot(way, normal); approach > 1e-9) {
        const Vector offset = face.from.rounded - start;
        const double distance = dot(offset, normal) / approach;
        const double along = cross(normal, distance * way - offset);
        if (distance > -slack && along > -slack && along < face.length + slack &&
            (!first || distance < first->distance)) {
          first = {face, std::max(distance, 0.0)};
        }
      }
    }
    return first;
  }

  [[nodiscard]] std::optional<PlateSection> across(const Face& surface) const {
    constexpr std::size_t most_cells = 64; // a ray through a vertex could go round it for ever
    constexpr double parallel = 0.98;
    const Vector way = -1 * surface.normal();
    PlateSection section;
    double thickness = 0;
    Point point = surface.midpoint();
    for (CellId cell = surface.inner; section.path.size() < most_cells;) {
      const std::optional<Exit> next = exit(cell, point, way);
      if (!next || thickness + next->distance > thickest_plate * cell_size_) {
        break;
      }
      thickness += next->distance;
      section.path.push_back({cell, point + next->distance / 2 * way});
      if (is_surface(next->face, surface.inner)) {
        if (!surface.outer && !next->face.outer && dot(next->face.normal(), way) > parallel) {
          const Column speeds = media_.of(surface.inner)->constants()->waves(way).values.cwiseAbs();
          const double shear = speeds.minCoeff();
          section.plate = {
              thickness, 2 * shear * std::sqrt(1 - std::pow(shear / speeds.maxCoeff(), 2)), shear};
        }
        return section;
      }
      if (!next->face.outer) {
        break;
      }
      point = point + next->distance * way + (mesh_.twin(next->face).to - next->face.from);
      cell = *next->face.outer;
    }
    return std::nullopt;
  }

  const Mesh& mesh_;
  const Media& media_;
  double cell_size_;
};

} // namespace

std::vector<PlateSection> plate_sections(const Mesh& mesh, const Media& media) {
  std::vector<PlateSection> sections;
  if (std::ranges::all_of(media.zones(),
                          [&](ZoneId zone) { return media[zone].potentials.size() == 2; })) {
    const SectionFinder finder(mesh, media);
    const CellRange all{CellId(0), CellId(mesh.cell_count())};
    for (const CellId cell : inside_zones(mesh, media, all).rest_of(all)) {
      finder.search(cell, sections);
    }
  }
  return sections;
}

std::optional<Plate> slowest_plate(const Mesh& mesh, std::span<const PlateSection> sections) {
  std::multimap<double, const PlateSection*> by_stiffness;
  for (const PlateSection& section : sections) {
    if (section.plate) {
      by_stiffness.emplace(section.plate->thickness * section.plate->plate_speed, &section);
    }
  }
  double surface = 0;
  for (const auto& [stiffness, section] : by_stiffness) {
    surface += section->width;
    if (surface / 2 >= shortest_plate * mesh.grid().h()) {
      return section->plate;
    }
  }
  return std::nullopt;
}

} // namespace kerf
