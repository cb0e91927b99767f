#include <kerf/solver/field_structure.hpp>

#include <utility>

namespace kerf {
namespace {

struct StructuredBatch {
  Field field;
  FieldStructure structure;

  void operator()(std::span<const Point> points, double time, std::span<double> values) const {
    if (const auto* batch = field.target<BatchField>()) {
      batch->at_points(points, time, values);
      return;
    }
    for (std::size_t k = 0; k < points.size(); ++k) {
      const std::size_t components = values.size() / points.size();
      field(points[k], time, values.subspan(k * components, components));
    }
  }
};

} // namespace

BatchField with_structure(Field field, FieldStructure structure) {
  return {StructuredBatch{std::move(field), std::move(structure)}};
}

const FieldStructure* structure_of(const Field& field) {
  const auto* batch = field.target<BatchField>();
  const auto* structured = batch != nullptr ? batch->at_points.target<StructuredBatch>() : nullptr;
  return structured != nullptr ? &structured->structure : nullptr;
}

} // namespace kerf
