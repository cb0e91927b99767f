#include "operator/layer_cells.hpp"

#include "media/local_medium.hpp"
#include "operator/face_flux.hpp"
#include "operator/layer_profile.hpp"

#include <algorithm>
#include <numeric>

namespace kerf {
namespace {

constexpr double thinnest_strip = 1e-6;

using Place = std::array<double, 4>;

Place key_of(const PrecisePoint& point) {
  return {point.rounded.x, point.residual.x, point.rounded.y, point.residual.y};
}

/// One absorbing side, with its strips in the order of the coordinate along it.
struct LayerSide {
  struct Strip {
    Face face;
    std::array<PrecisePoint, 2> ends;
    std::size_t first = 0; ///< Its cells follow each other outwards.
  };

  std::vector<Strip> strips;
  LayerProfile profile;
};

class LayerBuilder {
public:
  LayerBuilder(const Discretization& discretization, bool matched, std::vector<LayerCell>& cells)
      : discretization_(discretization), mesh_(discretization.mesh), matched_(matched),
        cells_(cells), spacing_{mesh_.spacing().x, mesh_.spacing().y} {}

  void build() {
    for (const Face& face : faces_on(mesh_, [](BoundaryId /*any*/) { return true; })) {
      note(face);
    }
    for (std::size_t side = 0; side < box_sides; ++side) {
      if (!sides_[side].strips.empty()) {
        add_strips(side);
      }
    }
    for (const std::size_t upright : {0, 1}) {
      for (const std::size_t level : {2, 3}) {
        add_corner(upright, level);
      }
    }
  }

private:
  [[nodiscard]] bool on_box(std::size_t side, const PrecisePoint& point) const {
    const Point corner = side % 2 == 0 ? mesh_.grid().lower : mesh_.grid().upper;
    return side < 2 ? point.rounded.x == corner.x : point.rounded.y == corner.y;
  }

  void note(const Face& face) {
    const std::size_t side = face.boundary->value();
    if (side < box_sides && discretization_.has_layer(*face.boundary)) {
      const auto [low, high] = std::minmax(
          face.from, face.to, [](const auto& a, const auto& b) { return key_of(a) < key_of(b); });
      sides_[side].strips.push_back({face, {low, high}});
    }
    for (const PrecisePoint& end : {face.from, face.to}) {
      for (std::size_t other = 0; other < box_sides; ++other) {
        if (other != side && on_box(other, end)) {
          meeting_[other][key_of(end)] = *face.boundary;
        }
      }
    }
  }

  [[nodiscard]] std::optional<BoundaryId> wall_at(std::size_t side, const PrecisePoint& end) const {
    const auto wall = meeting_[side].find(key_of(end));
    return wall != meeting_[side].end() ? std::optional(wall->second) : std::nullopt;
  }

  /// Whether the last strip of a side meets the first, across a periodic seam.
  [[nodiscard]] bool wraps(std::size_t side) const {
    const std::size_t along = 1 - side / 2;
    return mesh_.grid().periodic[along] && on_box(2 * along, sides_[side].strips.front().ends[0]) &&
           on_box(2 * along + 1, sides_[side].strips.back().ends[1]);
  }

  [[nodiscard]] std::vector<Opening> openings(std::size_t side) const {
    const auto mirrors = [&](const PrecisePoint& end) {
      const auto wall = wall_at(side, end);
      return wall && discretization_.media.conditions()[*wall].reflection;
    };
    const std::vector<LayerSide::Strip>& strips = sides_[side].strips;
    std::vector<Opening> all;
    for (std::size_t k = 0; k < strips.size(); ++k) {
      if (k == 0 || strips[k - 1].ends[1] != strips[k].ends[0]) {
        all.push_back({{}, {mirrors(strips[k].ends[0])}});
      }
      all.back().faces.push_back(strips[k].face);
      if (k + 1 == strips.size() || strips[k].ends[1] != strips[k + 1].ends[0]) {
        all.back().mirrors[1] = mirrors(strips[k].ends[1]);
      }
    }
    if (wraps(side)) { // an opening that fills the side meets itself
      const Opening last = all.back();
      all.resize(std::max<std::size_t>(all.size() - 1, 1));
      all.front().faces.insert(all.front().faces.begin(), last.faces.begin(), last.faces.end());
      all.front().mirrors[0] = last.mirrors[0];
    }
    return all;
  }

  void join(std::size_t one, std::size_t port, std::size_t other) {
    cells_[one].ports[port] = {other};
    cells_[other].ports[port ^ 1] = {one};
  }

