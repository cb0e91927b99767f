#include "file/impedance_table.hpp"

#include "signal/heading.hpp"

#include <kerf/geometry/detail/parse_file.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numbers>

namespace kerf {
namespace {

constexpr std::size_t max_impedance_file_bytes = std::size_t{64} << 20;

constexpr Words frequency_words = "F FR FREQ FREQUENCY FREQUENCIES FREQUENZ HZ HERTZ";
constexpr Words other_frequency_units = "KHZ MHZ GHZ RAD OMEGA \u03c9";
constexpr Words real_words = "RE REAL RESISTANCE R ZR ZRE REZ ZREAL REALTEIL";
constexpr Words imaginary_words = "IM IMAG IMAGINARY REACTANCE X ZI ZIM IMZ ZIMAG";
constexpr Words size_words = "ABS MAG MAGNITUDE MODULUS AMPLITUDE SIZE";
constexpr Words degree_words = "DEG DEGREE DEGREES \u00b0";
constexpr Words radian_words = "RAD RADIAN RADIANS";
constexpr Words phase_words = "PHASE PHI ANGLE ARG \u03c6";
constexpr Words normalized_words =
    "NORMALIZED NORMALISED NORM ZETA ZN RHO RHOC \u03b6 \u03c1 \u03c1C";
constexpr Words other_impedance_units = "KRAYL KRAYLS MRAYL MRAYLS KPA MPA CGS";
constexpr Words plain_words =
    "Z ZS IMPEDANCE SURFACE SPECIFIC ACOUSTIC PART OF THE IN RAYL RAYLS MKS "
    "PA PAS \u00b7S PA\u00b7S N NS KG M M\u00b2 M\u00b3 M\u00b2S S C";

/// What the header of a table of three columns says, as far as the keys leave it open.
class ImpedanceHeader {
public:
  ImpedanceHeader(const NumberColumns& table, const ImpedanceOptions& options)
      : table_(table), options_(options) {
    for (std::size_t k = 0; k < words_.size(); ++k) {
      words_[k] = words_of_heading(table.columns[k].heading);
    }
    if (options.part.columns.empty()) {
      find_order();
    }
    check_units();
    if (!options.form) {
      check_known();
    }
  }

  /// The frequency, then the real part or the size, then the other.
  std::array<std::size_t, 3> order{0, 1, 2};

  [[nodiscard]] ImpedanceForm form() const {
    if (options_.form || (!is_size(order[1]) && !is_phase(order[2]))) {
      return options_.form.value_or(ImpedanceForm::real_imaginary);
    }
    if (has(order[1], real_words) || has(order[2], imaginary_words)) {
      refuse_form("the header mixes a size or a phase with a real or an imaginary part");
    }
    const auto sizes = std::ranges::minmax(table_.columns[order[1]].values);
    const auto phases = std::ranges::minmax(table_.columns[order[2]].values);
    // A passive wall's phase is within a right angle, and its size cannot change without one.
    const bool is_wide = std::max(-phases.min, phases.max) > 0.51 * std::numbers::pi;
    if (has(order[2], radian_words) ||
        (!has(order[2], degree_words) && !is_wide && sizes.max > 1.5 * sizes.min)) {
      return ImpedanceForm::size_radians;
    }
    if (!has(order[2], degree_words) && !is_wide) {
      refuse_form("the header does not say whether the phase is in degrees or in radians");
    }
    return ImpedanceForm::size_degrees;
  }

  [[nodiscard]] bool is_normalized() const {
    const auto says_so = [&](std::size_t column) {
      std::string text = table_.columns[column].heading;
      std::erase_if(text, [](char letter) { return letter == ' ' || letter == '_'; });
      return has(column, normalized_words) || text.find("/Z0") != std::string::npos;
    };
    return options_.normalized.value_or(
        says_so(order[1]) || says_so(order[2]) ||
        first_among(words_of_heading(table_.heading), "NORMALIZED NORMALISED"));
  }

private:
  [[noreturn]] static void refuse_form(const std::string& cause) {
    throw InputError(
        fmt::format(R"({}; say what follows the frequency, with form = "real_imaginary", )"
                    R"("size_degrees" or "size_radians")",
                    cause));
  }

  [[nodiscard]] bool has(std::size_t column, Words wanted) const {
    return first_among(words_[column], wanted).has_value();
  }
  [[nodiscard]] bool is_size(std::size_t column) const {
    return has(column, size_words) || table_.columns[column].heading.find('|') != std::string::npos;
  }
  [[nodiscard]] bool is_phase(std::size_t column) const {
    return has(column, phase_words) || has(column, degree_words);
  }

