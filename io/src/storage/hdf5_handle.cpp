#include "hdf5_handle.hpp"

#include <functional>
#include <numeric>
#include <utility>

namespace kerf::storage {
namespace {

herr_t keep_innermost(unsigned depth, const H5E_error2_t* error, void* cause) {
  if (depth == 0 && error->desc != nullptr) {
    *static_cast<std::string*>(cause) = error->desc;
  }
  return 0;
}

} // namespace

Hdf5Handle::Hdf5Handle(Hdf5Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}

Hdf5Handle& Hdf5Handle::operator=(Hdf5Handle&& other) noexcept {
  std::swap(id_, other.id_);
  return *this;
}

Hdf5Handle::~Hdf5Handle() { close(); }

bool Hdf5Handle::close() noexcept { return id_ < 0 || H5Idec_ref(std::exchange(id_, -1)) >= 0; }

Hdf5Handle file_access() {
  // The library's exit handler crashes on a file that it once failed to close.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  Hdf5Handle access(H5Pcreate(H5P_FILE_ACCESS));
  // Files are replaced, never changed, and many cluster file systems have no locks.
  H5Pset_file_locking(access.id(), false, true);
  return access;
}

std::string last_hdf5_error() {
  std::string cause = "the HDF5 library gave no reason";
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &cause);
  // A failed system call comes with a page of detail round its message.
  const std::string_view mark = "error message = '";
  if (const std::size_t at = cause.find(mark); at != std::string::npos) {
    const std::size_t begin = at + mark.size();
    return cause.substr(begin, cause.find('\'', begin) - begin);
  }
  return cause;
}

Extents extents_of(const Hdf5Handle& space) {
  std::vector<hsize_t> extents(H5S_MAX_RANK);
  const int rank = H5Sget_simple_extent_dims(space.id(), extents.data(), nullptr);
  return {extents.begin(), extents.begin() + std::max(rank, 0)};
}

std::optional<RowSelection> select_rows(const Hdf5Handle& dataset, std::size_t first_row,
                                        std::size_t values) {
  Hdf5Handle in_file(H5Dget_space(dataset.id()));
  const Extents extents = extents_of(in_file);
  if (extents.empty()) {
    return std::nullopt;
  }
  const std::size_t row =
      std::reduce(extents.begin() + 1, extents.end(), std::size_t{1}, std::multiplies());
  if (row == 0 || values % row != 0 || first_row > extents[0] ||
      values / row > extents[0] - first_row) {
    return std::nullopt;
  }
  std::vector<hsize_t> start(extents.size());
  std::vector<hsize_t> count(extents.begin(), extents.end());
  start[0] = first_row;
  count[0] = values / row;
  H5Sselect_hyperslab(in_file.id(), H5S_SELECT_SET, start.data(), nullptr, count.data(), nullptr);
  return RowSelection{
      std::move(in_file),
      Hdf5Handle(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr)),
      first_row * row};
}

} // namespace kerf::storage
