#include "file/case_probes.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <set>

namespace kerf {
namespace {

constexpr int max_probes_in_group = 10'000;

std::vector<Point> probes_on_line(const Entry& table) {
  table.allow({"from", "to", "count"});
  const Point from = table.at("from").point();
  const Point to = table.at("to").point();
  const int count = table.at("count").integer(2, max_probes_in_group);
  std::vector<Point> points;
  points.reserve(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) {
    const double share = k / (count - 1.0);
    points.push_back({std::lerp(from.x, to.x, share), std::lerp(from.y, to.y, share)});
  }
  return points;
}

std::vector<Point> probes_on_ring(const Entry& table) {
  table.allow({"center", "radius", "count", "degrees"});
  const Point center = table.at("center").point();
  const double radius = table.at("radius").positive();
  const auto degrees = table.find("degrees");
  const int count = table.at("count").integer(degrees ? 2 : 1, max_probes_in_group);
  double first = 0;
  double spacing = 360.0 / count;
  if (degrees) {
    const auto ends = degrees->items("two angles, [first, last]", 2);
    first = ends[0].number();
    spacing = (ends[1].number() - first) / (count - 1);
  }
  std::vector<Point> points;
  points.reserve(static_cast<std::size_t>(count));
  for (int k = 0; k < count; ++k) {
    const double angle = (first + k * spacing) * std::numbers::pi / 180;
    points.push_back({center.x + radius * std::cos(angle), center.y + radius * std::sin(angle)});
  }
  return points;
}

std::vector<Point> probes_in_group(const Entry& table) {
  table.allow({"from", "to", "center", "radius", "count", "degrees"});
  if (table.find("from") || table.find("to")) {
    return probes_on_line(table);
  }
  if (!table.find("center") && !table.find("radius")) {
    table.refuse("expected [x, y], a line { from, to, count } or a ring { center, radius, count }");
  }
  return probes_on_ring(table);
}

} // namespace

void read_probes(const Entry& table, Case& input) {
  std::set<std::string> names;
  for (const Entry& entry : table.members()) {
    const auto add = [&](const std::string& name, Point point) {
      if (!names.insert(name).second) {
        entry.refuse(fmt::format("there is already a probe named '{}'", name));
      }
      input.output.probe_names.push_back(name);
      input.problem.probes.push_back(point);
    };
    if (entry.is(Value::Type::table)) {
      for (int number = 0; const Point point : probes_in_group(entry)) {
        add(fmt::format("{}_{}", entry.name(), number++), point);
      }
    } else {
      add(entry.name(), entry.point());
    }
  }
}

std::string probe_origin(const Entry& table, const std::string& name) {
  if (const auto single = table.find(name); single && !single->is(Value::Type::table)) {
    return single->origin();
  }
  const auto group = table.find(name.substr(0, name.rfind('_')));
  return fmt::format("{}: {}", group.value_or(table).origin(), name);
}

} // namespace kerf
