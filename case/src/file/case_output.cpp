#include "file/case_tables.hpp"

#include "file/case_probes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace kerf {
namespace {

constexpr int max_outputs = 1'000'000;
constexpr int min_picture_pixels = 200;

/// The name of an unknown, whatever it is made of, or an expression.
SolutionPicture picture_of(const std::optional<Entry>& field, const Entry& table,
                           const std::vector<std::string>& unknowns) {
  const std::string label = field ? field->text() : unknowns.front();
  if (const auto named = std::ranges::find(unknowns, label); named != unknowns.end()) {
    return {.style = {.label = label},
            .unknown = static_cast<std::size_t>(named - unknowns.begin())};
  }
  const ExpressionText source{label, field.value_or(table).origin()};
  std::vector<std::string> variables{"x", "y", "t"};
  variables.insert(variables.end(), unknowns.begin(), unknowns.end());
  const auto value_at = [expression = Expressions({source}, variables, table.scope())](
                            Point point, double time, std::span<const double> values) {
    std::array<double, 3 + max_components> arguments{point.x, point.y, time};
    std::ranges::copy(values, arguments.begin() + 3);
    return expression({arguments.data(), 3 + values.size()});
  };
  return {.field = value_at, .style = {.label = label}};
}

std::optional<SolutionPicture> read_picture(const Entry& table,
                                            const std::vector<std::string>& unknowns) {
  if (table.is(Value::Type::boolean)) {
    return table.boolean() ? std::optional(picture_of({}, table, unknowns)) : std::nullopt;
  }
  table.allow({"field", "range", "size", "zoom"});
  SolutionPicture picture = picture_of(table.find("field"), table, unknowns);
  if (const auto range = table.find("range")) {
    const auto ends = range->items("two numbers, [lowest, highest]", 2);
    const auto [lowest, highest] =
        picture.style.range.emplace(std::array{ends[0].number(), ends[1].number()});
    if (lowest >= highest) {
      range->refuse("the first number must be below the second");
    }
  }
  if (const auto size = table.find("size")) {
    picture.pixels = size->integer(min_picture_pixels, max_picture_pixels);
  }
  if (const auto zoom = table.find("zoom")) {
    zoom->allow({"lower", "upper"});
    picture.zoom = zoom->box();
  }
  return picture;
}

std::optional<WavPlan> read_wav_plan(const Entry& entry, const Problem& problem) {
  WavPlan plan;
  if (entry.is(Value::Type::table)) {
    entry.allow({"rate", "field", "bits"});
    if (const auto rate = entry.find("rate")) {
      plan.rate = rate->integer(1, WavPlan::max_rate);
    }
    if (const auto bits = entry.find("bits")) {
      plan.bits = bits->integer(16, 32);
    }
    if (const auto field = entry.find("field")) {
      std::vector<std::pair<std::string, std::size_t>> unknowns;
      for (const std::string& name : component_names(problem.equation)) {
        unknowns.emplace_back(name, unknowns.size());
      }
      plan.unknown = field->choice(unknowns);
    }
  } else if (!entry.boolean()) {
    return std::nullopt;
  }
  try {
    plan.check(problem);
  } catch (const InputError& error) {
    entry.refuse(error.what());
  }
  return plan;
}

} // namespace

void read_output(const Entry& table, bool has_equation, Case& input) {
  table.allow({"directory", "frames", "checkpoints", "monitor", "probes", "vtu", "png", "wav",
               "film", "frequencies", "reference", "sections", "far_field", "resonances", "maps"});
  RecordingPlan& output = input.output;
  if (const auto directory = table.find("directory")) {
    output.directory = directory->text();
    if (directory->text().starts_with("~/")) {
      directory->refuse("'~' is not expanded here; write the home folder out");
    }
  }
  if (const auto frames = table.find("frames")) {
    output.frames = frames->integer(0, max_outputs);
  }
  if (const auto checkpoints = table.find("checkpoints")) {
    output.checkpoints = checkpoints->integer(0, max_outputs);
  }
  if (const auto monitor = table.find("monitor")) {
    output.monitor = monitor->boolean();
  }
  if (const auto vtu = table.find("vtu")) {
    output.vtu = vtu->boolean();
  }
  if (const auto film = table.find("film")) {
    output.film = film->boolean();
    if (output.film && output.frames == 0) {
      film->refuse("a film needs frames");
    }
  }
  if (const auto probes = table.find("probes")) {
    read_probes(*probes, input);
  }
  if (const auto wav = table.find("wav"); wav && has_equation) {
    output.wav = read_wav_plan(*wav, input.problem);
  }
  if (const auto png = table.find("png"); png && has_equation) {
    output.picture = read_picture(*png, component_names(input.problem.equation));
  }
}

} // namespace kerf
