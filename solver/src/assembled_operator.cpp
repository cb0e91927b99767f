#include <kerf/solver/operator.hpp>

#include "media/plane_wave.hpp"
#include "operator/band_operator.hpp"
#include "operator/block_builder.hpp"
#include "settings.hpp"

#include <algorithm>

namespace kerf {
namespace {

Discretization discretize(const Mesh& mesh, const Problem& given, const Scheme& scheme,
                          Memory memory) {
  check_settings(given, scheme);
  const Problem problem = with_port_wave(mesh, given);
  const Media media = checked_media(mesh, problem, scheme, Threads(1));
  const Layout layout(mesh, {CellId(0), CellId(mesh.cell_count())}, 1, scheme.degree,
                      media.borders());
  const Zones zones(mesh, media, scheme.degree, layout, Threads(1));
  const Speeds speeds = speeds_of_all_ranks(zones, Communicator());
  return {mesh,
          problem,
          scheme,
          media,
          choose_time_step(mesh, zones, speeds, scheme, problem.end_time),
          Threads(1),
          memory};
}

/// The unknowns of all items of the kinds before this one.
std::size_t unknowns_before(const Discretization& discretization, std::size_t kind) {
  std::size_t count = kind == 0 ? 0 : discretization.mesh.cell_count() * discretization.cell_size();
  for (std::size_t earlier = 1; earlier < kind; ++earlier) {
    count += discretization.memories[earlier - 1].seats.size() *
             discretization.memories[earlier - 1].width;
  }
  return count;
}

std::size_t first_unknown(const Discretization& discretization, const Item& item) {
  const std::size_t width =
      item.index() == 0 ? discretization.cell_size() : discretization.kind_of(item).width;
  return unknowns_before(discretization, item.index()) + number_of(item) * width;
}

std::size_t unknown_count(const Discretization& discretization) {
  return unknowns_before(discretization, std::variant_size_v<Item>);
}

/// Takes a vector in the mesh's order to one in the order of a list, and changes the cells'
/// variables on the way.
SparseRows reordering(const Discretization& discretization, const ItemList& list,
                      const std::function<Matrix(const Variables&)>& pick) {
  const std::size_t modes = discretization.space.modes();
  SparseEntries entries;
  for (std::size_t position = 0; position < list.items.size(); ++position) {
    const std::size_t row = list.starts[position];
    const std::size_t column = first_unknown(discretization, list.items[position]);
    if (!std::holds_alternative<CellId>(list.items[position])) {
      const Eigen::Index width = discretization.mass(list.items[position]).size();
      entries.add(row, column, Matrix::Identity(width, width));
      continue;
    }
    const Matrix variables =
        pick(discretization.media.of(std::get<CellId>(list.items[position]))->variables);
    for (std::size_t k = 0; row + k < list.starts[position + 1]; ++k) {
      entries.add(row + k, column + k % modes, variables.row(static_cast<Eigen::Index>(k / modes)),
                  modes);
    }
  }
  return entries.matrix(list.length(), unknown_count(discretization));
}

SparseRows mass_matrix(const Discretization& discretization, const BandOperator& band) {
  const Eigen::Index modes = discretization.space.modes();
  const std::size_t size = discretization.cell_size();
  SparseEntries entries;
  for (std::size_t index = 0; index + 1 < band.group_starts.size(); ++index) {
    const Item& leader = band.rows.items[band.group_starts[index]];
    if (!std::holds_alternative<CellId>(leader)) {
      const std::size_t first = first_unknown(discretization, leader);
      entries.add(first, first, discretization.mass(leader).asDiagonal());
      continue;
    }
    const auto group = discretization.hosts.group(std::get<CellId>(leader));
    const Matrix to_working = discretization.media.of(group[0])->variables.to_working;
    const Matrix h = to_working.transpose() * to_working;
    const Matrix mass = group_mass(discretization.space, discretization.hosts, group);
    const auto first = [&](Eigen::Index k) { return group[k / modes].value() * size + k % modes; };
    for (Eigen::Index i = 0; i < mass.rows(); ++i) {
      for (Eigen::Index j = 0; j < mass.cols(); ++j) {
        for (Eigen::Index a = 0; mass(i, j) != 0 && a < h.rows(); ++a) {
          entries.add(first(i) + a * modes, first(j), mass(i, j) * h.row(a), modes);
        }
      }
    }
  }
  return entries.matrix(unknown_count(discretization), unknown_count(discretization));
}

AssembledOperator assemble(const Discretization& discretization) {
  const Mesh& mesh = discretization.mesh;
  std::vector<CellId> cells;
  std::ranges::copy(mesh.cells(), std::back_inserter(cells));
  const BandOperator band = assemble_band(discretization, cells, {CellId(0), CellId(cells.size())});
  const SparseRows to_user = reordering(discretization, band.rows, [](const Variables& variables) {
                               return Matrix(variables.from_working.transpose());
                             }).transpose();
  const std::size_t rows = band.rows.length();
  const SparseRows plain_gain = spelled_out(band.gain, rows);
  const SparseRows gain = product(to_user, plain_gain);
  const SparseRows residual =
      product(spelled_out(band.upwind, band.reads.length()),
              reordering(discretization, band.reads, &Variables::to_working));
  SparseRows mass = mass_matrix(discretization, band);
  SparseRows passing = band.passing;
  SparseRows deltas(passing.cols(), passing.rows());
  if (const MassScaling& scaling = band.scaling; scaling.size() > 0) {
    const SparseRows fast = scaling.rows.spelled_out(scaling.size(), rows);
    const SparseRows given = product(fast, plain_gain) +
                             scaling.relaxation * scaling.weights.spelled_out(scaling.size(), rows);
    passing = -fast.transpose();
    deltas = product(scaling.system.inverse(), given);
    const SparseRows added =
        product(reordering(discretization, band.rows, &Variables::to_working).transpose(), passing);
    mass += product(added * scaling.compliance.cwiseInverse().asDiagonal(), added.transpose());
  } else if (band.clusters.count() > 0) {
    deltas = band.clusters.matrix();
  }
  return {product(gain + product(product(gain, passing), deltas), residual), mass,
          discretization.time.dt, mode_count(discretization.scheme.degree)};
}

} // namespace

AssembledOperator assemble_operator(const Mesh& mesh, const Problem& problem,
                                    const Scheme& scheme) {
  return assemble(discretize(mesh, problem, scheme, Memory::at_rest));
}

AssembledOperator assemble_operator_with_springs(const Mesh& mesh, const Problem& problem,
                                                 const Scheme& scheme) {
  return assemble(discretize(mesh, problem, scheme, Memory::included));
}

std::vector<DodWeights> dod_weights(const Mesh& mesh, const Problem& problem,
                                    const Scheme& scheme) {
  const Discretization discretization = discretize(mesh, problem, scheme, Memory::at_rest);
  const Matrix one = Matrix::Identity(discretization.components(), discretization.components());
  Capacities capacities = discretization.capacities();
  std::vector<DodWeights> all;
  for (const CellId cell : mesh.pieces()) {
    const Capacity* capacity = capacities.of(cell);
    if (capacity == nullptr) {
      continue;
    }
    const Spectrum throughput = capacities.throughput(cell);
    const Matrix per_throughput = throughput.with_values(inverse_or_zero(throughput.values));
    const Matrix resting = throughput.with_values((throughput.values.array() <= 0).cast<double>());
    const auto own = discretization.media.of(cell);
    const Medium& medium = *own;
    const auto for_user = [&](const Matrix& matrix) -> Matrix {
      return medium.variables.from_working * matrix * medium.variables.to_working;
    };
    const LineRule rule = medium.face_rule(scheme.degree);
    const std::vector<Face> faces = mesh.faces(cell);
    DodWeights weights{cell, for_user(one - capacity->capacity), {}};
    for (const Face& face : faces) { // a wave at rest passes nothing on, so any weights will do
      weights.omega.push_back(for_user(per_throughput * medium.flux(face, rule).in.integral() +
                                       resting / static_cast<double>(faces.size())));
    }
    all.push_back(std::move(weights));
  }
  return all;
}

} // namespace kerf
