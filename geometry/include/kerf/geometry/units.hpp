#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace kerf {

enum class LengthUnit : std::uint8_t {
  angstrom,
  nanometre,
  micrometre,
  millimetre,
  centimetre,
  decimetre,
  metre,
  kilometre,
  mil,
  inch,
  foot,
  survey_foot,
  yard,
  mile,
  point,
  pica,
  pixel
};

/// Each unit after the symbol that users type: "mm", "in".
std::vector<std::pair<std::string, LengthUnit>> length_units();

std::string_view symbol(LengthUnit unit);

/// What one unit of a file's coordinates is: 1 mm, or 0.5 in.
struct DeclaredUnit {
  LengthUnit unit = LengthUnit::metre;
  double count = 1;
};

/// "mm", or "0.5 in".
std::string to_string(const DeclaredUnit& declared);

} // namespace kerf
