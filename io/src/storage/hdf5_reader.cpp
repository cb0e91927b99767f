#include "hdf5_handle.hpp"

#include <kerf/geometry/error.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

namespace kerf::storage {
namespace {

/// No compression that a user may have applied gets more values out of a byte.
constexpr double most_values_per_byte = 200;

std::string without_padding(std::string_view text) {
  return std::string(text.substr(0, text.find_last_not_of('\0') + 1));
}

std::uintmax_t readable_size(const std::filesystem::path& file) {
  std::error_code error;
  const std::uintmax_t bytes = std::filesystem::file_size(file, error);
  if (!error && access(file.c_str(), R_OK) != 0) {
    error.assign(errno, std::generic_category());
  }
  if (error) {
    throw InputError(fmt::format("cannot read {}: {}", file.string(), error.message()));
  }
  return bytes;
}

/// Empty if the dataset is not stored in chunks.
std::optional<std::size_t> rows_per_chunk(const Hdf5Handle& dataset) {
  const Hdf5Handle layout(H5Dget_create_plist(dataset.id()));
  hsize_t rows = 0;
  return H5Pget_chunk(layout.id(), 1, &rows) > 0 && rows > 0 ? std::optional(rows) : std::nullopt;
}

} // namespace

template <class Status> Status Hdf5Reader::checked(Status status, const std::string& name) const {
  if (status < 0) {
    damaged(fmt::format("cannot read {}: {}", name, last_hdf5_error()));
  }
  return status;
}

void Hdf5Reader::damaged(std::string_view cause) const {
  throw InputError(fmt::format("{}: the {} is damaged: {}", path_.string(), description_, cause));
}

Hdf5Reader::Hdf5Reader(std::filesystem::path file, const FileFormat& format)
    : path_(std::move(file)), description_(format.description), bytes_(readable_size(path_)) {
  const Hdf5Handle access = file_access();
  if (H5Fis_hdf5(path_.c_str()) <= 0) {
    throw InputError(
        fmt::format("{}: not a Kerf {}, or a damaged one: it does not start as HDF5 does",
                    path_.string(), description_));
  }
  file_ = Hdf5Handle(checked(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, access.id()), "its header"));
  const std::string found = has_attribute("format") ? text("format") : "not stated";
  if (found != format.name) {
    throw InputError(fmt::format("{}: not a Kerf {}: its format is {}, not {}", path_.string(),
                                 description_, found, format.name));
  }
  version_ = number<std::int64_t>("version");
  if (version_ > format.version) {
    throw InputError(fmt::format(
        "{}: the {} has version {}, and this Kerf reads up to version {}; use a newer Kerf",
        path_.string(), description_, version_, format.version));
  }
  if (version_ < 1) {
    damaged(fmt::format("there is no version {}", version_));
  }
}

bool Hdf5Reader::has_attribute(const std::string& name) const {
  return checked(H5Aexists(file_.id(), name.c_str()), name) > 0;
}

Hdf5Handle Hdf5Reader::open_attribute(const Hdf5Handle& owner, const std::string& name) const {
  Hdf5Handle attribute(checked(H5Aopen(owner.id(), name.c_str(), H5P_DEFAULT), name));
  const Hdf5Handle space(H5Aget_space(attribute.id()));
  if (H5Sget_simple_extent_npoints(space.id()) != 1) {
    damaged(name + " is not one value");
  }
  return attribute;
}

Hdf5Handle Hdf5Reader::open_dataset(const std::string& name) const {
  return Hdf5Handle(checked(H5Dopen2(file_.id(), name.c_str(), H5P_DEFAULT), name));
}

bool Hdf5Reader::check_digest(const std::string& name, const Digest& found) const {
  const Hdf5Handle dataset = open_dataset(name);
  if (checked(H5Aexists(dataset.id(), digest_attribute), name) == 0) {
    return false;
  }
  std::int64_t stored = 0;
  checked(H5Aread(open_attribute(dataset, digest_attribute).id(), H5T_NATIVE_INT64, &stored), name);
  if (stored != found.value()) {
    damaged(name + " does not match its digest");
  }
  return true;
}

std::size_t Hdf5Reader::text_width(const Hdf5Handle& type, const std::string& name) const {
  if (H5Tget_class(type.id()) != H5T_STRING || H5Tis_variable_str(type.id()) != 0) {
    damaged(name + " is not text of a fixed width");
  }
  return H5Tget_size(type.id());
}

