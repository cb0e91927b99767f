#include "../curves/drawing.hpp"
#include "../curves/flatten.hpp"
#include "../curves/planar.hpp"
#include "dxf_curves.hpp"
#include "features.hpp"
#include "formats.hpp"
#include "words.hpp"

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

/// What a path adds to the limit on curves.
std::size_t path_cost(const CurvePath& path) {
  std::size_t cost = 0;
  for (const PlaneCurve& curve : path) {
    const auto* bezier = std::get_if<BezierCurve>(&curve);
    cost += bezier != nullptr ? bezier->controls.size() : 1;
  }
  return cost;
}

/// Gathers the paths of model space, with blocks in their places.
class DxfCollector {
public:
  DxfCollector(const DxfSections& sections, const WarningSink& warn) : warn_(warn) {
    for (const DxfRecord& layer : sections.layers) {
      const bool off = layer.integer(62, 0) < 0;
      const bool frozen = (layer.integer(70, 0) & 1) != 0;
      if (off || frozen) {
        hidden_layers_.insert(layer.name(2));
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

  std::vector<DrawnPath> collect(DxfRecords records) {
    std::vector<DrawnPath> paths;
    for (auto at = records.begin(); at != records.end();) {
      const DxfRecord& entity = *at++;
      const auto vertices = at;
      while (entity.type == "POLYLINE" && at != records.end() && at->type == "VERTEX") {
        ++at;
      }
      if (entity.type == "ENDBLK" || is_annotation(entity) || is_hidden(entity)) {
        continue;
      }
      if (entity.type == "INSERT") {
        insert(entity, paths);
      } else if (std::optional<CurvePath> path = entity_curves(entity, {vertices, at}, warn_)) {
        spend(static_cast<double>(path_cost(*path)), entity);
        add(std::move(*path), entity, paths);
      } else {
        skip(entity, entity.type == "POLYLINE" ? "3D meshes" : excerpt(entity.type) + " entities");
      }
    }
    return paths;
  }

  [[nodiscard]] const SkippedKinds& skipped() const { return skipped_; }

private:
  struct Block {
    const DxfRecord* head = nullptr;
    DxfRecords entities;
    std::optional<std::vector<DrawnPath>> paths{}; ///< Read when it is first inserted.
  };

  void skip(const DxfRecord& entity, const std::string& kind) {
    skipped_.add(kind, fmt::format("line {}", entity.line));
  }

  bool is_hidden(const DxfRecord& entity) {
    // In a block, layer 0 stands for the layer of the INSERT.
    const std::string layer = entity.name(8);
    if (entity.integer(67, 0) != 0) {
      skip(entity, "entities in paper space");
    } else if (entity.integer(60, 0) != 0) {
      skip(entity, "invisible entities");
    } else if (hidden_layers_.contains(layer) && (layer != "0" || open_blocks_.empty())) {
      skip(entity, "entities on the hidden layer " + excerpt(layer));
    } else {
      return false;
    }
    return true;
  }

  void spend(double curves, const DxfRecord& entity) {
    spent_ += curves;
    if (spent_ > max_dxf_curves) {
      throw entity.error(fmt::format("takes the drawing over {} curves", max_dxf_curves));
    }
  }

  static void add(CurvePath path, const DxfRecord& entity, std::vector<DrawnPath>& paths) {
    if (path.empty()) {
      return;
    }
    if (!(box_magnitude(path_bounds(path)) <= max_coordinate)) {
      throw entity.error(fmt::format("reaches beyond {}", max_coordinate));
    }
    paths.push_back({std::move(path), entity.line});
  }

  const Block& block_of(const DxfRecord& entity) {
    const std::string name = entity.name(2);
    const auto found = blocks_.find(name);
    if (found == blocks_.end()) {
      throw entity.error(fmt::format("names the block {}, which is not defined", excerpt(name)));
    }
    Block& block = found->second;
    if ((block.head->integer(70, 0) & 4) != 0) {
      skip(entity, "references to other files");
    }
    if (!block.paths) {
      if (!open_blocks_.insert(name).second) {
        throw entity.error(fmt::format("puts the block {} inside itself", excerpt(name)));
      }
      if (open_blocks_.size() > max_block_nesting) {
        throw entity.error(fmt::format("is nested more than {} deep", max_block_nesting));
      }
      block.paths = collect(block.entities);
      open_blocks_.erase(name);
    }
    return block;
  }

  void insert(const DxfRecord& entity, std::vector<DrawnPath>& paths) {
    const Block& block = block_of(entity);
    const int columns = std::max(1, entity.integer(70, 1));
    const int rows = std::max(1, entity.integer(71, 1));
    const Vector scale{entity.number(41, 1), entity.number(42, 1)};
    if (scale.x == 0 || scale.y == 0) {
      throw entity.error("has a scale of zero");
    }
    const double flip = is_mirrored(entity) ? -1 : 1;
    const Vector turn = unit_at_degrees(entity.number(50, 0));
    const AffineMap turned{{flip * turn.x, turn.y},
                           {-flip * turn.y, turn.x},
                           {flip * entity.number(10, 0), entity.number(20, 0)}};
    const Vector pitch{entity.number(44, 0), entity.number(45, 0)};
    const Vector base{scale.x * block.head->number(10, 0), scale.y * block.head->number(20, 0)};
    for (const DrawnPath& path : *block.paths) {
      spend(static_cast<double>(path_cost(path.curves)) * columns * rows, entity);
      for (int copy = 0; copy < columns * rows; ++copy) {
        const std::div_t place = std::div(copy, columns);
        const AffineMap map{scale.x * turned.x_axis, scale.y * turned.y_axis,
                            turned(Point{place.rem * pitch.x, place.quot * pitch.y} - base)};
        CurvePath placed = path.curves;
        for (PlaneCurve& curve : placed) {
          curve = mapped_curve(curve, map);
        }
        add(std::move(placed), entity, paths);
      }
    }
  }

  const WarningSink& warn_;
  std::set<std::string> hidden_layers_;
  std::map<std::string, Block> blocks_;
  std::set<std::string> open_blocks_;
  SkippedKinds skipped_;
  double spent_ = 0;
};

} // namespace

Outline read_dxf(std::string_view text, const WarningSink& warn) {
  const DxfSections sections = read_dxf_sections(text);
  DxfCollector collector(sections, warn);
  std::vector<DrawnPath> paths = collector.collect(sections.entities);
  collector.skipped().report(warn);
  return enclosed_outline(std::move(paths), warn);
}

} // namespace kerf
