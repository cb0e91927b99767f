#pragma once

#include "dxf_records.hpp"

#include <kerf/geometry/shape.hpp>

#include <map>

namespace kerf {

/// The windows that XCLIP gives to inserts.
class DxfClips {
public:
  explicit DxfClips(std::span<const DxfRecord> objects);

  /// In the coordinates of the block.
  [[nodiscard]] std::optional<Ring> window_of(const DxfRecord& insert) const;

private:
  std::map<std::string, const DxfRecord*> filters_; ///< By the handle of the insert.
};

} // namespace kerf
