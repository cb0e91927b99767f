#include <kerf/case/case.hpp>

#include "file/case_signals.hpp"
#include "file/case_tables.hpp"

#include <kerf/geometry/text.hpp>

#include <fmt/format.h>

#include <algorithm>

namespace kerf {
namespace {

void read_names(const Entry& root, const std::string& table, Scope::Kind kind, Scope& scope) {
  if (const auto names = root.find(table)) {
    for (const Entry& entry : names->members()) {
      scope.add(entry.name(), kind, entry.expression());
    }
  }
}

/// A bare word of `--set` may have been read as a number, but these keys hold text.
void spell_as_text(Value* value) {
  if (value != nullptr && value->type != Value::Type::string && value->setting) {
    value->type = Value::Type::string;
    value->text = *value->setting;
  }
}

/// Makes each `file` in a table, and in the tables within it, one that is found from anywhere.
void make_files_absolute(Value& value, const CaseSource& source) {
  for (Value& item : value.items) {
    if (item.key == "file" && item.type != Value::Type::table) {
      spell_as_text(&item);
      item.text = std::filesystem::absolute(source.beside(item.text)).string();
    }
    make_files_absolute(item, source);
  }
}

void forget_lines(Value& value) {
  value.line.reset();
  std::ranges::for_each(value.items, forget_lines);
}

} // namespace

void require_tables(const Entry& root, CaseUse use) {
  if (use != CaseUse::solve_on_given_mesh) {
    std::ignore = root.at("grid");
  }
  if (use != CaseUse::mesh) {
    for (const char* table : {"equation", "solution", "time"}) {
      std::ignore = root.at(table);
    }
  }
}

Case parse_case(const std::string& text, const std::filesystem::path& file,
                const std::vector<std::string>& settings, CaseUse use, CaseData data) {
  const std::string name = file.empty() ? "case" : file.string();
  const auto source = std::make_shared<CaseSource>(
      CaseSource{file, name, parse_toml(text, name), {}, std::move(data)});
  if (file.empty()) {
    forget_lines(source->document);
  }
  for (const std::string& setting : settings) {
    apply_setting(source->document, setting);
  }
  const Entry root = source->root();
  root.allow({"constants", "definitions", "signals", "grid", "shape", "patches", "equation",
              "solution", "point_source", "ports", "incident", "boundary", "scheme", "time",
              "output"});
  declare_signals(*source);
  read_names(root, "constants", Scope::Kind::constant, source->scope);
  read_names(root, "definitions", Scope::Kind::definition, source->scope);
  prepare_signals(*source);
  source->scope.resolve();

  Case input;
  for (const auto& [signal_name, signal] : source->scope.signals()) {
    if (use != CaseUse::mesh) {
      input.signals.emplace(signal_name, signal->samples());
    }
  }
  input.source = source;
  if (const auto grid = root.find("grid")) {
    input.grid = read_grid(*grid);
  }
  check_shapes(root);
  read_patches(root);
  input.problem.ports = read_ports(root);
  if (const auto scheme = root.find("scheme")) {
    input.scheme = read_scheme(*scheme);
    if (const auto split = scheme->find("split_corners")) {
      input.corners = split->boolean() ? Corners::split : Corners::as_cut;
    }
  }
  read_equation(root, use, input);
  read_problem(root, use, input);
  for (const Entry& shape : root.tables("shape")) {
    if (const auto tolerance = shape.find("tolerance")) {
      input.problem.wall_tolerance =
          std::max(input.problem.wall_tolerance, 1.001 * tolerance->number());
    }
  }
  if (const auto output = root.find("output")) {
    read_output(*output, root.find("equation").has_value(), input);
    read_analysis(root, *output, input);
  }
  require_tables(root, use);
  return input;
}

Case read_case(const std::filesystem::path& file, const std::vector<std::string>& settings,
               CaseUse use, CaseData data) {
  return parse_case(read_text_file(file, max_case_bytes), file, settings, use, std::move(data));
}

std::string resolved_case(const Case& input, double cfl) {
  Value document = input.source->document;
  apply_setting(document, fmt::format("scheme.degree={}", input.scheme.degree));
  if (document.find("scheme")->find("stabilization") == nullptr) {
    apply_setting(document, "scheme.stabilization=dod");
  }
  apply_setting(document, fmt::format("scheme.cfl={}", cfl));
  if (Value* output = document.find("output")) {
    spell_as_text(output->find("directory"));
  }
  if (Value* shapes = document.find("shape")) {
    for (Value& shape : shapes->items) {
      spell_as_text(shape.find("name"));
    }
  }
  for (const char* name : {"shape", "boundary", "equation", "solution", "incident", "signals"}) {
    if (Value* table = document.find(name)) {
      make_files_absolute(*table, *input.source);
    }
  }
  return fmt::format("# The case as Kerf {} ran it.\n{}", KERF_VERSION, to_toml(document));
}

} // namespace kerf
