#include "hdf5_handle.hpp"

#include <algorithm>
#include <stdexcept>

namespace kerf::storage {
namespace {

constexpr std::size_t chunk_bytes = std::size_t{256} << 10;

template <Storable T> hid_t file_type() {
  return std::same_as<T, double> ? H5T_IEEE_F64LE : H5T_STD_I64LE;
}

/// Of fixed width, since the heap that holds other strings has no checksum.
Hdf5Handle text_type(std::size_t width) {
  Hdf5Handle type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type.id(), std::max<std::size_t>(width, 1));
  H5Tset_strpad(type.id(), H5T_STR_NULLPAD);
  H5Tset_cset(type.id(), H5T_CSET_UTF8);
  return type;
}

} // namespace

template <class Status> Status Hdf5Writer::checked(Status status) const {
  if (status < 0) {
    target_.fail(last_hdf5_error());
  }
  return status;
}

void Hdf5Writer::close(Hdf5Handle handle) const { checked(handle.close() ? 0 : -1); }

Hdf5Writer::Hdf5Writer(const std::filesystem::path& file, const FileFormat& format)
    : target_(file) {
  const Hdf5Handle access = file_access();
  // From 1.10 on, all of HDF5's own structures have checksums.
  checked(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V110, H5F_LIBVER_V110));
  file_ = Hdf5Handle(
      checked(H5Fcreate(target_.temporary().c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access.id())));
  set_text("format", std::string(format.name));
  set_number("version", format.version);
}

void Hdf5Writer::set_text(const std::string& name, const std::string& text) {
  const Hdf5Handle type = text_type(text.size());
  const Hdf5Handle space(H5Screate(H5S_SCALAR));
  const Hdf5Handle attribute(checked(
      H5Acreate2(file_.id(), name.c_str(), type.id(), space.id(), H5P_DEFAULT, H5P_DEFAULT)));
  checked(H5Awrite(attribute.id(), type.id(), text.c_str()));
}

template <Storable T> void Hdf5Writer::set_number(const std::string& name, T number) {
  attach(file_, name, number);
}

template <Storable T>
void Hdf5Writer::attach(const Hdf5Handle& owner, const std::string& name, T number) {
  const Hdf5Handle space(H5Screate(H5S_SCALAR));
  const Hdf5Handle attribute(checked(
      H5Acreate2(owner.id(), name.c_str(), file_type<T>(), space.id(), H5P_DEFAULT, H5P_DEFAULT)));
  checked(H5Awrite(attribute.id(), memory_type<T>(), &number));
}

Hdf5Handle Hdf5Writer::create_dataset(const std::string& name, hid_t type, const Extents& extents) {
  std::vector<hsize_t> shape(extents.begin(), extents.end());
  const int rank = static_cast<int>(shape.size());
  const Hdf5Handle space(checked(H5Screate_simple(rank, shape.data(), nullptr)));
  const Hdf5Handle links(H5Pcreate(H5P_LINK_CREATE));
  checked(H5Pset_create_intermediate_group(links.id(), 1));
  const Hdf5Handle layout(H5Pcreate(H5P_DATASET_CREATE));
  if (std::ranges::count(extents, 0U) == 0) {
    std::size_t row_bytes = H5Tget_size(type);
    std::for_each(extents.begin() + 1, extents.end(),
                  [&](std::size_t extent) { row_bytes *= extent; });
    shape[0] = std::clamp<std::size_t>(chunk_bytes / row_bytes, 1, extents[0]);
    checked(H5Pset_chunk(layout.id(), rank, shape.data()));
    checked(H5Pset_fletcher32(layout.id()));
  }
  digests_[name] = {};
  return Hdf5Handle(checked(H5Dcreate2(file_.id(), name.c_str(), type, space.id(), links.id(),
                                       layout.id(), H5P_DEFAULT)));
}

template <Storable T> void Hdf5Writer::create(const std::string& name, const Extents& extents) {
  close(create_dataset(name, file_type<T>(), extents));
}

template <Storable T>
void Hdf5Writer::write_rows(const std::string& name, std::size_t first_row,
                            std::span<const T> values) {
  if (values.empty()) {
    return;
  }
  Hdf5Handle dataset(checked(H5Dopen2(file_.id(), name.c_str(), H5P_DEFAULT)));
  const auto rows = select_rows(dataset, first_row, values.size());
  if (!rows) {
    throw std::logic_error("the values are not rows of the dataset " + name);
  }
  checked(H5Dwrite(dataset.id(), memory_type<T>(), rows->in_memory.id(), rows->in_file.id(),
                   H5P_DEFAULT, values.data()));
  close(std::move(dataset));
  digests_.at(name).add(values, rows->first_value);
}

void Hdf5Writer::write_texts(const std::string& name, std::span<const std::string> texts) {
  std::size_t width = 1;
  for (const std::string& text : texts) {
    width = std::max(width, text.size());
  }
  std::string table(width * texts.size(), '\0');
  for (std::size_t row = 0; row < texts.size(); ++row) {
    texts[row].copy(&table[row * width], width);
  }
  const Hdf5Handle type = text_type(width);
  Hdf5Handle dataset = create_dataset(name, type.id(), {texts.size()});
  checked(H5Dwrite(dataset.id(), type.id(), H5S_ALL, H5S_ALL, H5P_DEFAULT, table.data()));
  close(std::move(dataset));
  digests_.at(name).add<char>(table);
}

void Hdf5Writer::commit() {
  for (const auto& [name, digest] : digests_) {
    Hdf5Handle dataset(checked(H5Dopen2(file_.id(), name.c_str(), H5P_DEFAULT)));
    attach(dataset, digest_attribute, digest.value());
    close(std::move(dataset));
  }
  close(std::move(file_));
  target_.commit();
}

template void Hdf5Writer::set_number(const std::string&, double);
template void Hdf5Writer::set_number(const std::string&, std::int64_t);
template void Hdf5Writer::create<double>(const std::string&, const Extents&);
template void Hdf5Writer::create<std::int64_t>(const std::string&, const Extents&);
template void Hdf5Writer::write_rows(const std::string&, std::size_t, std::span<const double>);
template void Hdf5Writer::write_rows(const std::string&, std::size_t,
                                     std::span<const std::int64_t>);

} // namespace kerf::storage
