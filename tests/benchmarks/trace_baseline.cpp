// How fast a step of sound can be on whole cells. The box is periodic, and each lane is another
// strip of it, so no lane is ever shifted. The stages of three steps go through memory in one
// wavefront and live in rings of rows. Modes are plain Legendre polynomials, so derivatives are
// running sums.

#include "baselines.hpp"
#include "timing.hpp"

#include <cmath>
#include <numbers>
#include <stdexcept>
#include <vector>

namespace kerf::bench {
namespace {

constexpr int lanes = 8;
using Lanes [[gnu::vector_size(lanes * sizeof(double))]] = double;

constexpr int mode(int i, int j) { return (i + j) * (i + j + 1) / 2 + j; }

template <int Degree> struct TraceKernel {
  static constexpr int modes = mode(0, Degree) + 1;
  struct Cell {
    Lanes u[3][modes];
  };

  /// The rates of the pressure and of the velocity along an axis, for one line of modes along it.
  template <int Axis, int Across>
  [[gnu::always_inline]] static void line(const Cell& low, const Cell& own, const Cell& high,
                                          Lanes* p_rate, Lanes* v_rate) {
    constexpr int count = Degree + 1 - Across;
    constexpr int v = 1 + Axis;
    const auto at = [](int k) { return Axis == 1 ? mode(Across, k) : mode(k, Across); };
    Lanes rising = low.u[0][at(0)] + low.u[v][at(0)];
    Lanes falling = high.u[0][at(0)] - high.u[v][at(0)];
    Lanes p_sum[2] = {};
    Lanes v_sum[2] = {};
#pragma GCC unroll 8
    for (int k = count - 1; k >= 0; --k) {
      p_rate[k] = -(v_sum[1 - k % 2] + v_sum[1 - k % 2]);
      v_rate[k] = -(p_sum[1 - k % 2] + p_sum[1 - k % 2]);
      p_sum[k % 2] += own.u[0][at(k)];
      v_sum[k % 2] += own.u[v][at(k)];
      if (k > 0) {
        rising += low.u[0][at(k)] + low.u[v][at(k)];
        falling +=
            k % 2 == 1 ? high.u[v][at(k)] - high.u[0][at(k)] : high.u[0][at(k)] - high.u[v][at(k)];
      }
    }
    const Lanes left = 0.5 * (rising - (p_sum[0] + v_sum[0]) + (p_sum[1] + v_sum[1]));
    const Lanes right = 0.5 * (falling - (p_sum[0] - v_sum[0]) - (p_sum[1] - v_sum[1]));
    const Lanes sum = left + right;
    const Lanes difference = left - right;
#pragma GCC unroll 8
    for (int k = 0; k < count; ++k) {
      p_rate[k] = k % 2 == 1 ? p_rate[k] - difference : p_rate[k] + sum;
      v_rate[k] = k % 2 == 1 ? v_rate[k] - sum : v_rate[k] + difference;
    }
  }

  template <int Axis, int Across = 0>
  [[gnu::always_inline]] static void axis(const Cell& low, const Cell& own, const Cell& high,
                                          const Cell& base, Lanes* p, Cell& out, double factor) {
    Lanes p_rate[Degree + 1];
    Lanes v_rate[Degree + 1];
    line<Axis, Across>(low, own, high, p_rate, v_rate);
#pragma GCC unroll 8
    for (int k = 0; k <= Degree - Across; ++k) {
      const int m = Axis == 1 ? mode(Across, k) : mode(k, Across);
      const double weight = factor * (2 * k + 1);
      out.u[1 + Axis][m] = base.u[1 + Axis][m] + weight * v_rate[k];
      if (Axis == 0) {
        p[m] = base.u[0][m] + weight * p_rate[k];
      } else {
        out.u[0][m] = p[m] + weight * p_rate[k];
      }
    }
    if constexpr (Across < Degree) {
      axis<Axis, Across + 1>(low, own, high, base, p, out, factor);
    }
  }

  /// Rows have a ghost cell at each end, filled from the neighbouring lane.
  [[gnu::noinline]] static void row(int count, const Cell* __restrict south,
                                    const Cell* __restrict in, const Cell* __restrict north,
                                    const Cell* base, Cell* out, double factor) {
    for (int i = 1; i <= count; ++i) {
      Lanes p[modes];
      axis<0>(in[i - 1], in[i], in[i + 1], base[i], p, out[i], factor);
      axis<1>(south[i], in[i], north[i], base[i], p, out[i], factor);
    }
    for (int a = 0; a < 2; ++a) {
      for (int m = 0; m < modes; ++m) {
        out[0].u[a][m] =
            __builtin_shufflevector(out[count].u[a][m], Lanes{}, 7, 0, 1, 2, 3, 4, 5, 6);
        out[count + 1].u[a][m] =
            __builtin_shufflevector(out[1].u[a][m], Lanes{}, 1, 2, 3, 4, 5, 6, 7, 0);
      }
    }
  }
};

/// The coefficient of a wave along the diagonal, 32 cells long in x and in y.
double wave_coefficient(int x, int y, int i, int j, double time) {
  constexpr double k = 2 * std::numbers::pi / 32;
  return (2 * i + 1) * (2 * j + 1) * std::sph_bessel(i, k / 2) * std::sph_bessel(j, k / 2) *
         std::cos(k * (x + y - std::numbers::sqrt2 * time) + (i + j) * std::numbers::pi / 2);
}

template <int Degree> double trace_rate() {
  using Cell = typename TraceKernel<Degree>::Cell;
  constexpr int columns = 128;
  constexpr int rows = 8192;
  constexpr int passes = 4;
  constexpr int steps = 3;
  constexpr int stages = Degree < 3 ? 3 : 4;
  constexpr int levels = stages * steps;
  constexpr std::size_t width = columns / lanes + 2;
  constexpr double cfl = Degree == 2 ? 0.124 : 0.095;
  std::vector<Cell> states[2] = {std::vector<Cell>(rows * width), std::vector<Cell>(rows * width)};
  std::vector<Cell> rings(width * levels * 8);
  for (std::size_t cell = 0; cell < rows * width; ++cell) {
    if (cell >= 32 * width) {
      states[0][cell] = states[0][cell - 32 * width];
      continue;
    }
    for (int lane = 0; lane < lanes; ++lane) {
      for (int i = 0; i <= Degree; ++i) {
        for (int j = 0; i + j <= Degree; ++j) {
          const double p =
              wave_coefficient(lane * columns / lanes + static_cast<int>(cell % width) - 1,
                               static_cast<int>(cell / width), i, j, 0);
          for (int a = 0; a < 3; ++a) {
            states[0][cell].u[a][mode(i, j)][lane] = a == 0 ? p : p / std::numbers::sqrt2;
          }
        }
      }
    }
  }
  const auto take_pass = [&](int pass) {
    const auto at = [&](int level, int y) {
      if (level == 0 || level == levels) {
        return &states[(pass + (level > 0 ? 1 : 0)) % 2][(y + rows) % rows * width];
      }
      return &rings[(level * 8 + (y + rows) % (level % stages != 0 ? 3 : stages + 1)) * width];
    };
    for (int front = 1 - levels; front < rows + levels - 1; ++front) {
      for (int level = 1; level <= levels; ++level) {
        if (const int y = front - level + 1; y >= level - levels && y < rows + levels - level) {
          TraceKernel<Degree>::row(columns / lanes, at(level - 1, y - 1), at(level - 1, y),
                                   at(level - 1, y + 1), at((level - 1) / stages * stages, y),
                                   at(level, y), cfl / (stages - (level - 1) % stages));
        }
      }
    }
  };
  const double seconds = seconds_of([&] {
    for (int pass = 0; pass < passes; ++pass) {
      take_pass(pass);
    }
  });
  const double found = states[passes % 2][5 * width + 1].u[0][0][1];
  if (std::abs(found - wave_coefficient(columns / lanes, 5, 0, 0, passes * steps * cfl)) > 1e-5) {
    throw std::logic_error("the baseline lost its wave");
  }
  return 1.0 * columns * rows * passes * steps / seconds;
}

} // namespace

double trace_kernel_rate(int degree) { return degree == 2 ? trace_rate<2>() : trace_rate<3>(); }

} // namespace kerf::bench
