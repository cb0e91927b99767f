#pragma once

#include "analyse/channels.hpp"
#include "analyse/crossings.hpp"
#include "numerics/fields.hpp"

namespace kerf {

/// Reads the waves that enter through absorbing sides where the flux takes them from: the layer,
/// and the incident wave. Upwind values are far more accurate than those of the cells behind them,
/// whose error in an incident wave would pass for what a small body scatters.
class EnteringWaves {
public:
  explicit EnteringWaves(const Share& share);

  /// Adds the channel of a wave that enters. It holds the layer's part, and the incident wave's if
  /// that is wanted.
  void add(const CrossingWave& wave, bool with_incident, Channels& channels);
  /// Adds the incident wave's part to the values of all channels.
  void add_incident(double time, double* values);

private:
  struct Contact {
    Face face;
    std::size_t layer_cell = 0;
  };
  struct Part {
    Eigen::Index channel = 0;
    Column weights; ///< On the user's unknowns; zero on another rank.
  };

  const Share& share_;
  LayerCells layers_;
  std::multimap<CellId, Contact> beside_; ///< By the cell of the box.
  NamedField incident_;
  std::vector<Point> points_;
  std::vector<Part> parts_;
  Matrix samples_;
};

} // namespace kerf
