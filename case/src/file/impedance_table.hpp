#pragma once

#include <complex>
#include <filesystem>
#include <string_view>
#include <utility>
#include <vector>

namespace kerf {

/// A CSV of frequency, real part and imaginary part, with or without a header. Gives at least one
/// row, with positive, rising frequencies. Throws InputError with the file, the line and the cause.
std::vector<std::pair<double, std::complex<double>>>
read_impedance_table(const std::filesystem::path& file);

/// The same for the content of that file. Errors lack its name.
std::vector<std::pair<double, std::complex<double>>> parse_impedance_table(std::string_view bytes);

} // namespace kerf
