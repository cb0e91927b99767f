#include "file/case_tables.hpp"

#include "expression/conditions.hpp"

#include <algorithm>

namespace kerf {
namespace {

/// Those of the equation and the materials, but for the damping, whose mean serves well.
std::vector<ExpressionText> property_formulas(const Case& input) {
  const Entry root = input.source->root();
  std::vector<std::optional<Entry>> tables{root.find("equation")};
  if (!tables.front()) {
    return {};
  }
  for (const Entry& shape : root.tables("shape")) {
    tables.push_back(shape.find("material"));
  }
  std::vector<ExpressionText> formulas;
  for (const Property property : properties_of(input.problem.equation)) {
    for (const std::optional<Entry>& table : tables) {
      const auto entry = table ? table->find(std::string(name_of(property))) : std::nullopt;
      if (entry && entry->is(Value::Type::string) && property != Property::damping) {
        formulas.push_back(entry->expression());
      }
    }
  }
  return formulas;
}

/// Whether a property jumps where a function changes its sign between two points.
bool jumps_between(const Expressions& properties, const LevelSet& outline, Point from, Point to) {
  constexpr double least_jump = 0.02;
  const bool starts_inside = outline.value(from) < 0;
  if (starts_inside == (outline.value(to) < 0)) {
    return false;
  }
  for (int halving = 0; halving < 20; ++halving) {
    const Point middle = from + 0.5 * (to - from);
    ((outline.value(middle) < 0) == starts_inside ? from : to) = middle;
  }
  std::vector<double> before(properties.code().results.size());
  std::vector<double> after = before;
  properties(std::array{from.x, from.y}, before);
  properties(std::array{to.x, to.y}, after);
  return !std::ranges::equal(before, after, [](double a, double b) {
    const bool jumps = std::min(a, b) > 0 && std::abs(a - b) > least_jump * std::min(a, b);
    return !jumps;
  });
}

/// It looks along the diagonals of the cells, or of some of them on a large grid.
bool jumps_in_cells(const Expressions& properties, const LevelSet& outline, const Grid& grid) {
  constexpr int parts = 4;
  constexpr double margin = 1e-6; // a jump on a grid line needs no cut
  const int stride = 1 + static_cast<int>(1.0 * grid.cells[0] * grid.cells[1] / (1 << 16));
  for (int j = 0; j < grid.cells[1]; ++j) {
    for (int i = j % stride; i < grid.cells[0]; i += stride) {
      const auto place = [&](int part) {
        const double share = std::lerp(margin, 1 - margin, 1.0 * part / parts);
        return grid.lower + Vector{(i + share) * grid.dx(),
                                   (j + ((i + j) % 2 == 0 ? share : 1 - share)) * grid.dy()};
      };
      for (int part = 0; part < parts; ++part) {
        if (jumps_between(properties, outline, place(part), place(part + 1))) {
          return true;
        }
      }
    }
  }
  return false;
}

} // namespace

std::vector<Shape> shapes_of_jumps(const Case& input) {
  constexpr std::size_t most_conditions = 32;
  Code code = Expressions(property_formulas(input), {"x", "y"}, input.source->scope).code();
  code.sources.clear(); // a property need not make sense outside its material
  const std::vector<Expressions> margins = margins_of_conditions(code);
  const Expressions properties(std::move(code));
  std::vector<Shape> shapes;
  for (const Expressions& margin :
       std::span(margins).first(std::min(margins.size(), most_conditions))) {
    const LevelSet outline{[margin](Point point) {
      const double value = margin(std::array{point.x, point.y});
      return std::isnan(value) ? 1 : value;
    }};
    if (jumps_in_cells(properties, outline, grid_of(input))) {
      shapes.push_back({"(jump)", Role::interface, outline});
    }
  }
  return shapes;
}

} // namespace kerf
