#include "file_names.hpp"

#include <kerf/solver/run_directory.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace kerf {
namespace {

/// The number after the first or the last dash; 0 if there is none.
template <class Integer> Integer number_after(const std::string& name, std::size_t dash) {
  Integer number = 0;
  if (dash != std::string::npos) {
    std::from_chars(name.data() + dash + 1, name.data() + name.size(), number);
  }
  return number;
}

} // namespace

std::string solution_name(std::int64_t frame) { return fmt::format("solution-{:04}.vtu", frame); }
std::string picture_name(std::int64_t frame) { return fmt::format("frame-{:04}.png", frame); }
std::string kept_frame_name(std::int64_t frame) { return fmt::format("frame-{:04}.values", frame); }
std::string checkpoint_name(std::int64_t number) {
  return fmt::format("checkpoint-{:04}.h5", number);
}

std::string sound_name(const std::string& probe) {
  constexpr std::string_view unsafe = R"(/\:*?"<>|%,;)";
  std::string name = "probe-";
  for (const char letter : probe) {
    const auto code = static_cast<unsigned char>(letter);
    const bool is_safe = code >= ' ' && unsafe.find(letter) == std::string_view::npos;
    name += is_safe ? std::string(1, letter) : fmt::format("%{:02X}", code);
  }
  return name + ".wav";
}

std::filesystem::path piece_file(const std::filesystem::path& vtu_file, int rank) {
  return vtu_file.parent_path() / fmt::format("{}-{}.vtu", vtu_file.stem().string(), rank);
}

std::filesystem::path index_file(const std::filesystem::path& vtu_file) {
  return std::filesystem::path(vtu_file).replace_extension(".pvtu");
}

std::optional<std::int64_t> frame_number(const std::string& name) {
  const auto frame = number_after<std::int64_t>(name, name.find('-'));
  const std::string whole = solution_name(frame);
  const bool matches = name == whole || name == picture_name(frame) ||
                       name == kept_frame_name(frame) || name == index_file(whole) ||
                       name == piece_file(whole, number_after<int>(name, name.rfind('-')));
  return matches ? std::optional(frame) : std::nullopt;
}

std::optional<std::int64_t> checkpoint_number(const std::string& name) {
  const auto number = number_after<std::int64_t>(name, name.find('-'));
  return name == checkpoint_name(number) ? std::optional(number) : std::nullopt;
}

bool is_closing_name(const std::string& name) {
  const std::filesystem::path path = name;
  const std::string ending = path.extension();
  constexpr std::array stems{response_stem,   power_stem,     loss_stem,
                             reflection_stem, far_field_stem, resonances_stem};
  const bool is_map = name.starts_with("map-peak") ||
                      (name.starts_with("map-") && name.find_first_of("0123456789") == 4);
  return name == sound_scale_name || name == film_name ||
         (name.starts_with("probe-") && ending == ".wav") ||
         (std::ranges::count(stems, path.stem().string()) > 0 &&
          (ending == ".csv" || ending == ".png")) ||
         (is_map && (ending == ".png" || ending == ".vtu" || ending == ".pvtu"));
}

bool is_result_name(const std::string& name) {
  constexpr std::array single{series_name,
                              history_name,
                              probes_name,
                              RunDirectory::case_name,
                              RunDirectory::convergence_table_name,
                              RunDirectory::convergence_plot_name};
  return std::ranges::find(single, name) != single.end() || frame_number(name) ||
         checkpoint_number(name) || is_closing_name(name);
}

} // namespace kerf
