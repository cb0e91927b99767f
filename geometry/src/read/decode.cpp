#include "decode.hpp"

#include "code_page.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

namespace kerf {
namespace {

using std::string_view_literals::operator""sv;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t unit_bytes;
  std::endian order;
};

std::size_t line_at_end(std::string_view text) {
  return 1 + static_cast<std::size_t>(std::ranges::count(text, '\n'));
}

bool is_surrogate(char32_t code) { return code >= 0xD800 && code < 0xE000; }

/// How many bytes from the start are well-formed UTF-8.
std::size_t valid_utf8_length(std::string_view bytes) {
  std::size_t at = 0;
  while (at < bytes.size()) {
    const auto lead = static_cast<unsigned char>(bytes[at]);
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 0) {
      ++at;
      continue;
    }
    if (length == 1 || length > 4 || at + length > bytes.size()) {
      return at;
    }
    char32_t code = lead & (0x7FU >> length);
    for (const char byte : bytes.substr(at + 1, length - 1)) {
      if ((byte & 0xC0) != 0x80) {
        return at;
      }
      code = code << 6 | static_cast<char32_t>(byte & 0x3F);
    }
    constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
    if (code < least[length] || code > 0x10FFFF || is_surrogate(code)) {
      return at;
    }
    at += length;
  }
  return at;
}

std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) {
    return WideEncoding{4, std::endian::little};
  }
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return WideEncoding{4, std::endian::big};
  }
  // Without a mark, UTF-16 shows in that most characters have a zero high byte.
  const std::size_t units = std::min<std::size_t>(bytes.size() / 2, 2048);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < 2 * units; ++at) {
    zeros[at % 2] += bytes[at] == '\0' ? 1U : 0U;
  }
  if (bytes.starts_with("\xFF\xFE")) {
    return WideEncoding{2, std::endian::little};
  }
  if (bytes.starts_with("\xFE\xFF")) {
    return WideEncoding{2, std::endian::big};
  }
  if (2 * std::max(zeros[0], zeros[1]) > units && 8 * std::min(zeros[0], zeros[1]) < units) {
    return WideEncoding{2, zeros[1] > zeros[0] ? std::endian::little : std::endian::big};
  }
  return std::nullopt;
}

std::string from_wide(std::string_view bytes, WideEncoding encoding) {
  std::string text;
  const auto damaged = [&] {
    return InputError(
        fmt::format("line {}: damaged UTF-{} text", line_at_end(text), 8 * encoding.unit_bytes));
  };
  const auto take_unit = [&] {
    if (bytes.size() < encoding.unit_bytes) {
      throw damaged();
    }
    char32_t unit = 0;
    for (std::size_t k = 0; k < encoding.unit_bytes; ++k) {
      const std::size_t at = encoding.order == std::endian::big ? k : encoding.unit_bytes - 1 - k;
      unit = unit << 8 | static_cast<unsigned char>(bytes[at]);
    }
    bytes.remove_prefix(encoding.unit_bytes);
    return unit;
  };
  while (!bytes.empty()) {
    char32_t code = take_unit();
    if (encoding.unit_bytes == 2 && code >> 10 == 0xD800 >> 10) {
      const char32_t low = take_unit();
      if (low >> 10 != 0xDC00 >> 10) {
        throw damaged();
      }
      code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
    }
    if (code > 0x10FFFF || is_surrogate(code)) {
      throw damaged();
    }
    append_utf8(text, code);
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes) {
  // Outside 0x80 to 0x9F a byte is its own code point.
  constexpr std::u32string_view block =
      U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  static_assert(block.size() == 32);
  std::string text;
  for (const char byte : bytes) {
    const char32_t code = static_cast<unsigned char>(byte);
    append_utf8(text, code >= 0x80 && code < 0xA0 ? block[code - 0x80] : code);
  }
  return text;
}

std::string to_utf8(std::string_view bytes) {
  if (const auto wide = wide_encoding(bytes)) {
    return from_wide(bytes, *wide);
  }
  const std::size_t valid = valid_utf8_length(bytes);
  if (valid == bytes.size()) {
    return std::string(bytes);
  }
  if (bytes.starts_with(utf8_mark)) {
    throw InputError(
        fmt::format("line {}: damaged UTF-8 text", line_at_end(bytes.substr(0, valid))));
  }
  std::optional<std::string> declared = from_declared_code_page(bytes);
  // From some encodings, iconv lets through what lies beyond Unicode.
  const bool is_sound = declared && valid_utf8_length(*declared) == declared->size();
  return is_sound ? std::move(*declared) : from_windows_1252(bytes);
}

} // namespace

void append_utf8(std::string& text, char32_t code) {
  const int tail = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  constexpr std::array<char32_t, 4> lead{0, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(lead[static_cast<std::size_t>(tail)] | code >> (6 * tail));
  for (int k = tail - 1; k >= 0; --k) {
    text += static_cast<char>(0x80 | (code >> (6 * k) & 0x3F));
  }
}

std::string plain_typography(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> spellings{{
      {"\u00A0", " "},
      {"\u2009", " "},
      {"\u202F", " "},
      {"\u3000", " "},
      {"\u200B", ""},
      {"\u2212", "-"},
      {"\u2013", "-"},
  }};
  if (std::ranges::none_of(text, [](char c) { return (c & 0x80) != 0; })) {
    return std::string(text);
  }
  std::string plain;
  plain.reserve(text.size());
  while (!text.empty()) {
    const auto starts_text = [&](const auto& entry) { return text.starts_with(entry.first); };
    const auto* spelling =
        (text.front() & 0x80) != 0 ? std::ranges::find_if(spellings, starts_text) : spellings.end();
    if (spelling == spellings.end()) {
      plain += text.front();
      text.remove_prefix(1);
    } else {
      plain += spelling->second;
      text.remove_prefix(spelling->first.size());
    }
  }
  return plain;
}

std::string decode_text(std::string_view bytes) {
  const std::string utf8 = to_utf8(bytes);
  std::string_view rest = utf8;
  if (rest.ends_with('\x1A')) { // the end-of-file mark of DOS
    rest.remove_suffix(1);
  }
  std::string text;
  text.reserve(rest.size());
  while (!rest.empty()) {
    // Files that were joined keep a mark at the start of each part.
    if (rest.starts_with(utf8_mark) && (text.empty() || text.back() == '\n')) {
      rest.remove_prefix(utf8_mark.size());
    } else if (rest.front() == '\r') {
      // A file converted twice has CR CR LF.
      rest.remove_prefix(rest.starts_with("\r\r\n") ? 3 : rest.starts_with("\r\n") ? 2 : 1);
      text += '\n';
    } else if (static_cast<unsigned char>(rest.front()) < '\t') {
      throw InputError(fmt::format("not a text file: line {} holds the byte {:#04x}",
                                   line_at_end(text), static_cast<int>(rest.front())));
    } else {
      // Up to the next character that may need a look.
      const auto end = std::find_if(rest.begin() + 1, rest.end(), [](char c) {
        return (static_cast<unsigned char>(c) <= '\r' && c != '\n') || c == utf8_mark.front();
      });
      text.append(rest.begin(), end);
      rest = {end, rest.end()};
    }
  }
  return text;
}

} // namespace kerf
