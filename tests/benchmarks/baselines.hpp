#pragma once

// What one would write by hand for an uncut grid, compiled with -O3 -march=native. One thread.

namespace kerf::bench {

/// Cell updates a second, of one sweep per step.
double plain_advection_rate(int cells, int steps);
double plain_acoustics_rate(int cells, int steps);
/// Cell steps a second of sound at degree 2 or 3, with nothing but whole cells to care for.
double trace_kernel_rate(int degree);

/// Bytes a second through memory, counting the read that precedes each write.
double memory_bandwidth();
/// Fused multiply-adds a second, counted per lane.
double peak_fma_rate();

} // namespace kerf::bench
