#pragma once

#include "silhouette.hpp"

#include <kerf/mesh/picture.hpp>

namespace kerf {

/// For many pictures of one mesh, whose silhouette is then found once. Pixels may be `darkened`.
void write_field_picture(const std::filesystem::path& file, const Silhouette& silhouette,
                         const Raster& raster, const FieldPicture& picture,
                         const std::vector<bool>& darkened = {});

} // namespace kerf
