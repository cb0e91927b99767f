#pragma once

#include "operator/lanes.hpp"
#include "operator/sweep.hpp"

#include <optional>

namespace kerf {

/// The layers as their vectorised kernels see them. A batch is eight cells along a side, at one
/// depth. A state holds its coefficients u between the memories w for x and for y, so that a batch
/// with one of them uses one stretch. With r the rate along one axis,
///
///     u̇ = Σ (r − w) − d u,      ẇ = σ (r − w) − α w.
struct LayerBatches : LaneTables {
  /// The traces of sound and of solids are only the waves that leave, p ± v, one for each pair.
  enum class Kind : std::uint8_t { system, sound, solid };
  static constexpr std::size_t factors_of_pair = 7;

  struct End {
    Link<At> outer{};
    Range own{}, heard{};
  };
  struct Axis {
    std::array<End, 2> ends{};
    Range transport{};
    /// In place of the entries, for each pair: the speed over the width; then for each end, the
    /// flux of the potential from the own potential, the own velocity and the wave that arrives.
    At pairs = 0;
    std::optional<At> absorption{}; ///< σ, then α.
  };
  struct Batch {
    std::array<Axis, 2> axes{};
    At damping = 0;
    At shares = 0;             ///< See `add_shares`.
    std::optional<At> rates{}; ///< Where u̇ is left, if it has yet to be slowed.
  };

  struct Shown {
    At batch = 0; ///< Its number among those of all ranks.
    At shares = 0;
  };

  /// A component that is part of a row of the traces along an axis.
  struct Mix {
    std::uint16_t row = 0;
    std::uint16_t component = 0;
  };
  /// A polynomial of the box on the faces of a contact.
  struct Voice {
    Link<std::size_t> cells{}; ///< In a state.
    At trace = 0;
  };
  /// Faces of the box with inputs at their Gauss points.
  struct FedFaces {
    std::array<std::optional<At>, block_width> inputs{}; ///< The first of each.
    At to_modes = 0;
    /// Two for each mix. The first takes its component to the row that goes outwards. The second
    /// takes it to the row that comes inwards at an inlet, and that row to it at a contact.
    At weights = 0;
  };
  /// Where a batch meets the rim or the band. Each takes the other's trace for its outside state.
  struct Contact {
    std::size_t port = 0;
    At shown = 0, heard = 0;
    At to_points = 0;
    Range voices{};
    FedFaces faces{};
  };

  /// Whole cells of the box, which are copied to the work space. Their traces follow them there.
  struct Visit {
    Link<std::size_t> cells{}; ///< In a state.
    At values = 0;
    At shares = 0;
  };
  /// Visited cells that go through the stage.
  struct Shore {
    Batch terms{};
    At visit = 0;
    std::array<bool, block_width> written{};
  };
  /// Where the incident wave is added on the way to a shore, and taken out on the way back.
  struct Inlet {
    struct End {
      At shown = 0, heard = 0;
    };
    std::size_t side = 0;
    End shore{}, layer{};
    FedFaces faces{};
  };

  /// Batches that go through a stage in one work space, which stays in cache. That starts with a
  /// cell of zeros and the traces of those that are shown: the Legendre modes along each port.
  struct Chunk {
    Range batches{};
    Range shown{}; ///< Those, and then their neighbours.
    Range shores{}, visits{}, contacts{}, inlets{}, linings{};
  };

  Kind kind = Kind::system;
  bool incident = false;                          ///< The inputs hold a wave.
  std::array<std::vector<std::size_t>, 2> moving; ///< The components that have waves along an axis.
  std::array<std::vector<Mix>, 2> mixes;
  std::vector<Batch> batches;
  std::vector<Shown> shown;
  std::vector<Voice> voices;
  std::vector<Contact> contacts;
  std::vector<Visit> visits;
  std::vector<Shore> shores;
  std::vector<Inlet> inlets;
  std::vector<Chunk> chunks;
  std::size_t first_value = 0;      ///< In a state.
  std::size_t component_stride = 0; ///< In the box.
  std::size_t rates_size = 0;

  [[nodiscard]] std::size_t cell_size() const { return components * mode_count(degree); }
  [[nodiscard]] std::size_t rows() const {
    return kind == Kind::sound ? 1 : kind == Kind::solid ? 2 : components;
  }
  [[nodiscard]] std::size_t memory_size(std::size_t axis) const {
    return (kind == Kind::system ? moving[axis].size() : 2 * rows()) * mode_count(degree);
  }
  [[nodiscard]] std::size_t width() const { return memory_size(0) + cell_size() + memory_size(1); }
  [[nodiscard]] std::size_t trace_size() const { return rows() * (degree + 1); }
  /// Where a state has a plane of u.
  [[nodiscard]] std::size_t value(std::size_t slot, std::size_t plane = 0) const {
    return first_value + Addressing::interleaved(width())(slot, memory_size(0) + plane);
  }

  /// The contacts' `inputs` get the layers' wave, on top of any incident one.
  void show(const Chunk& chunk, const double* state, double* inputs, Lanes* work) const;
  void update(const Chunk& chunk, const Stage& stage, const Lanes* work, Lanes* rates) const;
};

} // namespace kerf
