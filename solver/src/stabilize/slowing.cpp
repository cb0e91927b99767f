#include "stabilize/slowing.hpp"

#include <algorithm>

namespace kerf {

std::vector<std::vector<Eigen::Index>> unrelated_rows(const Matrix& rows) {
  const Matrix pattern = rows.cwiseAbs().cwiseSign();
  const Matrix shared = pattern * pattern.transpose();
  std::vector<std::vector<Eigen::Index>> families;
  std::vector<bool> taken(rows.rows());
  for (Eigen::Index first = 0; first < rows.rows(); ++first) {
    if (taken[first]) {
      continue;
    }
    taken[first] = true;
    std::vector<Eigen::Index>& family = families.emplace_back(1, first);
    for (std::size_t next = 0; next < family.size(); ++next) {
      for (Eigen::Index row = first; row < rows.rows(); ++row) {
        if (!taken[row] && shared(row, family[next]) > 0) {
          taken[row] = true;
          family.push_back(row);
        }
      }
    }
  }
  return families;
}

FastRows fast_rows(const Matrix& rows, double fastest_rate) {
  constexpr double trusted_share = 1e-8; // of a Gram matrix's largest eigenvalue
  const double limit = fastest_rate * fastest_rate * (1 + 1e-6);
  FastRows fast{Matrix(0, rows.rows()), Column(0)};
  // The rates of a hair span more digits than their squares keep, so they are peeled off in turns.
  for (Matrix rest = Matrix::Identity(rows.rows(), rows.rows()); rest.rows() > 0;) {
    const Matrix mixed = rest * rows;
    const Spectrum gram = symmetric_spectrum(mixed * mixed.transpose());
    const double trusted = trusted_share * gram.values.maxCoeff();
    std::vector<Eigen::Index> doubtful;
    for (Eigen::Index k = 0; k < gram.values.size(); ++k) {
      if (const double square = gram.values(k); square > std::max(limit, trusted)) {
        const Eigen::Index count = fast.compliance.size();
        fast.weights.conservativeResize(count + 1, Eigen::NoChange);
        fast.weights.row(count) = gram.vectors.col(k).transpose() * rest / std::sqrt(square);
        fast.compliance.conservativeResize(count + 1);
        fast.compliance(count) =
            std::max(least_compliance, 1 / (square / (fastest_rate * fastest_rate) - 1));
      } else if (trusted > limit) {
        doubtful.push_back(k);
      }
    }
    rest = gram.vectors(Eigen::all, doubtful).transpose() * rest;
  }
  return fast;
}

} // namespace kerf