std::size_t Hdf5Reader::plausible_count(const Extents& extents, const std::string& name) const {
  double count = 1;
  for (const std::size_t extent : extents) {
    count *= static_cast<double>(extent);
  }
  if (count > most_values_per_byte * static_cast<double>(bytes_)) {
    damaged(name + " is larger than the file");
  }
  return static_cast<std::size_t>(count);
}

std::string Hdf5Reader::text(const std::string& name) const {
  const Hdf5Handle attribute = open_attribute(file_, name);
  const Hdf5Handle type(H5Aget_type(attribute.id()));
  std::string value(plausible_count({text_width(type, name)}, name), '\0');
  checked(H5Aread(attribute.id(), type.id(), value.data()), name);
  return without_padding(value);
}

template <Storable T> T Hdf5Reader::number(const std::string& name) const {
  const Hdf5Handle attribute = open_attribute(file_, name);
  T value{};
  checked(H5Aread(attribute.id(), memory_type<T>(), &value), name);
  return value;
}

Extents Hdf5Reader::extents(const std::string& name) const {
  Extents found = extents_of(Hdf5Handle(H5Dget_space(open_dataset(name).id())));
  if (found.empty()) {
    damaged(name + " is not an array");
  }
  return found;
}

Integrity Hdf5Reader::verify(const std::string& name) const {
  constexpr std::size_t rows_without_chunks = 4096;
  const Extents shape = extents(name);
  const std::size_t width = plausible_count({shape.begin() + 1, shape.end()}, name);
  const std::optional<std::size_t> chunk = rows_per_chunk(open_dataset(name));
  const std::size_t rows = chunk.value_or(rows_without_chunks);
  Digest digest;
  bool has_zero_chunk = false;
  std::vector<double> values;
  for (std::size_t row = 0; row < shape.front(); row += rows) {
    values.resize(std::min(rows, shape.front() - row) * width);
    read_rows<double>(name, row, values);
    digest.add<double>(values, row * width);
    has_zero_chunk |= chunk && std::ranges::all_of(values, [](double value) { return value == 0; });
  }
  return !check_digest(name, digest) && has_zero_chunk ? Integrity::maybe_wiped : Integrity::sound;
}

template <Storable T>
void Hdf5Reader::read_rows(const std::string& name, std::size_t first_row,
                           std::span<T> values) const {
  if (values.empty()) {
    return;
  }
  const Hdf5Handle dataset = open_dataset(name);
  const auto rows = select_rows(dataset, first_row, values.size());
  if (!rows) {
    damaged(name + " has the wrong size");
  }
  checked(H5Dread(dataset.id(), memory_type<T>(), rows->in_memory.id(), rows->in_file.id(),
                  H5P_DEFAULT, values.data()),
          name);
}

template <Storable T>
std::vector<T> Hdf5Reader::read(const std::string& name, const Extents& expected) const {
  if (const Extents found = extents(name); found != expected) {
    damaged(fmt::format("{} has the shape ({}), not ({})", name, fmt::join(found, ", "),
                        fmt::join(expected, ", ")));
  }
  std::vector<T> values(plausible_count(expected, name));
  read_rows<T>(name, 0, values);
  check_digest(name, Digest().add<T>(values));
  return values;
}

std::vector<std::string> Hdf5Reader::read_texts(const std::string& name) const {
  const Hdf5Handle dataset = open_dataset(name);
  const Hdf5Handle type(H5Dget_type(dataset.id()));
  const std::size_t width = text_width(type, name);
  Extents shape = extents(name);
  shape.push_back(width);
  std::string table(plausible_count(shape, name), '\0');
  checked(H5Dread(dataset.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, table.data()), name);
  check_digest(name, Digest().add<char>(table));
  std::vector<std::string> texts;
  for (std::size_t at = 0; at < table.size(); at += width) {
    texts.push_back(without_padding(std::string_view(table).substr(at, width)));
  }
  return texts;
}

template double Hdf5Reader::number(const std::string&) const;
template std::int64_t Hdf5Reader::number(const std::string&) const;
template void Hdf5Reader::read_rows(const std::string&, std::size_t, std::span<double>) const;
template void Hdf5Reader::read_rows(const std::string&, std::size_t, std::span<std::int64_t>) const;
template std::vector<double> Hdf5Reader::read(const std::string&, const Extents&) const;
template std::vector<std::int64_t> Hdf5Reader::read(const std::string&, const Extents&) const;

} // namespace kerf::storage
