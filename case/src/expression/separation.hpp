#pragma once

#include "expression/code.hpp"
#include "expression/interval.hpp"

#include <optional>
#include <span>
#include <vector>

namespace kerf {

/// A term of a sum. Each part has one result, and refuses none.
struct Factors {
  Code rest;  ///< Of the other variables, with any constant factor.
  Code alone; ///< Of the one variable.
};

/// Writes one result of the code as a sum of products, each with a factor in one variable alone. It
/// holds to rounding while the variables stay in their intervals. A factor is not finite only where
/// the result is not, or where a condition makes the other factor zero.
///
/// Nothing if the rules find no such sum of at most `most_terms`, or it would lose digits.
std::optional<std::vector<Factors>> separate(const Code& code, Register result, Register variable,
                                             std::span<const Interval> variables,
                                             std::size_t most_terms);

} // namespace kerf
