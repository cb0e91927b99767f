#include "operator/layer_terms.hpp"

#include "media/local_medium.hpp"
#include "operator/layer_waves.hpp"

#include <algorithm>

namespace kerf {
namespace {

using ByLane = std::array<Matrix, block_width>;

/// What the lanes of one batch have along an axis.
struct AxisTerms {
  ByLane transport, absorption, pairs;
  std::array<ByLane, 2> own, heard;

  void add(const Discretization& discretization, const LayerCells& layers, std::size_t cell,
           LayerBatches::Kind kind, std::size_t axis, std::size_t lane) {
    const LayerCell& given = layers.cells[cell];
    const auto medium = discretization.media.of(given.source);
    const Matrix& across = axis == 0 ? medium->constants()->a : medium->constants()->b;
    // The kernel takes the rows in turn, and only those that move.
    const auto among_moving = [&](const Matrix& flux) -> Matrix {
      return across.cwiseAbs().rowwise().sum().cwiseSign().asDiagonal() * without_noise(flux);
    };
    for (const std::size_t end : {0, 1}) {
      const FaceFlux flux = layers.flux(discretization, cell, 2 * axis + end);
      double open = 1; // a strip may be wider than its face
      if (const auto side = given.ports[2 * axis + end].box_side) {
        open = discretization.mesh.faces(given.source)[*side].length / given.size[1 - axis];
      }
      own[end][lane] = among_moving(flux.from_own()) / given.size[axis];
      heard[end][lane] = open * among_moving(flux.from_neighbour()) / given.size[axis];
    }
    transport[lane] = across / given.size[axis];
    absorption[lane] =
        (layers.matched ? 1 : 0) * Eigen::Vector2d(given.absorption[axis], given.shift[axis]);
    add_pairs(wave_pairs(kind, *medium->constants(), axis), lane);
  }

  /// Whatever lies behind a face, only one wave of a pair enters there, so the flux of its
  /// potential says it all. The velocity in the wave that arrives has the same size in every
  /// medium.
  void add_pairs(std::span<const WavePair> waves, std::size_t lane) {
    for (Eigen::Index k = 0; const WavePair& wave : waves) {
      const auto from = [&](const Matrix& terms, const Column& part) {
        return wave.potential.dot(terms.lazyProduct(part));
      };
      const Column& p = wave.potential;
      const Column& v = wave.velocity;
      pairs[lane].col(k++) << from(transport[lane], v), from(own[0][lane], p),
          from(own[0][lane], v), from(heard[0][lane], v), from(own[1][lane], p),
          from(own[1][lane], v), -from(heard[1][lane], v);
    }
  }
};

std::vector<std::size_t> moving_components(const Media& media, std::size_t axis) {
  std::vector<std::size_t> moving;
  for (Eigen::Index a = 0; a < media.components(); ++a) {
    if (std::ranges::any_of(media.zones(), [&](ZoneId zone) {
          const ConstantSystem& system = *media[zone].constants();
          return !(axis == 0 ? system.a : system.b).row(a).isZero(0);
        })) {
      moving.push_back(a);
    }
  }
  return moving;
}

std::vector<LayerBatches::Mix> mixes_along(const LayerBatches& batches,
                                           const ConstantSystem& system, std::size_t axis) {
  const Matrix rows = rows_of_state(batches.kind, system, 2 * axis);
  std::vector<LayerBatches::Mix> mixes;
  for (const std::size_t component : batches.moving[axis]) {
    Eigen::Index row = 0;
    rows.col(static_cast<Eigen::Index>(component)).cwiseAbs().maxCoeff(&row);
    mixes.push_back({static_cast<std::uint16_t>(row), static_cast<std::uint16_t>(component)});
  }
  return mixes;
}

} // namespace

LayerBatches empty_batches(const Discretization& discretization) {
  const Media& media = discretization.media;
  LayerBatches batches;
  batches.degree = discretization.scheme.degree;
  batches.components = discretization.components();
  const ConstantSystem& first = *media[ZoneId(0)].constants();
  using enum LayerBatches::Kind;
  batches.kind = !first.isotropic ? system : batches.components == 3 ? sound : solid;
  batches.incident = static_cast<bool>(discretization.problem.incident);
  for (const std::size_t axis : {0, 1}) {
    batches.moving[axis] = moving_components(media, axis);
    batches.mixes[axis] = mixes_along(batches, first, axis);
  }
  return batches;
}

LayerBatches::Batch batch_terms(const Discretization& discretization, const LayerCells& layers,
                                const CellsOfBatch& cells, LayerBatches::Kind kind,
                                LanePool& pool) {
  std::array<AxisTerms, 2> along;
  ByLane damping;
  damping.fill(Matrix::Zero(1, 1));
  for (AxisTerms& terms : along) {
    terms.pairs.fill(
        Matrix::Zero(LayerBatches::factors_of_pair, kind == LayerBatches::Kind::solid ? 2 : 1));
  }
  for (std::size_t lane = 0; lane < block_width; ++lane) {
    for (std::size_t axis = 0; cells[lane] && axis < 2; ++axis) {
      along[axis].add(discretization, layers, *cells[lane], kind, axis, lane);
    }
    if (cells[lane]) {
      const LayerCell& given = layers.cells[*cells[lane]];
      damping[lane](0) =
          discretization.media.damping(given.source) +
          (layers.matched ? given.damping : given.absorption[0] + given.absorption[1]);
    }
  }
  LayerBatches::Batch batch{.damping = pool.add(Pattern::full, damping),
                            .shares = add_shares(discretization.media, layers, cells, kind, pool)};
  for (const std::size_t axis : {0, 1}) {
    LayerBatches::Axis& made = batch.axes[axis];
    if (std::ranges::any_of(along[axis].absorption,
                            [](const Matrix& value) { return !value.isZero(0); })) {
      made.absorption = pool.add(Pattern::full, along[axis].absorption);
    }
    if (kind != LayerBatches::Kind::system) {
      made.pairs = pool.add(Pattern::full, along[axis].pairs);
      continue;
    }
    made.transport = pool.add_entries(Pattern::full, 1, along[axis].transport);
    for (const std::size_t end : {0, 1}) {
      made.ends[end].own = pool.add_entries(Pattern::full, 1, along[axis].own[end]);
      made.ends[end].heard = pool.add_entries(Pattern::full, 1, along[axis].heard[end]);
    }
  }
  return batch;
}

std::array<Matrix, 2> shore_supply(const Discretization& discretization, const LayerCells& layers,
                                   std::size_t cell, LayerBatches::Kind kind) {
  const LayerCell& given = layers.cells[cell];
  const std::size_t side = given.seat.side;
  const FaceFlux flux = layers.flux(discretization, cell, side);
  const LocalMedium medium(discretization.media, given.source);
  const double length = given.size[1 - side / 2];
  return {medium.as_mass(-length * without_noise(flux.out.matrix) *
                         state_of_rows(kind, *medium->constants(), side)),
          medium.as_mass(length * without_noise(flux.in.matrix) *
                         state_of_rows(kind, *medium->constants(), side ^ 1))};
}

} // namespace kerf
