#pragma once

#include "atomic_file.hpp"
#include "digest.hpp"

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// HDF5 files in which every byte that is read has a checksum, and every dataset a digest.
// Attributes sit on the root. A dataset's name may hold slashes, which make groups. Values go row
// by row.

namespace kerf::storage {

template <class T>
concept Storable = std::same_as<T, double> || std::same_as<T, std::int64_t>;

/// The extent in each dimension. The first counts rows.
using Extents = std::vector<std::size_t>;

/// The root attributes `format` and `version`.
struct FileFormat {
  std::string_view name;        ///< As stored: "kerf-mesh".
  std::string_view description; ///< For messages: "mesh file".
  std::int64_t version = 1;     ///< What is written, and the newest that is read.
};

/// Owns one identifier of the HDF5 library.
class Hdf5Handle {
public:
  explicit Hdf5Handle(std::int64_t id = -1) : id_(id) {}
  Hdf5Handle(Hdf5Handle&& other) noexcept;
  Hdf5Handle& operator=(Hdf5Handle&& other) noexcept;
  ~Hdf5Handle();

  [[nodiscard]] std::int64_t id() const { return id_; }
  /// False if that failed, as when a buffered write did.
  bool close() noexcept;

private:
  std::int64_t id_;
};

/// Nothing appears under the file's name before `commit`. Every failure is a RunError.
class Hdf5Writer {
public:
  Hdf5Writer(const std::filesystem::path& file, const FileFormat& format);

  void set_text(const std::string& name, const std::string& text);
  template <Storable T> void set_number(const std::string& name, T number);

  /// Makes a dataset for `write_rows` to fill, each row once.
  template <Storable T> void create(const std::string& name, const Extents& extents);
  template <Storable T>
  void write_rows(const std::string& name, std::size_t first_row, std::span<const T> values);
  /// Makes a dataset and fills it.
  template <Storable T>
  void write(const std::string& name, const Extents& extents, std::span<const T> values) {
    create<T>(name, extents);
    write_rows(name, 0, values);
  }
  void write_texts(const std::string& name, std::span<const std::string> texts);

  void commit();

private:
  template <class Status> Status checked(Status status) const;
  Hdf5Handle create_dataset(const std::string& name, std::int64_t type, const Extents& extents);
  template <Storable T> void attach(const Hdf5Handle& owner, const std::string& name, T number);
  void close(Hdf5Handle handle) const;

  AtomicFile target_;
  Hdf5Handle file_;
  std::map<std::string, Digest> digests_;
};

enum class Integrity : std::uint8_t {
  sound,
  maybe_wiped ///< It has no digest, and a chunk of zeros, which HDF5's checksum cannot vouch for.
};

/// Every failure is an InputError that names the file.
class Hdf5Reader {
public:
  /// Refuses a file of another format or of a newer version.
  Hdf5Reader(std::filesystem::path file, const FileFormat& format);

  [[nodiscard]] std::int64_t version() const { return version_; }
  [[nodiscard]] bool has_attribute(const std::string& name) const;
  [[nodiscard]] std::string text(const std::string& name) const;
  template <Storable T> [[nodiscard]] T number(const std::string& name) const;

  [[nodiscard]] Extents extents(const std::string& name) const;
  /// Reads all of a dataset of reals, a chunk at a time, and throws if it is damaged.
  [[nodiscard]] Integrity verify(const std::string& name) const;
  /// Fills `values`, which must be whole rows that the dataset has. Only `verify` and the calls
  /// that read all rows can check the digest.
  template <Storable T>
  void read_rows(const std::string& name, std::size_t first_row, std::span<T> values) const;
  /// All of a dataset, which must have these extents.
  template <Storable T>
  [[nodiscard]] std::vector<T> read(const std::string& name, const Extents& expected) const;
  [[nodiscard]] std::vector<std::string> read_texts(const std::string& name) const;

  /// Throws the error that says the file is damaged.
  [[noreturn]] void damaged(std::string_view cause) const;

private:
  template <class Status> Status checked(Status status, const std::string& name) const;
  [[nodiscard]] Hdf5Handle open_attribute(const Hdf5Handle& owner, const std::string& name) const;
  [[nodiscard]] Hdf5Handle open_dataset(const std::string& name) const;
  /// False if the dataset has none, as in the files of the first release.
  bool check_digest(const std::string& name, const Digest& found) const; // NOLINT(*-nodiscard)
  [[nodiscard]] std::size_t text_width(const Hdf5Handle& type, const std::string& name) const;
  /// The product of the extents, unless the file is far too short to hold that many values.
  [[nodiscard]] std::size_t plausible_count(const Extents& extents, const std::string& name) const;

  std::filesystem::path path_;
  std::string description_;
  std::uintmax_t bytes_ = 0;
  Hdf5Handle file_;
  std::int64_t version_ = 0;
};

} // namespace kerf::storage
