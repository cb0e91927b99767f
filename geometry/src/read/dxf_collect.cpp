#include "dxf_collect.hpp"

#include "../curves/clip.hpp"
#include "../curves/planar.hpp"
#include "dxf_clips.hpp"
#include "dxf_curves.hpp"
#include "dxf_hatch.hpp"

#include <fmt/format.h>

#include <set>

namespace kerf {
namespace {

constexpr std::size_t max_block_nesting = 32;
constexpr std::size_t max_dxf_curves = 2'000'000;

using DxfRecords = std::span<const DxfRecord>;

bool is_annotation(const DxfRecord& entity) {
  return is_one_of(entity.type,
                   {"TEXT", "MTEXT", "ATTRIB", "ATTDEF", "SEQEND", "POINT", "DIMENSION",
                    "ARC_DIMENSION", "LEADER", "MLEADER", "MULTILEADER", "TOLERANCE", "VIEWPORT"});
}

bool is_curve_or_hatch(const DxfRecord& entity) {
  return is_one_of(entity.type, {"LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE",
                                 "SPLINE", "HATCH"});
}

/// What paths add to the limit on curves.
double paths_cost(std::span<const DrawnPath> paths) {
  double cost = 0;
  for (const DrawnPath& path : paths) {
    for (const PlaneCurve& curve : path.curves) {
      const auto* bezier = std::get_if<BezierCurve>(&curve);
      cost += bezier != nullptr ? static_cast<double>(bezier->controls.size()) : 1;
    }
  }
  return cost;
}

class DxfCollector {
public:
  DxfCollector(const DxfSections& sections, DxfSpace space, LayerChoice& layers,
               SkippedKinds& skipped, const WarningSink& warn)
      : space_(space), layers_(layers), skipped_(skipped), warn_(warn), clips_(sections.objects) {
    for (const DxfRecord& layer : sections.layers) {
      if ((layer.integer(70, 0) & 1) != 0) {
        frozen_layers_.insert(layer.name(2));
      } else if (layer.integer(62, 0) < 0) {
        off_layers_.insert(layer.name(2));
      }
    }
    const auto is_block = [](const DxfRecord& record) { return record.type == "BLOCK"; };
    const DxfRecords records = sections.blocks;
    for (auto head = std::ranges::find_if(records, is_block); head != records.end();) {
      const auto next = std::find_if(head + 1, records.end(), is_block);
      blocks_[head->name(2)] = {&*head, {head + 1, next}};
      head = next;
    }
  }

  /// In a block, layer 0 stands for `inherited`, the layer of the INSERT.
  DxfContent collect(DxfRecords records, const std::string& inherited) {
    DxfContent content;
    for (auto at = records.begin(); at != records.end();) {
      const DxfRecord& entity = *at++;
      const auto vertices = at;
      while (entity.type == "POLYLINE" && at != records.end() && at->type == "VERTEX") {
        ++at;
      }
      const std::string own = entity.text(8);
      const std::string layer = own.empty() || own == "0" ? inherited : own;
      if (entity.type == "ENDBLK" || is_annotation(entity) || !shows(entity, layer)) {
        continue;
      }
      try {
        entity.type == "INSERT" ? insert(entity, layer, content)
                                : draw(entity, {vertices, at}, layer, content);
      } catch (const InputError&) {
        if (is_wanted(layer) || spent_ > max_dxf_curves ||
            (entity.type == "INSERT" && holds_wanted_layer(entity))) {
          throw;
        }
      }
    }
    return content;
  }

private:
  struct Block {
    const DxfRecord* head = nullptr;
    DxfRecords entities;
    std::map<std::string, DxfContent> on_layer{}; ///< Read when it is first inserted there.
  };

  [[nodiscard]] bool is_wanted(const std::string& layer) const {
    return !layers_.is_made() || layers_.names(layer);
  }

  /// A fault in a block that nothing wanted can be in is no reason to refuse the drawing.
  [[nodiscard]] bool holds_wanted_layer(const DxfRecord& insert) const {
    const auto found = blocks_.find(insert.name(2));
    return found != blocks_.end() &&
           std::ranges::any_of(found->second.entities, [&](const DxfRecord& entity) {
             return entity.type == "INSERT" || layers_.names(entity.text(8));
           });
  }

  void skip(const DxfRecord& entity, const std::string& layer, const std::string& kind) {
    if (is_wanted(layer)) {
      skipped_.add(kind, fmt::format("line {}", entity.line));
    }
  }

  bool shows(const DxfRecord& entity, const std::string& layer) {
    if (open_blocks_.empty() && (entity.integer(67, 0) != 0) != (space_ == DxfSpace::paper)) {
      if (space_ == DxfSpace::model) {
        skip(entity, layer, "entities in paper space");
      }
      return false;
    }
    if (entity.integer(60, 0) != 0) {
      skip(entity, layer, "invisible entities");
      return false;
    }
    // An insert on a layer that is merely off still shows its parts on other layers.
    const std::string name = folded_name(layer);
    const bool hidden =
        !layers_.names(layer) &&
        (frozen_layers_.contains(name) || (off_layers_.contains(name) && entity.type != "INSERT"));
    if (is_curve_or_hatch(entity) || (hidden && entity.type == "INSERT")) {
      layers_.add(layer, false);
    }
    if (hidden) {
      skip(entity, layer, "entities on the hidden layer " + excerpt(layer));
    }
    return !hidden;
  }

  void spend(double curves, const DxfRecord& entity) {
    spent_ += curves;
    if (spent_ > max_dxf_curves) {
      throw entity.error(fmt::format("takes the drawing over {} curves", max_dxf_curves));
    }
  }

