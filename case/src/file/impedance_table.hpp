#pragma once

#include <kerf/geometry/detail/number_columns.hpp>
#include <kerf/solver/boundary.hpp>

#include <filesystem>
#include <string_view>

namespace kerf {

/// What the two columns after the frequency are.
enum class ImpedanceForm : std::uint8_t { real_imaginary, size_degrees, size_radians };
/// The sign in exp(±iωt).
enum class TimeConvention : std::uint8_t { minus, plus };

/// Each settles what a header may leave open, and wins over it.
struct ImpedanceOptions {
  TablePart part{};
  std::optional<ImpedanceForm> form{};
  std::optional<bool> normalized{};
  std::optional<double> scale{}, frequency_scale{};
  std::optional<TimeConvention> convention{};
};

/// A table of the frequency and two parts, with or without a header. Gives at least one row, with
/// rising frequencies. Throws InputError with the file, the line and the cause.
ImpedanceTable read_impedance_table(const std::filesystem::path& file,
                                    const ImpedanceOptions& options = {});

/// The same for the content of that file. Errors lack its name.
ImpedanceTable parse_impedance_table(std::string_view bytes, const ImpedanceOptions& options = {});

} // namespace kerf
