#include "operator/stencil.hpp"

#include "media/named_equation.hpp"
#include "numerics/modes.hpp"
#include "numerics/runge_kutta.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <mutex>
#include <numbers>
#include <numeric>
#include <utility>

namespace kerf {
namespace {

static_assert(most_components == max_components);

std::vector<Wave> waves_of(const ConstantSystem& system, Vector spacing,
                           const std::vector<std::size_t>& components) {
  std::vector<Wave> waves;
  for (const std::size_t axis : {0, 1}) {
    const Matrix& matrix = axis == 0 ? system.a : system.b;
    const Spectrum spectrum = symmetric_spectrum(matrix(components, components));
    for (Eigen::Index k = 0; k < spectrum.values.size(); ++k) {
      const double speed = spectrum.values(k);
      if (components.size() == 1 || std::abs(speed) > 1e-15 * largest_entry(matrix)) {
        const Column shape = spectrum.vectors.col(k);
        waves.push_back(
            {axis, speed / (axis == 0 ? spacing.x : spacing.y), {shape.begin(), shape.end()}});
      }
    }
  }
  return waves;
}

bool fits_sound(const std::vector<Wave>& waves) {
  return waves.size() == 4 && waves[1].axis == 0 && waves[2].axis == 1 &&
         std::ranges::all_of(waves,
                             [](const Wave& wave) {
                               return wave.shape[2 - wave.axis] == 0 &&
                                      std::abs(std::abs(wave.shape[0]) -
                                               std::abs(wave.shape[1 + wave.axis])) < 1e-15;
                             }) &&
         std::abs(waves[0].rate + waves[1].rate) < 1e-15 * waves[1].rate &&
         std::abs(waves[2].rate + waves[3].rate) < 1e-15 * waves[3].rate;
}

Family coupled_family(const ConstantSystem& system, Vector spacing) {
  std::vector<std::size_t> order(system.size());
  std::iota(order.begin(), order.end(), 0);
  if (order.size() == 3) { // Maxwell's equations are sound with the unknowns in another order
    do {
      if (std::vector<Wave> waves = waves_of(system, spacing, order); fits_sound(waves)) {
        return {Family::Pattern::sound, order, std::move(waves)};
      }
    } while (std::ranges::next_permutation(order).found);
  }
  return {Family::Pattern::general, order, waves_of(system, spacing, order)};
}

Pairs as_pairs(const Family& sound) {
  Pairs pairs;
  std::ranges::copy(sound.components, pairs.components.begin());
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const Wave& forward = sound.waves[2 * axis + 1];
    pairs.per_length[axis] = forward.rate;
    pairs.signs[axis] = forward.shape[0] * forward.shape[1 + axis] > 0 ? 1 : -1;
  }
  return pairs;
}

} // namespace

Stencil::Stencil(const ConstantSystem& system, Vector spacing, int degree)
    : spacing_(spacing),
      speeds_{system.wave_speed(), symmetric_norm(system.absolute({1, 0}) / spacing.x +
                                                  system.absolute({0, 1}) / spacing.y)},
      degree_(degree), cell_size_(system.size() * mode_count(degree)) {
  const double slowest = system.isotropic ? system.isotropic->slowest : speeds_.speed;
  speeds_.slowness = slowest > 0 ? 1 / slowest : 0;
  if (system.isotropic && system.size() == 5) {
    pairs_ = Pairs{.solid = true,
                   .per_length = {1 / spacing.x, 1 / spacing.y},
                   .scales = {speeds_.speed, 1, system.a(0, 2), slowest}};
    return;
  }
  if (!system.commuting) {
    families_.push_back(coupled_family(system, spacing));
    if (degree > 0 && families_[0].pattern == Family::Pattern::sound) {
      pairs_ = as_pairs(std::exchange(families_, {})[0]);
    }
    return;
  }
  for (std::size_t wave = 0; std::cmp_less(wave, system.size()); ++wave) {
    families_.push_back({Family::Pattern::scalar, {wave}, waves_of(system, spacing, {wave})});
  }
}

