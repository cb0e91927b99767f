#pragma once

#include "hdf5.hpp"

#include <hdf5.h>

#include <optional>

namespace kerf::storage {

static_assert(std::same_as<hid_t, std::int64_t>);

/// On each dataset.
inline constexpr const char* digest_attribute = "digest";

/// Starts the library, and returns how files are to be opened.
Hdf5Handle file_access();

/// The innermost cause of the library's last failure.
std::string last_hdf5_error();

template <Storable T> hid_t memory_type() {
  return std::same_as<T, double> ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT64;
}

/// Empty for a scalar, and on failure.
Extents extents_of(const Hdf5Handle& space);

/// Some rows of a dataset, in the file and in memory.
struct RowSelection {
  Hdf5Handle in_file;
  Hdf5Handle in_memory;
  std::size_t first_value = 0;
};

/// Empty unless the values are whole rows that the dataset has.
std::optional<RowSelection> select_rows(const Hdf5Handle& dataset, std::size_t first_row,
                                        std::size_t values);

} // namespace kerf::storage
