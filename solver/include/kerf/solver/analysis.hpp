#pragma once

#include <kerf/geometry/point.hpp>
#include <kerf/mesh/index.hpp>

#include <Eigen/Core>

#include <array>
#include <complex>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

// Time goes as exp(−iωt), and frequencies are in cycles per unit of time.

namespace kerf {

/// Power counts towards the right of from → to. What lies in solids or beyond the box has none.
struct Section {
  std::string name;
  Point from, to;
};

/// What a run works out as it goes.
struct Analysis {
  std::vector<double> frequencies{}; ///< At the probes, across the sections and far away.
  /// All is per unit of this signal. Without it, responses are plain Fourier transforms.
  std::function<double(double time)> reference{};
  /// The incident wave's own, for scattering widths, if that is not the reference.
  std::function<double(double time)> incident_signal{};
  std::vector<Section> sections{};
  int far_field = 0; ///< That many angles, from the x axis.
  std::optional<std::array<double, 2>>
      resonances{};           ///< The range to search, in the probes' signals.
  std::vector<double> maps{}; ///< Frequencies at which the whole field is kept.
  bool peak = false;          ///< The largest size of the first unknown is kept, everywhere.
  /// Of a plane wave. Its signal, `incident_signal` or else `reference`, is that at the origin.
  Vector incident_slowness{};

  /// Those of the responses, and then those of the maps.
  [[nodiscard]] std::vector<double> all_frequencies() const {
    std::vector<double> all = frequencies;
    all.insert(all.end(), maps.begin(), maps.end());
    return all;
  }
  [[nodiscard]] bool asks_anything() const {
    return !frequencies.empty() || resonances || !maps.empty() || peak;
  }
};

struct Resonance {
  double frequency = 0;
  double q = 0;
  double amplitude = 0; ///< Of the first unknown at the loudest probe, when the sources are over.
  double error = 0;     ///< An estimate for the complex frequency, as a share of it.
};

/// Each matrix has a row for each frequency.
struct Answers {
  std::vector<double> frequencies{};
  std::vector<double> errors{}; ///< An estimate of what the run's end cut off, as a share.
  std::vector<Eigen::MatrixXcd> probes{}; ///< By unknown.
  Eigen::MatrixXd power{};                ///< By section: the mean, for a signal of amplitude 1.
  std::vector<double> angles{};           ///< In degrees.
  /// By angle. The first unknown, less any incident wave, tends to this times exp(ikr) / √r.
  Eigen::MatrixXcd far_field{};
  Eigen::MatrixXd scattering_width{}; ///< With an incident wave.
  std::vector<Resonance> resonances{};
  std::vector<std::string> warnings{};
  /// By port: the mean power that leaves through it. At a driven one, that is the reflected wave's.
  Eigen::MatrixXd port_power{};
  // These need a wave through a port.
  Eigen::MatrixXd transmission_loss{}; ///< By port, in dB: the wave's power over what leaves there.
  Eigen::VectorXcd reflection{};       ///< The plane wave that returns over the one that enters.
  Eigen::VectorXd absorption{}; ///< The share of the wave's power that leaves through no port.
};

/// Writes each unknown's complex amplitude at a point of a cell.
using ComplexField = std::function<void(CellId, Point, std::span<std::complex<double>>)>;

} // namespace kerf
