#pragma once

#include "silhouette.hpp"

#include <kerf/mesh/picture.hpp>

namespace kerf {

/// For many pictures of one mesh, whose silhouette is then found once. Pixels may be `darkened`.
/// The canvas has yet to be saved.
std::unique_ptr<Canvas> draw_field_picture(const std::filesystem::path& file,
                                           const Silhouette& silhouette, const Raster& raster,
                                           const FieldPicture& picture,
                                           const std::vector<bool>& darkened = {});

} // namespace kerf
