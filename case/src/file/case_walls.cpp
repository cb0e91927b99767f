#include "file/case_walls.hpp"

#include "file/impedance_table.hpp"
#include "file/table_keys.hpp"

namespace kerf {
namespace {

BoundaryCondition read_impedance(const Entry& entry, const CaseSource& source) {
  if (!entry.is(Value::Type::table)) {
    return Impedance{entry.positive()};
  }
  entry.allow({"file", "form", "normalized", "scale", "frequency_scale", "convention", "skip_lines",
               "columns"});
  ImpedanceOptions options{read_table_part(entry)};
  if (const auto form = entry.find("form")) {
    using enum ImpedanceForm;
    options.form = form->choice<ImpedanceForm>({{"real_imaginary", real_imaginary},
                                                {"size_degrees", size_degrees},
                                                {"size_radians", size_radians}});
  }
  if (const auto normalized = entry.find("normalized")) {
    options.normalized = normalized->boolean();
  }
  if (const auto scale = entry.find("scale")) {
    options.scale = scale->positive();
  }
  if (const auto scale = entry.find("frequency_scale")) {
    options.frequency_scale = scale->positive();
  }
  if (const auto convention = entry.find("convention")) {
    using enum TimeConvention;
    options.convention = convention->choice<TimeConvention>({{"-iwt", minus}, {"+iwt", plus}});
  }
  const std::filesystem::path file = source.beside(entry.at("file").text());
  try {
    return read_impedance_table(file, options);
  } catch (const InputError& error) {
    entry.refuse(error.what());
  }
}

BoundaryCondition read_absorption(const Entry& table) {
  const Entry entry = table.at("absorption");
  const auto given = table.find("incidence");
  if (!given && entry.is(Value::Type::array)) {
    table.refuse(R"(say how the absorption was measured: incidence = "random" for a data sheet's )"
                 R"(reverberation room, or "normal" for an impedance tube)");
  }
  using enum SoundIncidence;
  const auto incidence =
      given ? given->choice<SoundIncidence>({{"normal", normal}, {"random", random}}) : normal;
  std::vector<AbsorptionBand> bands;
  if (entry.is(Value::Type::array)) {
    for (const Entry& band : entry.items("a list")) {
      const std::vector<Entry> pair =
          band.items("a frequency and its share, such as [125, 0.2]", 2);
      bands.push_back({pair[0].positive(), pair[1].number()});
    }
  } else if (incidence == normal) {
    return Absorption{entry.number()};
  } else {
    bands = {{1, entry.number()}, {2, entry.number()}};
  }
  ImpedanceTable wall;
  try {
    wall = absorbing_wall(bands, incidence);
  } catch (const InputError& error) {
    entry.refuse(error.what());
  }
  const std::complex<double> impedance = wall.rows.front().second;
  return entry.is(Value::Type::array)
             ? BoundaryCondition(wall)
             : Absorption{1 - std::norm((impedance - 1.0) / (impedance + 1.0))};
}

} // namespace

std::optional<BoundaryCondition> read_yielding_wall(const Entry& table, const CaseSource& source) {
  const auto thickness = table.find("thickness");
  if (const auto resistivity = table.find("flow_resistivity")) {
    table.allow({"flow_resistivity", "thickness"});
    return Porous{resistivity->positive(),
                  thickness ? std::optional(thickness->positive()) : std::nullopt};
  }
  if (thickness) {
    thickness->refuse("only a wall with flow_resistivity has a thickness");
  }
  const auto incidence = table.find("incidence");
  if (incidence && !table.find("absorption")) {
    incidence->refuse("only a wall with absorption has an incidence");
  }
  if (table.members().size() != (incidence ? 2 : 1)) {
    table.refuse("give one of inflow, absorbing, impedance, absorption, flow_resistivity, "
                 "normal_velocity and pressure");
  }
  if (table.find("absorption")) {
    return read_absorption(table);
  }
  const auto impedance = table.find("impedance");
  return impedance ? std::optional(read_impedance(*impedance, source)) : std::nullopt;
}

} // namespace kerf
