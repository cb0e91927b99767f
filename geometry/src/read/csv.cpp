#include "../curves/nesting.hpp"
#include "formats.hpp"
#include "point_loops.hpp"

namespace kerf {

Region read_csv(std::string_view text, const WarningSink& warn) {
  const std::vector<PointRow> rows = read_point_rows(text, warn);
  std::vector<Ring> rings;
  for (const PointRows loop : split_into_loops(rows, warn)) {
    rings.push_back(ring_of_rows(loop));
    if (const auto open = describe_open_curve(loop)) {
      warn(*open + "; a straight edge closes it");
    }
  }
  return even_odd_region(std::move(rings), LoopOverlap::refuse, warn);
}

} // namespace kerf
