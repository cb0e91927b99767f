#include "baselines.hpp"

#include "timing.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

namespace kerf::bench {
namespace {

using Plane = std::vector<double>;

Plane wavy_plane(std::size_t size) {
  Plane plane(size);
  for (std::size_t k = 0; k < size; ++k) {
    plane[k] = 1 + static_cast<double>(k % 1000) / 1000;
  }
  return plane;
}

[[gnu::noinline]] void advect(std::size_t n, const double* __restrict u, double* __restrict next) {
  const double cx = 0.4 * std::sqrt(0.75);
  const double cy = 0.2;
  const std::size_t row = n + 2;
  for (std::size_t j = 1; j <= n; ++j) {
    for (std::size_t k = j * row + 1; k <= j * row + n; ++k) {
      next[k] = (1 - cx - cy) * u[k] + cx * u[k - 1] + cy * u[k - row];
    }
  }
}

[[gnu::noinline]] void propagate(std::size_t n, const double* __restrict p,
                                 const double* __restrict u, const double* __restrict v,
                                 double* __restrict next_p, double* __restrict next_u,
                                 double* __restrict next_v) {
  const double c = 0.2;
  const std::size_t row = n + 2;
  for (std::size_t j = 1; j <= n; ++j) {
    for (std::size_t k = j * row + 1; k <= j * row + n; ++k) {
      next_p[k] = p[k] + c * (p[k - 1] + p[k + 1] + p[k - row] + p[k + row] - 4 * p[k] + u[k - 1] -
                              u[k + 1] + v[k - row] - v[k + row]);
      next_u[k] = u[k] + c * (u[k - 1] + u[k + 1] - 2 * u[k] + p[k - 1] - p[k + 1]);
      next_v[k] = v[k] + c * (v[k - row] + v[k + row] - 2 * v[k] + p[k - row] - p[k + row]);
    }
  }
}

} // namespace

double plain_advection_rate(int cells, int steps) {
  const std::size_t n = cells;
  Plane u = wavy_plane((n + 2) * (n + 2));
  Plane next = u;
  const double seconds = seconds_of([&] {
    for (int step = 0; step < steps; ++step) {
      advect(n, u.data(), next.data());
      u.swap(next);
    }
  });
  keep(u[u.size() / 2]);
  return 1.0 * cells * cells * steps / seconds;
}

double plain_acoustics_rate(int cells, int steps) {
  const std::size_t n = cells;
  const std::size_t plane = (n + 2) * (n + 2) + 40; // the planes do not share cache sets
  Plane u = wavy_plane(3 * plane);
  Plane next = u;
  const double seconds = seconds_of([&] {
    for (int step = 0; step < steps; ++step) {
      propagate(n, u.data(), &u[plane], &u[2 * plane], next.data(), &next[plane], &next[2 * plane]);
      u.swap(next);
    }
  });
  keep(u[u.size() / 2]);
  return 1.0 * cells * cells * steps / seconds;
}

double memory_bandwidth() {
  constexpr std::size_t size = std::size_t{1} << 25;
  constexpr int rounds = 10;
  Plane from = wavy_plane(size);
  Plane to = from;
  const double seconds = seconds_of([&] {
    for (int round = 0; round < rounds; ++round) {
      for (std::size_t k = 0; k < size; ++k) {
        to[k] = 1.0001 * from[k];
      }
      from.swap(to);
    }
  });
  keep(from[size / 2]);
  return 3.0 * sizeof(double) * size * rounds / seconds;
}

double peak_fma_rate() {
#ifdef __AVX512F__
  constexpr int lanes = 8;
#else
  constexpr int lanes = 4;
#endif
  using Pack [[gnu::vector_size(lanes * sizeof(double))]] = double;
  constexpr int chains = 12;
  constexpr int rounds = 50'000'000;
  const volatile double factor = 0.999;
  const Pack scale = Pack{} + factor;
  double total = 0;
  const double seconds = seconds_of([&] {
    std::array<Pack, chains> sums{};
    for (int chain = 0; chain < chains; ++chain) {
      sums[chain] += chain;
    }
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
      for (Pack& sum : sums) {
        sum = sum * scale + scale;
      }
    }
    for (const Pack& sum : sums) {
      total += sum[0];
    }
  });
  keep(total);
  return 1.0 * lanes * chains * rounds / seconds;
}

} // namespace kerf::bench