  void add_strips(std::size_t side) {
    const std::size_t across = side / 2;
    const std::size_t along = 1 - across;
    auto& [strips, profile] = sides_[side];
    std::ranges::sort(strips, {},
                      [](const LayerSide::Strip& strip) { return key_of(strip.ends[0]); });
    profile = LayerProfile(discretization_, BoundaryId(side), openings(side), matched_);
    const std::vector<LayerProfile::Depth>& depths = profile.depths;
    for (std::size_t place = side < 2 ? 0 : sides_[0].profile.depths.size();
         LayerSide::Strip & strip : strips) {
      strip.first = cells_.size();
      LayerCell cell{strip.face.inner};
      cell.size[along] = std::max(strip.face.length, thinnest_strip * spacing_[along]);
      for (const std::size_t end : {0, 1}) {
        cell.ports[2 * along + end].wall = wall_at(side, strip.ends[end]);
      }
      for (std::size_t k = 0; k < depths.size(); ++k) {
        cell.size[across] = depths[k].width;
        cell.absorption[across] = depths[k].absorption;
        cell.shift[across] = depths[k].shift;
        cell.damping = depths[k].damping;
        cell.seat = {side, place, static_cast<int>(k)};
        cells_.push_back(cell);
        if (k > 0) {
          join(strip.first + k - 1, side, strip.first + k);
        }
      }
      ++place;
      const std::vector<Face> faces = mesh_.faces(cell.source);
      cells_[strip.first].ports[side ^ 1].box_side =
          std::ranges::find_if(faces,
                               [&](const Face& face) {
                                 return face.from == strip.face.from && face.to == strip.face.to;
                               }) -
          faces.begin();
    }
    for (std::size_t low = 0; low < strips.size(); ++low) {
      const LayerSide::Strip& high = strips[(low + 1) % strips.size()];
      const bool meet =
          strips[low].ends[1] == high.ends[0] || (low + 1 == strips.size() && wraps(side));
      for (std::size_t k = 0; meet && k < depths.size(); ++k) {
        join(strips[low].first + k, 2 * along + 1, high.first + k);
      }
    }
  }

  void add_corner(std::size_t upright, std::size_t level) {
    const LayerSide& beside = sides_[upright];
    const LayerSide& under = sides_[level];
    if (beside.strips.empty() || under.strips.empty()) {
      return;
    }
    const LayerSide::Strip& row = level == 2 ? beside.strips.front() : beside.strips.back();
    const LayerSide::Strip& column = upright == 0 ? under.strips.front() : under.strips.back();
    if (row.ends[level % 2] != column.ends[upright]) {
      return;
    }
    const std::size_t first = cells_.size();
    const std::size_t width = beside.profile.depths.size();
    for (std::size_t j = 0; j < under.profile.depths.size(); ++j) {
      for (std::size_t i = 0; i < width; ++i) {
        const std::size_t cell = first + j * width + i;
        const LayerProfile::Depth& x = beside.profile.depths[i];
        const LayerProfile::Depth& y = under.profile.depths[j];
        cells_.push_back({row.face.inner,
                          {x.width, y.width},
                          {x.absorption, y.absorption},
                          {x.shift, y.shift},
                          x.damping + y.damping});
        const std::size_t last = cells_[column.first].seat.along;
        cells_.back().seat = {level, upright == 0 ? last - 1 - i : last + 1 + i,
                              static_cast<int>(j)};
        join(i > 0 ? cell - 1 : column.first + j, upright, cell);
        join(j > 0 ? cell - width : row.first + i, level, cell);
      }
    }
  }

  const Discretization& discretization_;
  const Mesh& mesh_;
  bool matched_;
  std::vector<LayerCell>& cells_;
  std::array<double, 2> spacing_;
  std::array<LayerSide, box_sides> sides_;
  std::array<std::map<Place, BoundaryId>, box_sides>
      meeting_; ///< The boundaries that end on a side.
};

} // namespace

LayerCells::LayerCells(const Discretization& discretization) {
  if (std::ranges::none_of(indices(BoundaryId(0), BoundaryId(box_sides)),
                           [&](BoundaryId side) { return discretization.has_layer(side); })) {
    return;
  }
  matched = can_be_matched(discretization.media);
  LayerBuilder(discretization, matched, cells).build();
  sort_by_anchor(discretization);
}

FaceFlux LayerCells::flux(const Discretization& discretization, std::size_t cell,
                          std::size_t port) const {
  static const LineRule middle = gauss_rule(1);
  const auto& [neighbour, box_side, wall] = cells[cell].ports[port];
  const double sign = port % 2 == 0 ? -1 : 1;
  Face face;
  face.inner = cells[cell].source;
  face.outer = neighbour ? std::optional(cells[*neighbour].source) : std::nullopt;
  face.boundary = wall;
  face.scaled_normal = port < 2 ? Vector{sign, 0} : Vector{0, sign};
  face.length = 1;
  return wall_flux(discretization, face,
                   LocalMedium(discretization.media, face.inner).flux(face, middle));
}

bool LayerCells::is_thin(const Discretization& discretization, std::size_t cell,
                         std::size_t axis) const {
  const Vector spacing = discretization.mesh.spacing();
  return cells[cell].size[axis] < 0.95 * (axis == 0 ? spacing.x : spacing.y);
}

void LayerCells::sort_by_anchor(const Discretization& discretization) {
  anchors.resize(cells.size());
  std::ranges::transform(cells, anchors.begin(), &LayerCell::source);
  for (bool changed = true; std::exchange(changed, false);) {
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      for (std::size_t port = 0; port < box_sides; ++port) {
        const auto other = cells[cell].ports[port].neighbour;
        if (other && is_thin(discretization, cell, port / 2) && anchors[cell] != anchors[*other]) {
          anchors[cell] = anchors[*other] = std::min(anchors[cell], anchors[*other]);
          changed = true;
        }
      }
    }
  }
  std::vector<std::size_t> order(cells.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t cell) { return std::pair(anchors[cell], cell); });
  std::vector<std::size_t> number(cells.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    number[order[k]] = k;
  }
  for (std::size_t old = 0; LayerCell cell : std::vector(cells)) {
    for (LayerCell::Port& port : cell.ports) {
      port.neighbour = port.neighbour ? std::optional(number[*port.neighbour]) : std::nullopt;
    }
    cells[number[old++]] = cell;
  }
  std::ranges::sort(anchors);
}

} // namespace kerf
