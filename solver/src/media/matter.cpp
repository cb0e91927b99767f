#include "media/matter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace kerf {
namespace {

std::string near_point(bool varies, Point point) {
  return varies ? fmt::format(" at ({:.6g}, {:.6g})", point.x, point.y) : "";
}

/// A raster's refusal names only its file.
template <class Work>
auto blaming(Property property, const ProblemError::Item& item, const Work& work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw ProblemError(ProblemError::part_of(property), error.what(), item);
  }
}

} // namespace

bool has_varying_property(const Problem& problem) {
  const auto varies = [](const Properties& properties) {
    return std::ranges::any_of(properties, [](const auto& entry) {
      return !std::holds_alternative<double>(entry.second);
    });
  };
  return varies(problem.properties) ||
         std::ranges::any_of(problem.materials, varies, &Material::properties);
}

Matter::Matter(const Problem& problem, std::optional<std::size_t> material)
    : equation_(problem.equation), named_(named_equation(equation_)) {
  if (named_) {
    for (const auto& [property, value] : named_->properties) {
      Given& given = given_.emplace_back();
      given.property = property;
      given.value = value;
    }
  }
  take(problem.properties, {});
  if (material) {
    item_ = *material;
    const Material& own = problem.materials.at(*material);
    take(own.properties, item_);
    if (own.h.size() > 0) {
      auto* system = std::get_if<System>(&equation_);
      if (system == nullptr) {
        throw ProblemError(ProblemError::Part::matrix_h, "only a system has a matrix H", item_);
      }
      system->h = own.h;
    }
  }
  for (const Given& given : all()) { // also those of a material that fills no cell
    if (is_number(given)) {
      sample(given, {});
    }
  }
  if (!is_graded()) {
    std::ignore = system({});
  }
}

void Matter::take(const Properties& properties, const ProblemError::Item& item) {
  for (const auto& [property, value] : properties) {
    const auto known = std::ranges::find(given_, property, &Given::property);
    const auto* function = std::get_if<std::function<double(Point)>>(&value);
    if (function != nullptr && !*function) {
      throw ProblemError(ProblemError::part_of(property),
                         fmt::format("{} has no function", name_of(property)), item);
    }
    if (known == given_.end() && property != Property::damping) {
      throw ProblemError(ProblemError::part_of(property),
                         fmt::format("this equation has no {}", name_of(property)), item);
    }
    (known == given_.end() ? damping_ : *known) = {property, value, item};
  }
}

std::vector<Matter::Given> Matter::all() const {
  std::vector<Given> list = given_;
  list.push_back(damping_);
  return list;
}

Properties Matter::properties() const {
  Properties by_name;
  for (const Given& given : all()) {
    by_name.emplace(given.property, given.value);
  }
  return by_name;
}

bool Matter::is_graded() const { return !std::ranges::all_of(given_, is_number); }

bool Matter::has_same_numbers(const Matter& other) const {
  const auto* system = std::get_if<System>(&equation_);
  const auto* others = std::get_if<System>(&other.equation_);
  return (system == nullptr || (system->h.size() == others->h.size() && system->h == others->h)) &&
         std::ranges::equal(all(), other.all(), [](const Given& a, const Given& b) {
           return is_number(a) && is_number(b) &&
                  std::get<double>(a.value) == std::get<double>(b.value);
         });
}

double Matter::sample(const Given& given, Point point) {
  const auto& [property, source, item] = given;
  double value = 0;
  if (const auto* raster = std::get_if<DataGrid>(&source)) {
    value = blaming(property, item, [&] { return (*raster)(point); });
  } else {
    value = is_number(given) ? std::get<double>(source) : std::get<1>(source)(point);
  }
  const bool may_vanish = property == Property::damping;
  if (!std::isfinite(value) || value < 0 || (value == 0 && !may_vanish)) {
    std::string words(name_of(property));
    std::ranges::replace(words, '_', property == Property::sound_speed ? ' ' : '_');
    throw ProblemError(
        ProblemError::part_of(property),
        fmt::format(
            "the {} must be {}, not {}{}{}", words, may_vanish ? "0 or more" : "positive", value,
            near_point(!is_number(given), point),
            property == Property::depth && std::holds_alternative<DataGrid>(source)
                ? "; for a raster of elevations give scale = -1, and for its shallows a minimum"
                : ""),
        item);
  }
  return value;
}

PropertyValues Matter::values(Point point) const {
  PropertyValues values;
  for (const Given& given : given_) {
    values[given.property] = sample(given, point);
  }
  if (const auto fault = named_->check != nullptr ? named_->check(values) : std::nullopt) {
    throw ProblemError(ProblemError::part_of(fault->property),
                       fault->cause + near_point(is_graded(), point), item_);
  }
  return values;
}

std::optional<double> Matter::uniform_scale(double Scales::* scale) const {
  PropertyValues values;
  for (const Given& given : given_) { // a NaN marks all that it enters
    values[given.property] = is_number(given) ? std::get<double>(given.value) : std::nan("");
  }
  const double value = named_->scales(values).*scale;
  return std::isnan(value) ? std::nullopt : std::optional(value);
}

std::optional<ConstantSystem> Matter::system(Point point) const {
  if (named_) {
    return named_->system(values(point));
  }
  if (const auto* advection = std::get_if<Advection>(&equation_)) {
    return constant_system(*advection);
  }
  try {
    const auto* given = std::get_if<System>(&equation_);
    return given != nullptr ? std::optional(constant_system(*given)) : std::nullopt;
  } catch (const ProblemError& error) {
    throw ProblemError(error.part(), error.what(), item_);
  }
}

void Matter::check_rasters(const std::function<Box()>& bounds,
                           const std::function<bool(Point)>& holds) const {
  for (const Given& given : all()) {
    if (const auto* raster = std::get_if<DataGrid>(&given.value)) {
      blaming(given.property, given.item, [&] {
        raster->require_covers(bounds());
        raster->require_data(holds);
      });
    }
  }
}

} // namespace kerf
