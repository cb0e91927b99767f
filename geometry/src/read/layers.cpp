#include "layers.hpp"

#include "decode.hpp"
#include "words.hpp"

#include <fmt/format.h>

#include <bit>
#include <locale>

namespace kerf {
namespace {

constexpr std::size_t max_listed_layers = 100;

const std::locale& unicode_locale() {
  static const std::locale locale = [] {
    try {
      return std::locale("C.UTF-8");
    } catch (const std::runtime_error&) {
      return std::locale::classic();
    }
  }();
  return locale;
}

} // namespace

std::string folded_name(std::string_view name) {
  const std::string plain = plain_typography(name);
  std::string folded;
  for (std::string_view rest = trim_blanks(plain); !rest.empty();) {
    const auto lead = static_cast<unsigned char>(rest.front());
    const auto length =
        std::clamp<std::size_t>(std::countl_one(lead), 1, std::min<std::size_t>(4, rest.size()));
    char32_t code = length == 1 ? lead : lead & (0x7FU >> length);
    for (const char byte : rest.substr(1, length - 1)) {
      code = code << 6 | static_cast<char32_t>(byte & 0x3F);
    }
    append_utf8(folded,
                static_cast<char32_t>(std::toupper(static_cast<wchar_t>(code), unicode_locale())));
    rest.remove_prefix(length);
  }
  return folded;
}

LayerChoice::LayerChoice(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    names_.emplace(folded_name(name), name);
  }
}

void LayerChoice::add(const std::string& layer, bool used) {
  const auto [entry, is_new] = positions_.emplace(folded_name(layer), found_.size());
  if (is_new) {
    found_.push_back({layer});
  }
  found_[entry->second].used = found_[entry->second].used || used;
}

void LayerChoice::check_names() const {
  for (const auto& [folded, typed] : names_) {
    if (!positions_.contains(folded)) {
      throw InputError(
          found_.empty() ? fmt::format("the file has no layers, so \"{}\" cannot be chosen", typed)
                         : fmt::format("there is no layer \"{}\" with curves on it", typed));
    }
  }
}

std::string LayerChoice::advice() const {
  if (found_.size() < (is_made() ? 1 : 2)) {
    return {};
  }
  std::string text = ". The layers to choose from are ";
  for (std::size_t k = 0; k < std::min(found_.size(), max_listed_layers); ++k) {
    text += fmt::format("{}\"{}\"", k == 0 ? "" : ", ", found_[k].name);
  }
  return found_.size() > max_listed_layers ? text + ", ..." : text;
}

} // namespace kerf
