#include <kerf/case/spelling.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <span>

namespace kerf {
namespace {

bool same_letter(char a, char b) {
  return std::tolower(static_cast<unsigned char>(a)) == std::tolower(static_cast<unsigned char>(b));
}

/// The number of letters to insert, delete, change or swap with a neighbour, whatever their case.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t change = same_letter(a[i - 1], b[j - 1]) ? 0 : 1;
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
      if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) && same_letter(a[i - 2], b[j - 1])) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

} // namespace

std::string suggestion(std::string_view word, const std::vector<std::string>& valid) {
  constexpr std::size_t longest_compared = 64;
  constexpr std::size_t most_listed = 40;
  word = word.substr(0, longest_compared);
  const std::string* nearest = nullptr;
  std::ptrdiff_t best_start = 0; // breaks a tie
  std::size_t least = word.size() / 3 + (word.size() > 1 ? 2 : 1);
  for (const std::string& name : valid) {
    std::size_t distance = edit_distance(word, std::string_view(name).substr(0, longest_compared));
    if (word.size() > 2 && name.size() > 2 &&
        (name.find(word) != std::string::npos || word.starts_with(name))) {
      distance = std::min<std::size_t>(distance, 2); // shortened or lengthened
    }
    const auto shared_start = std::ranges::mismatch(word, name, same_letter).in1 - word.begin();
    if (distance < least ||
        (nearest != nullptr && distance == least && shared_start > best_start)) {
      best_start = shared_start;
      least = distance;
      nearest = &name;
    }
  }
  if (nearest != nullptr) {
    return fmt::format("did you mean '{}'?", *nearest);
  }
  const auto listed = std::span(valid).first(std::min(valid.size(), most_listed));
  return fmt::format("expected one of: {}{}", fmt::join(listed, ", "),
                     listed.size() < valid.size() ? ", ..." : "");
}

} // namespace kerf
