#include "dxf_records.hpp"

#include "decode.hpp"
#include "formats.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <charconv>

namespace kerf {
namespace {

constexpr int dxf_comment_code = 999;
constexpr std::size_t max_dxf_records = 4'000'000;
constexpr std::size_t max_dxf_groups = 40'000'000;

/// Where the group "0 SECTION" first stands, after any title or comments.
std::optional<std::size_t> first_dxf_section(std::string_view text) {
  std::string_view rest = text.substr(0, std::size_t{1} << 16);
  std::optional<std::size_t> zero;
  while (!rest.empty()) {
    const auto offset = static_cast<std::size_t>(rest.data() - text.data());
    const std::string_view line = trim_blanks(take_line(rest));
    if (zero && ascii_upper(line) == "SECTION") {
      return zero;
    }
    if (!line.empty()) {
      zero = line == "0" ? std::optional(offset) : std::nullopt;
    }
  }
  return std::nullopt;
}

class DxfScanner {
public:
  DxfScanner(std::string_view text, std::size_t start)
      : rest_(text.substr(start)), line_(line_of_offset(text, start) - 1), ahead_(take_group()) {}

  /// Nothing at the end of the file.
  std::optional<DxfRecord> take_record() {
    if (!ahead_) {
      return std::nullopt;
    }
    DxfRecord record{ascii_upper(ahead_->value), ahead_->line};
    if (record.type == "EOF") {
      return std::nullopt;
    }
    if (++records_ > max_dxf_records) {
      throw line_error(line_, fmt::format("more than {} entities", max_dxf_records));
    }
    if (parse_decimal(record.type)) {
      throw line_error(record.line, "a number stands for an entity's type; a line may be missing");
    }
    while ((ahead_ = take_group()) && ahead_->code != 0) {
      if (++groups_ > max_dxf_groups) {
        throw line_error(line_, fmt::format("more than {} groups", max_dxf_groups));
      }
      if (ahead_->code < dxf_comment_code) { // above it are the data of applications
        record.groups.push_back(*ahead_);
      }
    }
    return record;
  }

  [[nodiscard]] std::size_t line() const { return line_; }

private:
  std::optional<DxfGroup> take_group() {
    std::string_view code;
    while (code.empty() && !rest_.empty()) {
      code = next_line();
    }
    if (rest_.empty()) {
      return std::nullopt;
    }
    DxfGroup group;
    const auto result = std::from_chars(code.data(), code.data() + code.size(), group.code);
    if (result.ec != std::errc() || result.ptr != code.data() + code.size()) {
      throw line_error(line_, "expected a group code, but found " + excerpt(code));
    }
    group.value = next_line();
    group.line = line_;
    return group;
  }

  std::string_view next_line() {
    ++line_;
    return trim_blanks(take_line(rest_));
  }

  std::string_view rest_;
  std::size_t line_;
  std::optional<DxfGroup> ahead_;
  std::size_t records_ = 0;
  std::size_t groups_ = 0;
};

int header_units(const DxfRecord& header) {
  const auto key = std::ranges::find_if(
      header.groups, [](const DxfGroup& group) { return ascii_upper(group.value) == "$INSUNITS"; });
  const double code = header.groups.end() - key > 1 ? parse_decimal(key[1].value).value_or(0) : 0;
  return code > 0 && code < 100 ? static_cast<int>(code) : 0;
}

} // namespace

double DxfGroup::number() const { return parse_coordinate(value, line); }

const DxfGroup* DxfRecord::find(int code) const {
  const auto found = std::ranges::find(groups, code, &DxfGroup::code);
  return found == groups.end() ? nullptr : &*found;
}

std::string DxfRecord::text(int code) const {
  const DxfGroup* group = find(code);
  std::string written;
  for (std::string_view rest = group != nullptr ? group->value : ""; !rest.empty();) {
    // A character that the code page lacks is written as in \U+00E9.
    unsigned character = 0;
    if (rest.size() >= 7 && rest.starts_with("\\U+") &&
        std::from_chars(rest.data() + 3, rest.data() + 7, character, 16).ptr == rest.data() + 7) {
      append_utf8(written, character);
      rest.remove_prefix(7);
    } else {
      written += rest.front();
      rest.remove_prefix(1);
    }
  }
  return written;
}

std::string DxfRecord::name(int code) const { return folded_name(text(code)); }

std::vector<double> DxfRecord::numbers(int code) const {
  std::vector<double> all;
  for (const DxfGroup& group : groups) {
    if (group.code == code) {
      all.push_back(group.number());
    }
  }
  return all;
}

double DxfRecord::number(int code) const {
  if (const DxfGroup* group = find(code)) {
    return group->number();
  }
  throw error(fmt::format("has no group {}", code));
}

double DxfRecord::number(int code, double otherwise) const {
  return find(code) != nullptr ? number(code) : otherwise;
}

int DxfRecord::integer(int code, int otherwise) const {
  const double value = number(code, otherwise);
  if (value != std::floor(value) || std::abs(value) > 1e9) {
    throw error(fmt::format("needs a whole number in group {}, not {}", code, value));
  }
  return static_cast<int>(value);
}

InputError DxfRecord::error(std::string_view cause) const {
  return line_error(line, fmt::format("the {} {}", type, cause));
}

bool looks_like_dxf(std::string_view text) { return first_dxf_section(text).has_value(); }

DxfSections read_dxf_sections(std::string_view text) {
  const std::optional<std::size_t> start = first_dxf_section(text);
  if (!start) {
    throw InputError("not a DXF file: it has no SECTION");
  }
  DxfScanner scanner(text, *start);
  DxfSections sections;
  std::optional<std::string> section;
  while (std::optional<DxfRecord> record = scanner.take_record()) {
    if (record->type == "SECTION") {
      section = record->name(2);
      sections.units = section == "HEADER" ? header_units(*record) : sections.units;
    } else if (record->type == "ENDSEC") {
      section.reset();
    } else if (!section) {
      throw line_error(record->line, excerpt(record->type) + " stands outside any SECTION");
    } else if (section == "ENTITIES") {
      sections.entities.push_back(std::move(*record));
    } else if (section == "BLOCKS") {
      sections.blocks.push_back(std::move(*record));
    } else if (section == "TABLES" && record->type == "LAYER") {
      sections.layers.push_back(std::move(*record));
    } else if (section == "OBJECTS" && is_one_of(record->type, {"DICTIONARY", "SPATIAL_FILTER"})) {
      sections.objects.push_back(std::move(*record));
    }
  }
  if (section) {
    throw line_error(scanner.line(), "the file ends inside the section " + excerpt(*section));
  }
  return sections;
}

} // namespace kerf
