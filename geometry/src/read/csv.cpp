#include "date_line.hpp"
#include "first_row.hpp"
#include "formats.hpp"

namespace kerf {

Region read_csv(std::string_view text, Declarations& declared, const WarningSink& warn) {
  PointTable table = read_point_table(text, warn);
  if (declared.projection == Projection::local) {
    join_across_date_line(table.rows);
  }
  declared.units = table.units;
  const PointRows rows = without_numeric_title(table.rows, warn);
  if (const auto second = second_surface(rows)) {
    const std::vector<PointRow> joined = joined_surfaces(rows, *second);
    return region_of_loops({joined}, LoopOverlap::refuse, warn);
  }
  const std::vector<PointRows> loops = split_into_loops(rows, warn);
  for (const PointRows loop : loops) {
    if (const auto open = describe_open_curve(loop)) {
      warn(*open + "; a straight edge closes it");
    }
  }
  return region_of_loops(loops, LoopOverlap::refuse, warn);
}

} // namespace kerf
