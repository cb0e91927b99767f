#include "../curves/drawing.hpp"
#include "../curves/edge_tree.hpp"
#include "../curves/flatten.hpp"
#include "../curves/parts.hpp"
#include "../curves/weld.hpp"
#include "dxf_collect.hpp"
#include "formats.hpp"

#include <fmt/format.h>

namespace kerf {
namespace {

std::optional<DeclaredUnit> dxf_units(int code) {
  using enum LengthUnit;
  static const std::map<int, DeclaredUnit> units{{1, {inch}},
                                                 {2, {foot}},
                                                 {3, {mile}},
                                                 {4, {millimetre}},
                                                 {5, {centimetre}},
                                                 {6, {metre}},
                                                 {7, {kilometre}},
                                                 {8, {mil, 0.001}},
                                                 {9, {mil}},
                                                 {10, {yard}},
                                                 {11, {angstrom}},
                                                 {12, {nanometre}},
                                                 {13, {micrometre}},
                                                 {14, {decimetre}},
                                                 {15, {metre, 10}},
                                                 {16, {metre, 100}},
                                                 {17, {kilometre, 1e6}},
                                                 {21, {survey_foot}}};
  const auto found = units.find(code);
  return found == units.end() ? std::nullopt : std::optional(found->second);
}

/// The regions of the hatches that reach outside all loops.
std::vector<Outline> unbounded_hatches(const DxfContent& content, std::span<const DrawnPath> loops,
                                       double size, LayerChoice& layers, const WarningSink& warn) {
  if (content.hatches.empty()) {
    return {};
  }
  const double margin = 1e-4 * (loops.empty() ? size : longer_side(paths_bounds(loops)));
  const LoopEdgeTree drawn(flatten_paths(loops, margin / 4));
  const auto is_bounded = [&](const DrawnPath& edge) {
    return std::ranges::all_of(edge.curves, [&](const PlaneCurve& curve) {
      return drawn.covers(curve_start(curve), margin) &&
             drawn.covers(curve_point(curve, 0.5), margin);
    });
  };
  std::vector<Outline> regions;
  SkippedKinds skipped;
  for (const std::vector<DrawnPath>& hatch : content.hatches) {
    if (std::ranges::all_of(hatch, is_bounded)) {
      skipped.add("\"HATCH\" entities within other outlines", hatch.front().place());
      continue;
    }
    try {
      regions.push_back(enclosed_outline(closed_loops(hatch, warn), size, warn));
    } catch (const InputError& error) {
      if (loops.empty()) {
        throw;
      }
      warn(fmt::format("{}: the HATCH is skipped: {}", hatch.front().place(), error.what()));
      continue;
    }
    layers.add(hatch.front().layer, true);
    if (regions.size() == 1 && !loops.empty()) {
      warn(hatch.front().place() +
           ": hatches that reach outside the other outlines are part of the shape");
    }
  }
  skipped.report(warn);
  return regions;
}

} // namespace

Outline read_dxf(std::string_view text, Declarations& declared, const WarningSink& warn) {
  const DxfSections sections = read_dxf_sections(text);
  declared.units = dxf_units(sections.units);
  LayerChoice& layers = declared.layers;
  SkippedKinds skipped;
  DxfContent content = collect_dxf(sections, DxfSpace::model, layers, skipped, warn);
  if (layers.found().empty()) {
    SkippedKinds skipped_on_paper;
    content = collect_dxf(sections, DxfSpace::paper, layers, skipped_on_paper, warn);
    if (!layers.found().empty()) {
      warn("model space holds no curves, so those in paper space are read");
      skipped = skipped_on_paper;
    }
  }
  skipped.report(warn);
  layers.check_names();

  std::vector<std::vector<DrawnPath>*> groups{&content.paths};
  for (std::vector<DrawnPath>& hatch : content.hatches) {
    groups.push_back(&hatch);
  }
  const double size = weld_paths(groups);
  const auto is_unwanted = [&](const DrawnPath& path) {
    return layers.is_made() && !layers.names(path.layer);
  };
  std::erase_if(content.paths, is_unwanted);
  std::erase_if(content.hatches, [&](const auto& hatch) { return is_unwanted(hatch.front()); });
  for (const DrawnPath& path : content.paths) {
    layers.add(path.layer, true);
  }
  warn_of_welds(content.paths, warn);

  std::vector<DrawnPath> loops = closed_loops(std::move(content.paths), warn);
  std::vector<Outline> parts = unbounded_hatches(content, loops, size, layers, warn);
  if (parts.empty() || !loops.empty()) {
    parts.push_back(enclosed_outline(std::move(loops), size, warn));
  }
  return united_outline(std::move(parts));
}

} // namespace kerf
