#include "target.hpp"

#include <data_grid/samples.hpp>

/// The content chooses the reader, so the targets differ in their seeds only.
void kerf::fuzz::run(std::string_view bytes) {
  constexpr std::array<std::optional<TableLayout>, 4> layouts{
      std::nullopt, TableLayout::points, TableLayout::matrix, TableLayout::axes};
  for (const std::optional<TableLayout> layout : layouts) {
    try {
      const DataGrid grid =
          parse_data_grid("file", bytes, {.default_extent = Box{{0, 0}, {1, 1}}, .layout = layout});
      const auto [lower, upper] = grid.coverage();
      require(lower.x < upper.x && lower.y < upper.y, "a grid covers something");
      for (const double share : {0.5, 0.31, 0.0, 1.0}) {
        require(std::isfinite(grid(lower + share * (upper - lower))), "values are finite");
      }
    } catch (const InputError& error) {
      require(std::string_view(error.what()).starts_with("file: "), "a refusal names the file");
    }
  }
}