void Stencil::run(const Sweep& sweep) const {
  if (pairs_) {
    sweep_pairs(*pairs_, degree_, sweep);
  }
  for (const Family& family : families_) {
    sweep_family(family, degree_, sweep);
  }
}

Matrix Stencil::response_to(int offset) const {
  // Run the kernel on the middle of a few rows of one block each, with one coefficient set at a
  // time.
  constexpr std::size_t slots = 6 * block_width;
  constexpr int row = block_width;
  constexpr Stroke middle{.slot = 2 * row + 1, .to_south = -row, .to_north = row, .length = 1};
  const Addressing address =
      degree_ == 0 ? Addressing{.plane_stride = slots} : Addressing::interleaved(cell_size_);
  const std::vector<double> zero(slots * cell_size_);
  Matrix response(cell_size_, cell_size_);
  for (Eigen::Index given = 0; given < cell_size_; ++given) {
    std::vector<double> in = zero;
    std::vector<double> out = zero;
    in[address(middle.slot + offset, given)] = 1;
    const Stage stage{in.data(), zero.data(), out.data(), 1};
    run({{&middle, 1}, {&stage, 1}, address});
    for (Eigen::Index plane = 0; plane < cell_size_; ++plane) {
      response(plane, given) = out[address(middle.slot, plane)];
    }
  }
  return response;
}

std::optional<Stencil::Symbol> Stencil::symbol() const {
  constexpr int row = block_width;
  if (cell_size_ > most_unknowns_to_analyse) {
    return std::nullopt;
  }
  return Symbol{response_to(0), response_to(-1), response_to(1), response_to(-row),
                response_to(row)};
}

Eigen::MatrixXcd Stencil::Symbol::operator()(Vector angles) const {
  const auto x = std::polar(1.0, angles.x);
  const auto y = std::polar(1.0, angles.y);
  return own + x * east + std::conj(x) * west + y * north + std::conj(y) * south;
}

// All sound on cells of one shape has the same limit, so many materials or runs analyse it once.
std::optional<double> Stencil::von_neumann_step(double /*fastest*/) const {
  if (!pairs_ || pairs_->solid) {
    return analysed_step();
  }
  static std::mutex mutex;
  static std::map<std::pair<int, float>, double> known;
  const auto [along_x, along_y] = pairs_->per_length;
  const auto aspect = static_cast<float>(along_x / along_y);
  const std::scoped_lock lock(mutex);
  const auto [entry, is_new] = known.try_emplace({degree_, aspect});
  if (is_new) {
    entry->second = *Stencil(sound_system(1), {1, aspect}, degree_).analysed_step();
  }
  return entry->second / along_x;
}

std::optional<double> Stencil::analysed_step() const {
  constexpr int half_turn = 4;
  constexpr int bisections = 30;
  const std::optional<Symbol> on_mode = symbol();
  if (!on_mode) {
    return std::nullopt;
  }
  std::vector<std::complex<double>> spectrum;
  for (int i = 0; i <= half_turn; ++i) {
    for (int j = 1 - half_turn; j <= half_turn; ++j) {
      const Eigen::VectorXcd values = eigenvalues(
          (*on_mode)({std::numbers::pi * i / half_turn, std::numbers::pi * j / half_turn}));
      spectrum.insert(spectrum.end(), values.begin(), values.end());
    }
  }
  const RungeKutta method = RungeKutta::for_degree(degree_);
  double stable = 0;
  double unstable = 2 * std::max(spacing_.x, spacing_.y) / speeds_.speed;
  for (int bisection = 0; bisection < bisections; ++bisection) {
    const double dt = (stable + unstable) / 2;
    const bool grows = std::ranges::any_of(spectrum, [&](std::complex<double> value) {
      return std::abs(method.amplification(dt * value)) > 1 + 1e-7;
    });
    (grows ? unstable : stable) = dt;
  }
  return stable;
}

} // namespace kerf
