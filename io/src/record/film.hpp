#pragma once

#include "solution_painter.hpp"

namespace kerf {

// A film's colours are known only at the end, so each frame's values wait in a file.

void keep_for_film(const std::filesystem::path& folder, std::int64_t frame, double time,
                   const Raster& raster);

/// Makes one animated PNG of the frames that were kept with the painter's size.
void write_film(const std::filesystem::path& folder, std::int64_t frames,
                const SolutionPainter& painter);

void drop_kept_frames(const std::filesystem::path& folder, std::int64_t frames);

} // namespace kerf
