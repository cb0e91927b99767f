#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>

namespace kerf {

inline constexpr const char* series_name = "solution.pvd";
inline constexpr const char* history_name = "history.csv";
inline constexpr const char* probes_name = "probes.csv";
inline constexpr const char* sound_scale_name = "wav-scale.csv";
inline constexpr const char* film_name = "film.png";
/// Each is a table and a plot.
inline constexpr const char* response_stem = "response";
inline constexpr const char* power_stem = "power";
inline constexpr const char* loss_stem = "transmission-loss";
inline constexpr const char* reflection_stem = "reflection";
inline constexpr const char* far_field_stem = "far-field";
inline constexpr const char* resonances_stem = "resonances";

std::string kept_frame_name(std::int64_t frame);
std::string solution_name(std::int64_t frame);
std::string picture_name(std::int64_t frame);
std::string checkpoint_name(std::int64_t number);
/// A probe's WAV file. Signs that a file name may not hold are written as %2F and the like.
std::string sound_name(const std::string& probe);

/// What stands in for a .vtu file on several ranks.
std::filesystem::path piece_file(const std::filesystem::path& vtu_file, int rank);
std::filesystem::path index_file(const std::filesystem::path& vtu_file);

/// The number in the name of a frame's file, or of a checkpoint. Empty for any other name.
std::optional<std::int64_t> frame_number(const std::string& name);
std::optional<std::int64_t> checkpoint_number(const std::string& name);

/// Whether it is one that a run writes at its end: a sound, an answer, a map or the film.
bool is_closing_name(const std::string& name);

/// Whether a run may write a file of this name.
bool is_result_name(const std::string& name);

} // namespace kerf
