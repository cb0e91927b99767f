#include "drawing.hpp"

#include "chain.hpp"
#include "flatten.hpp"
#include "mended_loops.hpp"
#include "rims.hpp"
#include "rounding.hpp"
#include "vertex_limit.hpp"

#include <kerf/geometry/read.hpp>

#include <memory>

namespace kerf {
namespace {

bool is_straight_path(const DrawnPath& path) {
  return std::ranges::all_of(path.curves, [](const PlaneCurve& curve) {
    return std::holds_alternative<StraightCurve>(curve);
  });
}

/// Far from the origin, ends miss each other by round-off however small the drawing is.
double drawn_size(std::span<const DrawnPath> paths) {
  const Box drawn = paths_bounds(paths);
  return std::max(longer_side(drawn), 1e-8 * box_magnitude(drawn));
}

/// Fine enough to tell close loops apart, and coarser where there are very many.
double nesting_tolerance(std::span<const DrawnPath> loops, double size) {
  for (const double share : {1e-7, 1e-6, 1e-5}) {
    double vertices = 0;
    for (const DrawnPath& loop : loops) {
      vertices += flat_vertex_estimate(loop.curves, share * size) -
                  4 * static_cast<double>(loop.curves.size());
    }
    if (vertices < 50'000) {
      return share * size;
    }
  }
  return 1e-4 * size;
}

double drawn_slack(std::span<const DrawnPath> loops, double size) {
  RoundingGauge gauge;
  for (const DrawnPath& loop : loops) {
    for (const PlaneCurve& curve : loop.curves) {
      gauge.add(std::array{curve_start(curve)});
    }
  }
  return std::max(gauge.slack(), 1e-6 * size);
}

Drawing drawing_of(std::vector<DrawnPath> loops, double whole_size,
                   std::function<Region(std::vector<Ring>)> assemble) {
  Drawing drawing{paths_bounds(loops), {}};
  if (std::ranges::any_of(loops, &DrawnPath::shares_curves)) {
    drawing.size = whole_size;
  }
  drawing.flatten = [assemble = std::move(assemble),
                     curves = std::make_shared<std::vector<DrawnPath>>(std::move(loops))](
                        double tolerance) { return assemble(flatten_paths(*curves, tolerance)); };
  return drawing;
}

} // namespace

std::vector<DrawnPath> closed_loops(std::vector<DrawnPath> paths, const WarningSink& warn) {
  const double size = drawn_size(paths);
  if (!(size > 1e-100)) {
    return {};
  }
  try {
    HeldWarnings held;
    std::vector<DrawnPath> loops = chain_into_loops(paths, size, held.sink());
    held.release(warn);
    return loops;
  } catch (const InputError&) {
    return chain_into_loops(keep_rims_of_regions(paths, size, warn), size, warn);
  }
}

Outline enclosed_outline(std::vector<DrawnPath> loops, double whole_size, const WarningSink& warn) {
  if (loops.empty()) {
    throw InputError("the drawing holds no closed outline");
  }
  const double size = drawn_size(loops);
  const double tolerance = nesting_tolerance(loops, size);
  const bool straight = std::ranges::all_of(loops, is_straight_path);
  const CrossingDepths depths{drawn_slack(loops, size), straight ? 0 : 2 * tolerance};
  MendedLoops mended = mend_loops(
      flatten_paths(loops, tolerance), straight ? 1e-10 * size : depths.noise, depths,
      LoopOverlap::refuse, [&](std::size_t loop, Point /*near*/) { return loops[loop].place(); },
      warn);
  if (straight) {
    return std::move(mended.region);
  }
  return drawing_of(
      std::move(loops), whole_size, [nesting = std::move(mended.nesting)](std::vector<Ring> rings) {
        Region region = assemble_region(std::move(rings), nesting);
        for (Polygon& polygon : region.polygons) {
          polygon.filling = Filling::tolerant; // curves that touch may cross as polygons
        }
        return region;
      });
}

Outline filled_outline(FilledLoops filled, double whole_size) {
  const auto assemble = [filling = filled.filling](std::vector<Ring> rings) {
    Ring first = std::move(rings.front());
    rings.erase(rings.begin());
    return Region{{{std::move(first), std::move(rings), filling}}};
  };
  if (std::ranges::all_of(filled.loops, is_straight_path)) {
    return assemble(flatten_paths(filled.loops, whole_size));
  }
  return drawing_of(std::move(filled.loops), whole_size, assemble);
}

Outline united_outline(std::vector<Outline> parts) {
  if (parts.size() == 1) {
    return std::move(parts.front());
  }
  Drawing all{empty_box, {}};
  bool curved = false;
  for (const Outline& part : parts) {
    grow_box(all.bounds, bounds(part));
    if (const auto* drawing = std::get_if<Drawing>(&part)) {
      curved = true;
      all.size = drawing->size ? drawing->size : all.size;
    }
  }
  all.flatten = [outlines =
                     std::make_shared<std::vector<Outline>>(std::move(parts))](double tolerance) {
    Region united;
    double vertices = 0;
    for (const Outline& part : *outlines) {
      const auto* drawing = std::get_if<Drawing>(&part);
      Region region = drawing != nullptr ? drawing->flatten(tolerance) : std::get<Region>(part);
      for (Polygon& polygon : region.polygons) {
        for_each_ring(polygon,
                      [&](const Ring& ring) { vertices += static_cast<double>(ring.size()); });
        united.polygons.push_back(std::move(polygon));
      }
      check_vertex_estimate(vertices);
    }
    return united;
  };
  return curved ? Outline(all) : Outline(all.flatten(0));
}

} // namespace kerf
