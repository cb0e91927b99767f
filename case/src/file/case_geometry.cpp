#include "file/case_rasters.hpp"

#include <kerf/case/meshing.hpp>
#include <kerf/geometry/limits.hpp>
#include <kerf/geometry/read.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace kerf {
namespace {

const std::vector<std::string>& outline_keys() {
  static const std::vector<std::string> keys{"line",      "polygon", "rectangle", "circle",
                                             "level_set", "file",    "raster"};
  return keys;
}

Entry outline_entry(const Entry& table) {
  std::optional<Entry> outline;
  for (const std::string& key : outline_keys()) {
    if (const auto found = table.find(key)) {
      if (outline) {
        found->refuse(fmt::format("a shape has one geometry key, and this one also has '{}'",
                                  outline->name()));
      }
      outline = found;
    }
  }
  if (!outline) {
    table.refuse(fmt::format("a shape needs one of: {}", fmt::join(outline_keys(), ", ")));
  }
  return *outline;
}

Polygon read_polygon_entry(const Entry& entry) {
  Polygon polygon;
  for (const Entry& corner : entry.items("a list of corners, [[x, y], ...]")) {
    polygon.outer.push_back(corner.point());
  }
  if (polygon.outer.size() < 3) {
    entry.refuse("a polygon needs at least three corners");
  }
  return polygon;
}

/// The key whose text names a file, or is WKT or GeoJSON itself.
std::optional<Entry> entry_to_read(const Entry& table) {
  const auto polygon = table.find("polygon");
  return polygon && polygon->is(Value::Type::string) ? polygon : table.find("file");
}

/// What has yet to be read gives an empty region here.
Outline read_outline(const Entry& entry) {
  if (entry.name() == "line") {
    entry.allow({"through", "degrees"});
    return HalfPlane{entry.at("through").point(), entry.at("degrees").number()};
  }
  if (entry.name() == "polygon" && !entry.is(Value::Type::string)) {
    return read_polygon_entry(entry);
  }
  if (entry.name() == "rectangle") {
    entry.allow({"lower", "upper"});
    const Box box = entry.box();
    return Rectangle{box.lower, box.upper};
  }
  if (entry.name() == "circle") {
    entry.allow({"center", "radius"});
    return Circle{entry.at("center").point(), entry.at("radius").positive()};
  }
  if (entry.name() == "level_set") {
    const Expressions value({entry.expression()}, {"x", "y"}, entry.scope());
    return LevelSet{[value](Point point) { return value(std::array{point.x, point.y}); }};
  }
  if (entry.name() == "raster") {
    check_raster(entry, {"above", "below"});
    if (entry.find("above").has_value() == entry.find("below").has_value()) {
      entry.refuse("give either 'above' or 'below': the value at which the shape's outline lies");
    }
    return Region{};
  }
  std::ignore = entry.text();
  return Region{};
}

ReadOptions read_file_options(const Entry& table) {
  for (const char* key : {"layers", "units", "projection", "origin"}) {
    if (const auto entry = table.find(key);
        entry && !entry_to_read(table) && (entry->name() == "layers" || !table.find("raster"))) {
      entry->refuse("this key is for a shape from a file");
    }
  }
  ReadOptions options = read_map_options(table);
  if (const auto layers = table.find("layers")) {
    const std::string wanted = R"(a list of one or more names, such as ["WALLS"])";
    for (const Entry& layer :
         layers->is(Value::Type::string) ? std::vector{*layers} : layers->items(wanted)) {
      options.layers.push_back(layer.text());
    }
    if (options.layers.empty()) {
      layers->refuse("expected " + wanted);
    }
  }
  return options;
}

/// A run prints no report on its geometry, so what is probably an oversight gets a warning.
void warn_of_missing_keys(const Entry& table, const GeometryFile& read,
                          const std::optional<Grid>& grid, const WarningSink& warn) {
  const std::string origin = entry_to_read(table)->origin();
  std::vector<std::string_view> used;
  for (const GeometryLayer& layer : read.source.layers) {
    if (layer.used) {
      used.emplace_back(layer.name);
    }
  }
  if (used.size() > 1 && !table.find("layers")) {
    warn(fmt::format("{}: the shape is made of the layers {}; choose with the key layers", origin,
                     fmt::join(used, ", ")));
  }
  if (!grid || !read.source.declared_units || read.source.units || table.find("scale")) {
    return;
  }
  const Box box = bounds(read.outline);
  const double ratio = norm(box.upper - box.lower) / norm(grid->upper - grid->lower);
  if (ratio > 8 || ratio < 1e-3) {
    warn(fmt::format("{}: the file's units are {}, and as it stands the shape is {:.3g} times the "
                     "size of the box; to convert it, give units, such as \"m\"",
                     origin, to_string(*read.source.declared_units), ratio));
  }
}

Shape read_shape(const Entry& table, std::size_t position) {
  std::vector<std::string> keys = outline_keys();
  keys.insert(keys.end(), {"name", "role", "scale", "rotate", "translate", "tolerance", "layers",
                           "units", "projection", "origin", "material"});
  table.allow(keys);
  read_file_options(table);
  Shape shape{.name = fmt::format("shape{}", position),
              .outline = read_outline(outline_entry(table))};
  if (const auto name = table.find("name")) {
    shape.name = name->text();
    if (shape.name == "default") {
      name->refuse("'default' stands for all other boundaries; choose another name");
    }
    if (std::set<std::string>{"left", "right", "bottom", "top"}.contains(shape.name)) {
      name->refuse(fmt::format("'{}' is a side of the box; choose another name", shape.name));
    }
  }
  const auto material = table.find("material");
  if (material) {
    std::ignore = material->members();
    shape.role = Role::interface;
  }
  if (const auto role = table.find("role")) {
    shape.role = role->choice<Role>(
        {{"solid", Role::solid}, {"fluid", Role::fluid}, {"interface", Role::interface}});
  }
  if (material && shape.role == Role::solid) {
    material->refuse("a solid is removed, so it has no material; leave out its role");
  }
  if (const auto scale = table.find("scale"); scale && scale->is(Value::Type::array)) {
    const auto factors = scale->items("one factor, or two as [x, y]", 2);
    shape.placement.stretch = {factors[0].positive(), factors[1].positive()};
  } else if (scale) {
    shape.placement.scale = scale->positive();
  }
  if (const auto rotate = table.find("rotate")) {
    shape.placement.rotate = rotate->number();
  }
  if (const auto translate = table.find("translate")) {
    shape.placement.translate = translate->point() - Point{};
  }
  if (const auto tolerance = table.find("tolerance")) {
    shape.tolerance = tolerance->positive();
  }
  return shape;
}

/// Expressions already start their messages with their origin.
[[noreturn]] void refuse_at(const Entry& entry, const InputError& error) {
  const std::string message = error.what();
  if (const std::size_t start = message.find(entry.origin()); start != std::string::npos) {
    throw InputError(message.substr(start));
  }
  entry.refuse(message);
}

GeometryFile read_shape_file(const Entry& table, const CaseSource& source,
                             const ReadOptions& options, const WarningSink& warn) {
  const Entry file = entry_to_read(table).value();
  try {
    return file.name() == "file" ? read_geometry_file(source.beside(file.text()), options, warn)
                                 : read_geometry_text(file.text(), file.origin(), options, warn);
  } catch (const InputError& error) {
    refuse_at(file, error);
  }
}

/// The outline has a kink in every pixel, so there is no high order to keep.
void set_threshold_outline(const Entry& table, const Case& input, Shape& shape) {
  constexpr double tolerance_in_cells = 1e-3;
  const Entry entry = table.at("raster");
  const DataGrid raster = read_raster(entry, *input.source, input.grid, read_file_options(table));
  const auto above = entry.find("above");
  shape.outline = above ? where_above(raster, above->number())
                        : where_below(raster, entry.at("below").number());
  if (input.grid && !shape.tolerance) {
    shape.tolerance = tolerance_in_cells * input.grid->h();
  }
}

/// Nothing if there is no jump, or the cut fails. Cells then take means.
std::optional<Mesh> mesh_with_jumps(const Case& input, const std::vector<Shape>& shapes,
                                    std::span<const WallPatch> patches) {
  std::vector<Shape> all = shapes_of_jumps(input);
  if (all.empty()) {
    return std::nullopt;
  }
  all.insert(all.begin(), shapes.begin(), shapes.end());
  try {
    return make_mesh(grid_of(input), all, input.scheme.degree, Corners::split_with_interfaces,
                     SmallBodies::refined, patches);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

} // namespace

Grid read_grid(const Entry& table) {
  table.allow({"lower", "upper", "cells", "periodic"});
  const Box box = table.box();
  Grid grid{.lower = box.lower, .upper = box.upper};
  const auto cells = table.at("cells").items("two counts, [nx, ny]", 2);
  grid.cells = {cells[0].integer(1, max_cells_per_direction),
                cells[1].integer(1, max_cells_per_direction)};
  if (const auto periodic = table.find("periodic")) {
    const auto flags = periodic->items("one flag per direction, such as [true, false]", 2);
    grid.periodic = {flags[0].boolean(), flags[1].boolean()};
  }
  return grid;
}

const Grid& grid_of(const Case& input) {
  if (!input.grid) {
    require_tables(input.source->root(), CaseUse::mesh);
  }
  return input.grid.value();
}

void check_shapes(const Entry& root) {
  for (const Entry& table : root.tables("shape")) {
    read_shape(table, 0);
  }
}

std::vector<MaterialPlace> material_places(const Entry& root) {
  const std::vector<Entry> tables = root.tables("shape");
  std::vector<MaterialPlace> places;
  for (std::size_t position = 0, next_copy = tables.size(); position < tables.size(); ++position) {
    if (tables[position].find("material")) {
      const Shape shape = read_shape(tables[position], position);
      places.push_back({shape.name, position, shape.role == Role::fluid ? next_copy++ : position});
    }
  }
  return places;
}

std::optional<Point> origin_of_shapes(const CaseSource& source) {
  for (const Entry& table : source.root().tables("shape")) {
    const ReadOptions options = read_file_options(table);
    if (entry_to_read(table) && options.projection == Projection::local) {
      return options.origin ? options.origin
                            : read_shape_file(table, source, options, {}).source.origin;
    }
  }
  return std::nullopt;
}

SourcedShapes read_sourced_shapes(const Case& input, const WarningSink& warn) {
  SourcedShapes all;
  std::optional<Point> map_origin; // the first, so that several maps fit each other
  for (const Entry& table : input.source->root().tables("shape")) {
    all.shapes.push_back(read_shape(table, all.shapes.size()));
    if (table.find("raster")) {
      set_threshold_outline(table, input, all.shapes.back());
    }
    if (!entry_to_read(table)) {
      continue;
    }
    ReadOptions options = read_file_options(table);
    if (options.projection == Projection::local && !options.origin) {
      options.origin = map_origin;
    }
    GeometryFile read = read_shape_file(table, *input.source, options, warn);
    if (warn) {
      warn_of_missing_keys(table, read, input.grid, warn);
    }
    map_origin = map_origin ? map_origin : read.source.origin;
    all.shapes.back().outline = std::move(read.outline);
    all.sources.push_back(std::move(read.source));
  }
  for (const MaterialPlace& place : material_places(input.source->root())) {
    if (place.in_mesh != place.in_case) {
      all.shapes.push_back(all.shapes[place.in_case]);
      all.shapes.back().role = Role::interface;
    }
  }
  return all;
}

std::vector<Shape> read_shapes(const Case& input, const WarningSink& warn) {
  return read_sourced_shapes(input, warn).shapes;
}

Mesh make_mesh(const Case& input, const std::vector<Shape>& shapes) {
  const Entry root = input.source->root();
  const Grid& grid = grid_of(input);
  Corners corners = input.corners.value_or(Corners::as_cut);
  if (corners == Corners::split && !material_places(root).empty()) {
    corners = Corners::split_with_interfaces;
  }
  const std::vector<WallPatch> patches = read_patches(root);
  if (corners != Corners::as_cut && input.small_bodies == SmallBodies::refined) {
    if (const auto mesh = mesh_with_jumps(input, shapes, patches)) {
      return *mesh;
    }
  }
  try {
    return make_mesh(grid, shapes, input.scheme.degree, corners,
                     corners == Corners::as_cut ? SmallBodies::as_cut : input.small_bodies,
                     patches);
  } catch (const PatchError& error) {
    refuse_patch(root, patches, error);
  } catch (const ShapeError& error) {
    refuse_at(outline_entry(root.tables("shape").at(error.position())), error);
  } catch (const InputError& error) {
    if (std::string_view(error.what()).starts_with(input.source->file_name)) {
      throw; // from a level set
    }
    const bool shapes_at_fault =
        !shapes.empty() && !std::string_view(error.what()).starts_with("the grid");
    refuse_at(shapes_at_fault ? root.at("shape") : root.at("grid"), error);
  }
}

void check_given_mesh(const Case& input, const Mesh& mesh, const std::filesystem::path& mesh_file,
                      const WarningSink& warn) {
  const Entry root = input.source->root();
  if (input.grid) {
    const auto compare = [&](const std::string& key, const auto& wanted, const auto& found) {
      if (wanted != found) {
        const Entry grid = root.at("grid");
        grid.find(key).value_or(grid).refuse(fmt::format(
            "the mesh {} has {} = [{}], but the case has [{}]; make them agree, or drop the "
            "case's grid with --set grid=",
            mesh_file.string(), key, fmt::join(found, ", "), fmt::join(wanted, ", ")));
      }
    };
    const auto pair = [](Point point) { return std::array{point.x, point.y}; };
    compare("lower", pair(input.grid->lower), pair(mesh.grid().lower));
    compare("upper", pair(input.grid->upper), pair(mesh.grid().upper));
    compare("cells", input.grid->cells, mesh.grid().cells);
    compare("periodic", input.grid->periodic, mesh.grid().periodic);
  }
  if (warn && !root.tables("shape").empty()) {
    warn(fmt::format("the geometry is that of {}; the shapes in {} are not read{}",
                     mesh_file.string(), input.source->file_name,
                     input.scheme.degree == 0
                         ? ""
                         : ". Its curves limit the order unless it was made for this degree"));
  }
}

} // namespace kerf
