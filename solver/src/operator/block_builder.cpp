#include "operator/block_builder.hpp"

#include <algorithm>
#include <bit>

namespace kerf {
namespace {

std::uint32_t narrow_index(std::size_t index) { return static_cast<std::uint32_t>(index); }

} // namespace

std::pair<std::uint32_t, float> BlockRowsBuilder::stored(const Matrix& block) {
  const std::size_t modes = target_.modes;
  const double* first = std::find_if(block.data(), block.data() + block.size(),
                                     [](double entry) { return entry != 0; });
  const float sign = *first > 0 ? 1 : -1;
  std::vector<double> entries(BlockRows::block_size(modes));
  std::uint64_t hash = 0;
  for (Eigen::Index k = 0; k < block.size(); ++k) {
    const double entry = entries[BlockRows::place(modes, k % modes, k / modes)] =
        sign * block(k) + 0.0;
    hash = (std::rotl(hash, 23) ^ std::bit_cast<std::uint64_t>(entry)) * 0x9e3779b97f4a7c15;
  }
  const auto [known, is_new] = by_hash_.try_emplace(hash, narrow_index(count_));
  if (!is_new && std::equal(entries.begin(), entries.end(), target_.block(known->second))) {
    return {known->second, sign};
  }
  constexpr std::size_t per_line = sizeof(BlockRows::CacheLine) / sizeof(double);
  target_.lines.resize(((count_ + 1) * entries.size() + per_line - 1) / per_line);
  for (std::size_t at = count_ * entries.size(); const double entry : entries) {
    target_.lines[at / per_line].values[at % per_line] = entry;
    ++at;
  }
  return {narrow_index(count_++), sign};
}

void BlockRowsBuilder::add(const Matrix& block, std::size_t column, std::size_t reference) {
  if (!block.isZero(0)) {
    const auto [number, sign] = stored(block);
    target_.terms.push_back({number, narrow_index(column), narrow_index(reference), sign});
  }
}

void BlockRowsBuilder::add_diagonal(const Column& diagonal, std::size_t column) {
  add(diagonal, column, diagonal.size() > 1 ? BlockRows::diagonal : BlockRows::no_reference);
}

bool BlockRowsBuilder::add_if_one_wave(const Matrix& rows, std::size_t column,
                                       std::size_t reference) {
  const auto modes = static_cast<Eigen::Index>(target_.modes);
  std::vector<Eigen::Index> to;
  std::vector<Eigen::Index> from;
  for (Eigen::Index at = 0; at < rows.rows(); at += modes) {
    if (!rows.middleRows(at, modes).isZero(0)) {
      to.push_back(at);
    }
    if (!rows.middleCols(at, modes).isZero(0)) {
      from.push_back(at);
    }
  }
  if (modes == 1 || to.size() != 2 || from.size() != 2) {
    return false;
  }
  const auto part = [&](std::size_t i, std::size_t j) {
    return rows.block(to[i], from[j], modes, modes);
  };
  const Matrix block = part(0, 0);
  const auto share = [&](const Matrix& other) {
    return other.cwiseProduct(block).sum() / block.squaredNorm();
  };
  const double down = share(part(1, 0));
  const double across = share(part(0, 1));
  const double misfit = (part(1, 0) - down * block).norm() + (part(0, 1) - across * block).norm() +
                        (part(1, 1) - down * across * block).norm();
  if (!(misfit <= 4e-15 * block.norm())) {
    return false;
  }
  const auto [number, sign] = stored(block);
  const auto row = [&](std::size_t i) { return narrow_index(target_.rows() + to[i] / modes); };
  waiting_.emplace(
      row(1),
      BlockRows::WaveTerm{number,
                          {narrow_index(column + from[0]), narrow_index(column + from[1])},
                          {narrow_index(reference + from[0]), narrow_index(reference + from[1])},
                          {row(0), row(1)},
                          across,
                          {sign, sign * down}});
  return true;
}

void BlockRowsBuilder::end_row() {
  while (!waiting_.empty() && waiting_.begin()->first == target_.rows()) {
    target_.wave_terms.push_back(waiting_.extract(waiting_.begin()).mapped());
  }
  target_.starts.push_back(narrow_index(target_.terms.size()));
  target_.wave_starts.push_back(narrow_index(target_.wave_terms.size()));
}

SparseRows spelled_out(const BlockRows& blocks, std::size_t columns) {
  const std::size_t modes = blocks.modes;
  SparseRows result(static_cast<Eigen::Index>(blocks.rows() * modes),
                    static_cast<Eigen::Index>(columns));
  std::vector<std::pair<Eigen::Index, double>> entries;
  const auto add_row = [&](std::size_t row, const BlockRows::Term& term, double weight) {
    const bool diagonal = term.reference == BlockRows::diagonal;
    for (std::size_t j = 0; j < (diagonal ? 1 : modes); ++j) {
      if (const double value = weight * blocks.block(term.block)[BlockRows::place(modes, row, j)];
          value != 0) {
        entries.emplace_back(term.column + (diagonal ? row : j), value);
        if (j == 0 && term.reference < BlockRows::diagonal) {
          entries.emplace_back(term.reference, -value);
        }
      }
    }
  };
  std::vector<std::vector<std::pair<BlockRows::Term, double>>> from_waves(blocks.rows());
  for (const BlockRows::WaveTerm& wave : blocks.wave_terms) {
    for (std::size_t k = 0; k < 4; ++k) {
      from_waves[wave.rows[k / 2]].emplace_back(
          BlockRows::Term{wave.block, wave.columns[k % 2], wave.references[k % 2]},
          wave.row_weights[k / 2] * (k % 2 == 0 ? 1 : wave.second_column));
    }
  }
  for (Eigen::Index row = 0; row < result.rows(); ++row) {
    entries.clear();
    for (std::size_t k = blocks.starts[row / modes]; k < blocks.starts[row / modes + 1]; ++k) {
      add_row(row % modes, blocks.terms[k], blocks.terms[k].sign);
    }
    for (const auto& [term, weight] : from_waves[row / modes]) {
      add_row(row % modes, term, weight);
    }
    std::ranges::sort(entries);
    result.startVec(row);
    for (auto entry = entries.begin(); entry != entries.end();) {
      const Eigen::Index column = entry->first;
      double sum = 0;
      for (; entry != entries.end() && entry->first == column; ++entry) {
        sum += entry->second;
      }
      if (sum != 0) {
        result.insertBack(row, column) = sum;
      }
    }
  }
  result.finalize();
  return result;
}

} // namespace kerf
