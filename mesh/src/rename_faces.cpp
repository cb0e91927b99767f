#include "rename_faces.hpp"

#include <numeric>
#include <set>

namespace kerf {
namespace {

/// The parts that are renamed, and those between them.
std::vector<RenamedPart> all_parts(std::span<const RenamedPart> renamed, BoundaryId own) {
  std::vector<RenamedPart> parts;
  double reached = 0;
  for (const RenamedPart& part : renamed) {
    if (part.begin > reached) {
      parts.push_back({reached, part.begin, own});
    }
    parts.push_back(part);
    reached = part.end;
  }
  if (reached < 1) {
    parts.push_back({reached, 1, own});
  }
  return parts;
}

PrecisePoint point_along(const Face& face, double share) {
  if (share == 0 || share == 1) {
    return share == 0 ? face.from : face.to;
  }
  const Vector step = share * (face.to - face.from);
  const Point rounded = face.from.rounded + step;
  return {rounded, (face.from.rounded - rounded) + step + face.from.residual};
}

class FaceRenamer {
public:
  FaceRenamer(const Mesh& mesh, const RenamedFaces& renamed) : mesh_(mesh), old_(mesh.data()) {
    for (const auto& [at, parts] : renamed) {
      parts_[at] = all_parts(parts, *mesh.faces(at.cell)[at.side].boundary);
    }
  }

  Mesh rename(std::vector<std::string> boundary_names) && {
    data_->grid = old_.grid;
    data_->lattice = old_.lattice;
    data_->boundary_names = std::move(boundary_names);
    data_->regions = old_.regions;
    data_->has_webs = old_.has_webs;
    std::set<CellId> pieces(old_.piece_cells.begin(), old_.piece_cells.end());
    for (const auto& entry : parts_) {
      pieces.insert(entry.first.cell);
    }
    add_runs(pieces);
    data_->cell_rings = data_->ring_faces = {0};
    std::ranges::for_each(pieces, [&](CellId cell) { add_piece(cell); });
    data_->number_cells();
    data_->index_faces();
    return Mesh(std::move(data_));
  }

private:
  void add_runs(const std::set<CellId>& pieces) {
    data_->row_runs = {0};
    for (int row = 0; row < old_.grid.cells[1]; ++row) {
      for (const Run& run : old_.runs_in(row)) {
        int begin = run.begin;
        const auto end_before = [&](int column) {
          if (column > begin) {
            data_->runs.push_back({begin, column, {}});
          }
          begin = column + 1;
        };
        std::for_each(pieces.lower_bound(run.first),
                      pieces.lower_bound(run.first + run_length(run)),
                      [&](CellId cell) { end_before(mesh_.grid_index(cell).i); });
        end_before(run.end);
      }
      data_->row_runs.push_back(data_->runs.size());
    }
  }

  void add_piece(CellId cell) {
    data_->pieces.push_back(
        {mesh_.grid_index(cell), mesh_.area(cell), mesh_.fraction(cell), mesh_.centroid(cell)});
    const std::vector<Face> faces = mesh_.faces(cell);
    const auto slot = old_.place(cell).slot;
    for (std::size_t side = 0; side < faces.size(); ++side) {
      add_face(faces[side], side);
      const bool ends_ring =
          slot ? std::ranges::binary_search(old_.ring_faces,
                                            old_.ring_faces[old_.cell_rings[*slot]] + side + 1)
               : side + 1 == faces.size();
      if (ends_ring) {
        data_->ring_faces.push_back(data_->faces.size());
      }
    }
    data_->cell_rings.push_back(data_->ring_faces.size() - 1);
  }

  void add_face(const Face& face, std::size_t side) {
    const auto parts = parts_.find({face.inner, side});
    if (parts == parts_.end()) {
      data_->faces.push_back({face.from, face.scaled_normal, face.length, !face.outer,
                              face.outer ? face.outer->value() : face.boundary->value(),
                              face.outer ? new_side({*face.outer, face.twin_side}) : 0});
      return;
    }
    for (const auto& [begin, end, boundary] : parts->second) {
      const PrecisePoint from = point_along(face, begin);
      const Vector way = point_along(face, end) - from;
      const Vector normal = end - begin == 1 ? face.scaled_normal : Vector{way.y, -way.x};
      data_->faces.push_back(
          {from, normal, end - begin == 1 ? face.length : norm(normal), true, boundary.value()});
    }
  }

  /// Where a cell lists a face, once those before it are split.
  [[nodiscard]] std::size_t new_side(FaceAt at) const {
    return std::accumulate(
        parts_.lower_bound({at.cell, 0}), parts_.lower_bound(at), at.side,
        [](std::size_t side, const auto& entry) { return side + entry.second.size() - 1; });
  }

  const Mesh& mesh_;
  const MeshData& old_;
  RenamedFaces parts_; ///< They cover their faces.
  std::shared_ptr<MeshData> data_ = std::make_shared<MeshData>();
};

} // namespace

Mesh rename_faces(const Mesh& mesh, std::vector<std::string> boundary_names,
                  const RenamedFaces& renamed) {
  return FaceRenamer(mesh, renamed).rename(std::move(boundary_names));
}

} // namespace kerf
