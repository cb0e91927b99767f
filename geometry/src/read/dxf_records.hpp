#pragma once

#include <kerf/geometry/error.hpp>
#include <kerf/geometry/point.hpp>

#include <span>
#include <string_view>
#include <vector>

// The syntax of ASCII DXF. dxflib is not used: it reads what is no number as zero, drops vertices
// when a count is wrong, and gives no line numbers.

namespace kerf {

/// A group code and its value, which stand on two lines.
struct DxfGroup {
  int code = 0;
  std::string_view value;
  std::size_t line = 0; ///< Of the value.

  [[nodiscard]] double number() const;
};

/// An entity, a table entry or a mark: a group 0 and the groups up to the next.
struct DxfRecord {
  std::string type; ///< In capitals.
  std::size_t line = 0;
  std::vector<DxfGroup> groups{};

  [[nodiscard]] const DxfGroup* find(int code) const;
  /// As it is written, with its escapes resolved. Empty if it is absent.
  [[nodiscard]] std::string text(int code) const;
  /// The same in capitals, since DXF's names have no case.
  [[nodiscard]] std::string name(int code) const;
  [[nodiscard]] double number(int code) const;
  [[nodiscard]] double number(int code, double otherwise) const;
  [[nodiscard]] int integer(int code, int otherwise) const;
  [[nodiscard]] std::vector<double> numbers(int code) const;
  /// x has the code, and y the code plus 10.
  [[nodiscard]] Point point(int code) const { return {number(code), number(code + 10)}; }
  [[nodiscard]] InputError error(std::string_view cause) const;
};

/// The records of the sections that hold geometry.
struct DxfSections {
  int units = 0; ///< The header's $INSUNITS.
  std::vector<DxfRecord> layers;
  std::vector<DxfRecord> blocks;
  std::vector<DxfRecord> entities;
  std::vector<DxfRecord> objects; ///< Those that clip blocks.
};

DxfSections read_dxf_sections(std::string_view text);

} // namespace kerf
