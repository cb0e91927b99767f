#include "file/raster_options.hpp"

namespace kerf {

DataGridOptions read_raster_options(const Entry& table, const std::optional<Grid>& grid) {
  DataGridOptions options;
  if (const auto extent = table.find("extent")) {
    extent->allow({"lower", "upper"});
    options.extent = extent->box();
  } else if (grid) {
    options.default_extent = Box{grid->lower, grid->upper};
  }
  if (const auto entry = table.find("first_row")) {
    options.first_row = entry->choice<FirstRow>(
        {{"top", FirstRow::top}, {"bottom", FirstRow::bottom}, {"left", FirstRow::left}});
  }
  if (const auto entry = table.find("values_at")) {
    options.values_at =
        entry->choice<ValuesAt>({{"centers", ValuesAt::centers}, {"corners", ValuesAt::corners}});
  }
  if (const auto entry = table.find("layout")) {
    options.layout = entry->choice<TableLayout>({{"points", TableLayout::points},
                                                 {"matrix", TableLayout::matrix},
                                                 {"axes", TableLayout::axes}});
  }
  if (const auto entry = table.find("no_data")) {
    options.no_data = entry->number();
  }
  return options;
}

} // namespace kerf
