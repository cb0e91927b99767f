#include "operator/layer_terms.hpp"

#include "media/local_medium.hpp"

#include <algorithm>

namespace kerf {
namespace {

using ByLane = std::array<Matrix, block_width>;

/// What the lanes of one batch have along an axis.
struct AxisTerms {
  ByLane transport, absorption, sound;
  std::array<ByLane, 2> own, heard;

  void add(const Discretization& discretization, const LayerCells& layers, std::size_t cell,
           std::size_t axis, std::size_t lane) {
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
    absorption[lane] = Matrix::Constant(1, 1, layers.matched ? given.absorption[axis] : 0);
  }

  /// Whatever lies behind a face, only one wave enters there, so the flux of pressure says it all.
  void add_sound(std::size_t axis, std::size_t lane) {
    const auto v = static_cast<Eigen::Index>(1 + axis);
    sound[lane] =
        Matrix{{transport[lane](0, v), own[0][lane](0, 0), own[0][lane](0, v), heard[0][lane](0, 0),
                own[1][lane](0, 0), own[1][lane](0, v), heard[1][lane](0, 0)}};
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

} // namespace

LayerBatches empty_batches(const Discretization& discretization) {
  constexpr double forgetting_per_cell = 0.02; // α h / c, against the slow growth of static modes
  const Media& media = discretization.media;
  LayerBatches batches;
  batches.degree = discretization.scheme.degree;
  batches.components = discretization.components();
  batches.sound = batches.components == 3 && media[ZoneId(0)].constants()->isotropic;
  batches.incident = static_cast<bool>(discretization.problem.incident);
  batches.forgetting =
      forgetting_per_cell * discretization.time.wave_speed / discretization.mesh.grid().h();
  batches.moving = {moving_components(media, 0), moving_components(media, 1)};
  for (std::size_t port = 0; port < box_sides; ++port) {
    const std::size_t axis = port / 2;
    for (const std::size_t a : batches.moving[axis]) {
      batches.mixes[port].push_back({a, a});
    }
    if (const double outward = port % 2 == 0 ? -1 : 1; batches.sound) {
      batches.mixes[port] = {{0, 0, 1, 0.5}, {0, 1 + axis, -outward, outward / 2}};
    }
  }
  return batches;
}

LayerBatches::Batch batch_terms(const Discretization& discretization, const LayerCells& layers,
                                const CellsOfBatch& cells, bool sound, LanePool& pool) {
  std::array<AxisTerms, 2> along;
  ByLane damping;
  damping.fill(Matrix::Zero(1, 1));
  along[0].sound[0] = along[1].sound[0] = Matrix::Zero(1, 7); // in case no lane has a cell
  for (std::size_t lane = 0; lane < block_width; ++lane) {
    for (std::size_t axis = 0; cells[lane] && axis < 2; ++axis) {
      along[axis].add(discretization, layers, *cells[lane], axis, lane);
      if (sound) {
        along[axis].add_sound(axis, lane);
      }
    }
    if (cells[lane]) {
      const LayerCell& given = layers.cells[*cells[lane]];
      damping[lane](0) =
          discretization.media.damping(given.source) +
          (layers.matched ? given.damping : given.absorption[0] + given.absorption[1]);
    }
  }
  LayerBatches::Batch batch{.damping = pool.add(Pattern::full, damping)};
  for (const std::size_t axis : {0, 1}) {
    LayerBatches::Axis& made = batch.axes[axis];
    if (std::ranges::any_of(along[axis].absorption,
                            [](const Matrix& value) { return !value.isZero(0); })) {
      made.absorption = pool.add(Pattern::full, along[axis].absorption);
    }
    if (sound) {
      made.sound = pool.add(Pattern::full, along[axis].sound);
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
                                   std::size_t cell, const LayerBatches& batches) {
  const LayerCell& given = layers.cells[cell];
  const std::size_t side = given.seat.side;
  const auto state_shown_at = [&](std::size_t port) {
    Matrix state = Matrix::Zero(discretization.components(), discretization.components());
    for (const LayerBatches::Mix& mix : batches.mixes[port]) {
      state(static_cast<Eigen::Index>(mix.component), static_cast<Eigen::Index>(mix.row)) =
          mix.given;
    }
    return state;
  };
  const FaceFlux flux = layers.flux(discretization, cell, side);
  const LocalMedium medium(discretization.media, given.source);
  const double length = given.size[1 - side / 2];
  return {medium.as_mass(-length * without_noise(flux.out.matrix) * state_shown_at(side)),
          medium.as_mass(length * without_noise(flux.in.matrix) * state_shown_at(side ^ 1))};
}

} // namespace kerf
