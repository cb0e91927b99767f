#include <kerf/mesh/summary.hpp>

#include <kerf/mesh/detail/mesh_data.hpp>

#include <boost/crc.hpp>

#include <bit>
#include <concepts>

namespace kerf {
namespace {

/// CRC-64/XZ of numbers as little-endian 64-bit words. Files keep it, so it must never change.
class WordHash {
public:
  template <class... Values> void add(const Values&... values) { (add_one(values), ...); }
  [[nodiscard]] std::uint64_t value() const { return crc_.checksum(); }

private:
  template <std::integral Whole> void add_one(Whole number) {
    const auto word = static_cast<std::uint64_t>(number);
    std::array<unsigned char, 8> bytes{};
    for (std::size_t k = 0; k < bytes.size(); ++k) {
      bytes[k] = static_cast<unsigned char>(word >> (8 * k));
    }
    crc_.process_bytes(bytes.data(), bytes.size());
  }
  void add_one(double number) { add(std::bit_cast<std::uint64_t>(number + 0.0)); } // -0 as 0
  void add_one(Point point) { add(point.x, point.y); }
  void add_one(Vector vector) { add(vector.x, vector.y); }
  void add_one(const Run& run) { add(run.begin, run.end); }
  void add_one(const RegionRange& range) { add(range.first.value(), range.region.value()); }
  void add_one(const detail::Piece& piece) {
    add(piece.cell.i, piece.cell.j, piece.area, piece.fraction, piece.centroid);
  }
  void add_one(const PieceFace& face) {
    add(face.from.rounded, face.from.residual, face.scaled_normal, face.length, face.on_boundary,
        face.beyond, face.twin_side);
  }
  template <std::ranges::sized_range Range> void add_one(const Range& range) {
    add(range.size());
    for (const auto& element : range) {
      add(element);
    }
  }
  void add_one(char letter) { add(static_cast<unsigned char>(letter)); }

  boost::crc_optimal<64, 0x42f0'e1eb'a9ea'3693, ~0ULL, ~0ULL, true, true> crc_;
};

} // namespace

std::uint64_t fingerprint(const Mesh& mesh) {
  const MeshData& data = mesh.data();
  WordHash hash;
  hash.add(data.grid.lower, data.grid.upper, data.grid.cells, data.grid.periodic);
  hash.add(data.boundary_names, data.row_runs, data.runs);
  hash.add(data.pieces, data.cell_rings, data.ring_faces, data.faces);
  return hash.value();
}

std::uint64_t region_fingerprint(const Mesh& mesh) {
  const RegionTable& regions = mesh.data().regions;
  WordHash hash;
  hash.add(regions.shape_names, regions.shapes, regions.ranges);
  return hash.value();
}

} // namespace kerf
