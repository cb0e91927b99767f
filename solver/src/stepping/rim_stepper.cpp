#include "stepping/rim_stepper.hpp"

namespace kerf {

RimStepper::RimStepper(const Share& share, const Threads& threads)
    : rim_(share.rim), threads_(threads), first_input_(share.band.inputs.size()),
      peaks_(share, rim_.own_cells), work_(rim_.batches.work_size) {}

void RimStepper::apply(const Stage& stage, const double* inputs) {
  const RimBatches& batches = rim_.batches;
  for (std::size_t at = first_input_ * batches.components;
       const auto [place, weight] : rim_.feeds) {
    for (std::size_t a = 0; a < batches.components; ++a) {
      work_[place / block_width + a * (batches.degree + 1)].values[place % block_width] =
          weight * inputs[at++];
    }
  }
  threads_.for_chunks(batches.chunks.size(), batches.updated_chunks > 1 ? 1 : 2,
                      [&](std::size_t begin, std::size_t end) {
                        for (std::size_t chunk = begin; chunk < end; ++chunk) {
                          batches.show(batches.chunks[chunk], stage.in, work_.data());
                        }
                      });
  threads_.for_chunks(batches.updated_chunks, 1, [&](std::size_t chunk, std::size_t /*end*/) {
    batches.update(batches.chunks[chunk], stage, work_.data());
  });
}

Column RimStepper::supply() const {
  Column supply(rim_.supply.rows());
  for (Eigen::Index a = 0; a < supply.size(); ++a) {
    supply(a) = long_row_times(rim_.supply, a, work_.front().values.data());
  }
  return supply;
}

std::size_t RimStepper::bytes() const {
  return rim_.bytes() + std::span(work_).size_bytes() + peaks_.bytes();
}

} // namespace kerf
