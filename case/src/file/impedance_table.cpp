#include "file/impedance_table.hpp"

#include "signal/heading.hpp"

#include <kerf/geometry/detail/number_columns.hpp>
#include <kerf/geometry/detail/parse_file.hpp>
#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace kerf {
namespace {

constexpr std::size_t max_impedance_file_bytes = std::size_t{64} << 20;

/// Refuses a header that says that the columns hold something else.
void check_impedance_heading(const NumberColumns& table) {
  if (const auto unit = first_among(table.heading_words, {"KHZ", "MHZ", "GHZ", "RAD", "OMEGA"})) {
    throw InputError(fmt::format("the header has '{}', but the columns must be the frequency in "
                                 "Hz, the real part and the imaginary part",
                                 *unit));
  }
  for (const std::vector<std::string>& name : table.names) {
    if (first_among(name, {"PHASE", "ANGLE", "ARG", "DEG", "DEGREES"})) {
      throw InputError("the header names a phase; give the real part and the imaginary part");
    }
  }
}

/// The columns of frequency, real part and imaginary part: in this order, unless named otherwise.
std::array<std::size_t, 3> impedance_columns(const NumberColumns& table) {
  const auto named = [&](std::size_t usual, std::initializer_list<std::string_view> words) {
    for (std::size_t column = 0; column < table.names.size(); ++column) {
      if (first_among(table.names[column], words)) {
        return column;
      }
    }
    return usual;
  };
  const std::size_t real = named(1, {"RE", "REAL", "RESISTANCE"});
  const std::size_t imaginary = named(2, {"IM", "IMAG", "IMAGINARY", "REACTANCE"});
  if (real == imaginary) {
    throw InputError("the header leaves the order of columns unclear; name them frequency, real "
                     "and imaginary");
  }
  return {3 - real - imaginary, real, imaginary};
}

} // namespace

std::vector<std::pair<double, std::complex<double>>> parse_impedance_table(std::string_view bytes) {
  const NumberColumns table = parse_number_columns(bytes);
  if (table.columns.size() != 3) {
    throw InputError(fmt::format("expected 3 columns (frequency, real part, imaginary part), but "
                                 "found {}",
                                 table.columns.size()));
  }
  check_impedance_heading(table);
  const auto [of_frequency, real, imaginary] = impedance_columns(table);
  const std::vector<double>& frequencies = table.columns[of_frequency];
  const bool falls = frequencies.back() < frequencies.front();
  std::vector<std::pair<double, std::complex<double>>> rows;
  rows.reserve(frequencies.size());
  for (std::size_t k = 0; k < frequencies.size(); ++k) {
    const double frequency = frequencies[k];
    if (frequency <= 0) {
      throw InputError(
          fmt::format("line {}: the frequency {} is not above 0", table.lines[k], frequency));
    }
    if (k > 0 && (falls ? frequency >= frequencies[k - 1] : frequency <= frequencies[k - 1])) {
      throw InputError(fmt::format("line {}: the frequency {} follows {}; they must all rise, or "
                                   "all fall",
                                   table.lines[k], frequency, frequencies[k - 1]));
    }
    rows.emplace_back(frequency, std::complex(table.columns[real][k], table.columns[imaginary][k]));
  }
  if (falls) {
    std::ranges::reverse(rows);
  }
  return rows;
}

std::vector<std::pair<double, std::complex<double>>>
read_impedance_table(const std::filesystem::path& file) {
  std::vector<std::pair<double, std::complex<double>>> rows;
  parse_file(file, max_impedance_file_bytes,
             [&](std::string_view bytes) { rows = parse_impedance_table(bytes); });
  return rows;
}

} // namespace kerf
