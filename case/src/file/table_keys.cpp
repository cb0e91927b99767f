#include "file/table_keys.hpp"

namespace kerf {

TablePart read_table_part(const Entry& table) {
  constexpr int most = 1'000'000;
  TablePart part;
  if (const auto lines = table.find("skip_lines")) {
    part.skip_lines = lines->integer(0, most);
  }
  if (const auto columns = table.find("columns")) {
    for (const Entry& column : columns->items("a list of columns, from 1, such as [4, 5]")) {
      part.columns.push_back(column.integer(1, most) - 1);
    }
  }
  return part;
}

} // namespace kerf