  void find_order() {
    for (std::size_t column = 3; column-- > 0;) {
      order[1] = has(column, real_words) || is_size(column) ? column : order[1];
      order[2] = has(column, imaginary_words) || is_phase(column) ? column : order[2];
    }
    order[0] = 3 - order[1] - order[2];
    if (order[1] == order[2] || has(order[1], frequency_words) || has(order[2], frequency_words)) {
      throw InputError("the header leaves the order of columns unclear; name them frequency, real "
                       "and imaginary, or list them in that order with the key columns");
    }
  }

  void check_units() const {
    const std::vector<std::string> all = words_of_heading(table_.heading);
    auto unit = first_among(words_[order[0]], other_frequency_units);
    unit = unit ? unit : first_among(all, "KHZ MHZ GHZ");
    if (unit && !options_.frequency_scale) {
      throw InputError(
          fmt::format("the header has '{}', so the frequency may not be in Hz; give the "
                      "key frequency_scale, such as 1e3 for kHz",
                      *unit));
    }
    if (unit = first_among(all, other_impedance_units); unit && !options_.scale) {
      throw InputError(
          fmt::format("the header has '{}', so the impedance may not be in Pa s/m; give "
                      "the key scale, such as 1e6 for Mrayl",
                      *unit));
    }
  }

  void check_known() const {
    for (const std::vector<std::string>& words : words_) {
      for (const std::string& word : words) {
        const auto is_in = [&](Words known) { return first_among({word}, known).has_value(); };
        if (std::ranges::none_of(std::array{frequency_words, other_frequency_units, real_words,
                                            imaginary_words, size_words, degree_words, radian_words,
                                            phase_words, normalized_words, other_impedance_units,
                                            plain_words},
                                 is_in)) {
          refuse_form(fmt::format(
              "the header has '{}', which is not known of an impedance. If it is one", word));
        }
      }
    }
  }

  const NumberColumns& table_;
  const ImpedanceOptions& options_;
  std::array<std::vector<std::string>, 3> words_;
};

void check_frequency_order(const NumberColumns& table, std::span<const double> frequencies) {
  const bool falls = frequencies.back() < frequencies.front();
  for (std::size_t k = 0; k < frequencies.size(); ++k) {
    if (frequencies[k] < 0) {
      throw InputError(
          fmt::format("line {}: the frequency {} is negative", table.lines[k], frequencies[k]));
    }
    if (k > 0 &&
        (falls ? frequencies[k] >= frequencies[k - 1] : frequencies[k] <= frequencies[k - 1])) {
      throw InputError(fmt::format("line {}: the frequency {} follows {}; they must all rise, or "
                                   "all fall",
                                   table.lines[k], frequencies[k], frequencies[k - 1]));
    }
  }
}

} // namespace

ImpedanceTable parse_impedance_table(std::string_view bytes, const ImpedanceOptions& options) {
  const NumberColumns table = parse_number_columns(bytes, options.part);
  if (table.columns.size() != 3) {
    throw InputError(
        fmt::format("expected 3 columns (frequency, real part, imaginary part), but found {}{}",
                    table.columns.size(),
                    table.columns.size() > 3 ? "; choose them with the key columns" : ""));
  }
  const ImpedanceHeader header(table, options);
  const ImpedanceForm form = header.form();
  const auto column = [&](std::size_t place) -> std::span<const double> {
    return table.columns[header.order[place]].values;
  };
  check_frequency_order(table, column(0));
  ImpedanceTable wall{{}, header.is_normalized(), options.convention.has_value()};
  for (std::size_t k = 0; k < table.lines.size(); ++k) {
    std::complex<double> value(column(1)[k], column(2)[k]);
    if (form != ImpedanceForm::real_imaginary) {
      const double phase =
          value.imag() * (form == ImpedanceForm::size_degrees ? std::numbers::pi / 180 : 1);
      value = value.real() * std::polar(1.0, phase);
    }
    wall.rows.emplace_back(options.frequency_scale.value_or(1) * column(0)[k],
                           options.scale.value_or(1) * (options.convention == TimeConvention::plus
                                                            ? std::conj(value)
                                                            : value));
  }
  std::ranges::sort(wall.rows, {}, [](const auto& row) { return row.first; });
  return wall;
}

ImpedanceTable read_impedance_table(const std::filesystem::path& file,
                                    const ImpedanceOptions& options) {
  ImpedanceTable wall;
  parse_file(file, max_impedance_file_bytes,
             [&](std::string_view bytes) { wall = parse_impedance_table(bytes, options); });
  return wall;
}

} // namespace kerf