  static void check_reach(std::span<const DrawnPath> paths, const DxfRecord& entity) {
    for (const DrawnPath& path : paths) {
      if (!std::ranges::all_of(path.curves, [](const PlaneCurve& curve) {
            return is_within_reach(curve, max_coordinate);
          })) {
        throw entity.error(fmt::format("reaches beyond {}", max_coordinate));
      }
    }
  }

  void draw(const DxfRecord& entity, DxfRecords vertices, const std::string& layer,
            DxfContent& content) {
    const WarningSink quiet = [](const std::string& /*of no concern*/) {};
    if (entity.type == "HATCH") {
      std::vector<DrawnPath> edges;
      try {
        for (CurvePath& edge : hatch_edges(entity, quiet)) {
          edges.push_back({std::move(edge), entity.line, layer});
        }
        check_reach(edges, entity);
      } catch (const InputError&) {
        edges.clear(); // most hatches only decorate an outline
      }
      spend(paths_cost(edges), entity);
      if (edges.empty()) {
        skip(entity, layer, "\"HATCH\" entities with no outline that can be read");
      } else {
        content.hatches.push_back(std::move(edges));
      }
    } else if (auto curves = entity_curves(entity, vertices, is_wanted(layer) ? warn_ : quiet);
               !curves) {
      skip(entity, layer,
           entity.type == "POLYLINE" ? "3D meshes" : excerpt(entity.type) + " entities");
    } else if (!curves->empty()) {
      DrawnPath path{std::move(*curves), entity.line, layer};
      spend(paths_cost({&path, 1}), entity);
      check_reach({&path, 1}, entity);
      content.paths.push_back(std::move(path));
    }
  }

  const Block& block_of(const DxfRecord& entity, const std::string& layer) {
    const std::string name = entity.name(2);
    const auto found = blocks_.find(name);
    if (found == blocks_.end()) {
      throw entity.error(fmt::format("names the block {}, which is not defined", excerpt(name)));
    }
    Block& block = found->second;
    if ((block.head->integer(70, 0) & 4) != 0) {
      skip(entity, layer, "references to other files");
    }
    if (!block.on_layer.contains(layer)) {
      if (open_blocks_.contains(name)) {
        throw entity.error(fmt::format("puts the block {} inside itself", excerpt(name)));
      }
      if (open_blocks_.size() == max_block_nesting) {
        throw entity.error(fmt::format("is nested more than {} deep", max_block_nesting));
      }
      spend(0.1 * static_cast<double>(block.entities.size()), entity);
      open_blocks_.insert(name);
      try {
        block.on_layer[layer] = collect(block.entities, layer);
      } catch (const InputError&) {
        open_blocks_.erase(name);
        throw;
      }
      open_blocks_.erase(name);
    }
    return block;
  }

  /// From the block to its copy in a column and a row.
  static AffineMap insert_map(const DxfRecord& entity, const Block& block, std::div_t place) {
    const Vector scale{entity.number(41, 1), entity.number(42, 1)};
    if (scale.x == 0 || scale.y == 0) {
      throw entity.error("has a scale of zero");
    }
    const double flip = is_mirrored(entity) ? -1 : 1;
    const Vector turn = unit_at_degrees(entity.number(50, 0));
    const AffineMap turned{{flip * turn.x, turn.y},
                           {-flip * turn.y, turn.x},
                           {flip * entity.number(10, 0), entity.number(20, 0)}};
    const Point offset{place.rem * entity.number(44, 0), place.quot * entity.number(45, 0)};
    const Vector base{scale.x * block.head->number(10, 0), scale.y * block.head->number(20, 0)};
    return {scale.x * turned.x_axis, scale.y * turned.y_axis, turned(offset - base)};
  }

  void insert(const DxfRecord& entity, const std::string& layer, DxfContent& content) {
    const Block& block = block_of(entity, layer);
    const int columns = std::max(1, entity.integer(70, 1));
    const int rows = std::max(1, entity.integer(71, 1));
    const std::optional<Ring> window = clips_.window_of(entity);
    const auto place_copies = [&](const std::vector<DrawnPath>& all, const auto& keep) {
      spend(paths_cost(all) * columns * rows, entity);
      const std::vector<DrawnPath> paths = window ? clip_paths(all, *window) : all;
      for (int copy = 0; !paths.empty() && copy < columns * rows; ++copy) {
        const AffineMap map = insert_map(entity, block, std::div(copy, columns));
        std::vector<DrawnPath> placed = paths;
        for (DrawnPath& path : placed) {
          path.line = entity.line;
          for (PlaneCurve& curve : path.curves) {
            curve = mapped_curve(curve, map);
          }
        }
        check_reach(placed, entity);
        keep(std::move(placed));
      }
    };
    const DxfContent& inner = block.on_layer.at(layer);
    place_copies(inner.paths, [&](std::vector<DrawnPath> placed) {
      std::ranges::move(placed, std::back_inserter(content.paths));
    });
    for (const std::vector<DrawnPath>& hatch : inner.hatches) {
      place_copies(hatch, [&](std::vector<DrawnPath> placed) {
        content.hatches.push_back(std::move(placed));
      });
    }
  }

  DxfSpace space_;
  LayerChoice& layers_;
  SkippedKinds& skipped_;
  const WarningSink& warn_;
  DxfClips clips_;
  std::set<std::string> off_layers_;
  std::set<std::string> frozen_layers_;
  std::map<std::string, Block> blocks_;
  std::set<std::string> open_blocks_;
  double spent_ = 0;
};

} // namespace

DxfContent collect_dxf(const DxfSections& sections, DxfSpace space, LayerChoice& layers,
                       SkippedKinds& skipped, const WarningSink& warn) {
  return DxfCollector(sections, space, layers, skipped, warn).collect(sections.entities, "0");
}

} // namespace kerf
