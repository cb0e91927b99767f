#include "target.hpp"

#include <file/impedance_table.hpp>

#include <cmath>

void kerf::fuzz::run(std::string_view bytes) {
  double before = -1;
  for (const auto& [frequency, impedance] : parse_impedance_table(bytes).rows) {
    require(frequency > before, "frequencies rise");
    require(std::isfinite(impedance.real()) && std::isfinite(impedance.imag()),
            "values are finite");
    before = frequency;
  }
  require(before >= 0, "a table has a row");
}
