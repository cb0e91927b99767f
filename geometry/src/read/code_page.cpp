#include "code_page.hpp"

#include "words.hpp"

#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstdint>
#include <memory>

namespace kerf {
namespace {

/// As iconv spells it. Empty if there is none.
std::string declared_code_page(std::string_view top) {
  if (const std::size_t key = top.substr(0, top.find('>')).find("encoding");
      top.starts_with("<?xml") && key != std::string_view::npos) {
    const std::string_view name =
        top.substr(std::min(top.find_first_of("\"'", key), top.size() - 1) + 1);
    return ascii_upper(name.substr(0, name.find_first_of("\"'/")));
  }
  const std::string upper = ascii_upper(top);
  const std::size_t key = upper.find("$DWGCODEPAGE");
  if (key == std::string::npos) {
    return {};
  }
  const std::string_view value = std::string_view(upper).substr(key, 48);
  for (const std::string_view family : {"ANSI_", "DOS"}) {
    if (const std::size_t at = value.find(family); at != std::string_view::npos) {
      const std::string_view number = value.substr(at + family.size());
      return "CP" + std::string(number.substr(0, number.find_first_not_of("0123456789")));
    }
  }
  return {};
}

} // namespace

std::optional<std::string> from_declared_code_page(std::string_view bytes) {
  const std::string page = declared_code_page(bytes.substr(0, 8192));
  if (is_one_of(page, {"", "CP1252", "UTF-8"})) {
    return std::nullopt;
  }
  iconv_t opened = iconv_open("UTF-8", page.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    return std::nullopt;
  }
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened,
                                                                                    iconv_close);
  std::string input(bytes);
  char* next = input.data();
  std::string text;
  for (std::size_t left = input.size(); left > 0;) {
    std::array<char, 4096> block{};
    char* out = block.data();
    std::size_t room = block.size();
    const bool damaged =
        iconv(converter.get(), &next, &left, &out, &room) == static_cast<std::size_t>(-1) &&
        errno != E2BIG;
    text.append(block.data(), out);
    if (damaged && left > 0) {
      text += "\uFFFD";
      ++next;
      --left;
    }
  }
  return text;
}

} // namespace kerf
