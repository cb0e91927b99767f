#include "../read/words.hpp"
#include "samples.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <charconv>

namespace kerf {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

InputError damaged_npy(std::string_view cause) {
  return InputError(fmt::format("the NumPy file is damaged: {}", cause));
}

std::uint64_t unsigned_from(std::string_view bytes, std::endian order) {
  std::uint64_t word = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k) {
    word = word << 8 |
           static_cast<unsigned char>(bytes[order == std::endian::big ? k : bytes.size() - 1 - k]);
  }
  return word;
}

double from_half_precision(std::uint64_t word) {
  const auto exponent = static_cast<int>(word >> 10 & 31);
  const auto fraction = static_cast<double>(word & 1023);
  double size =
      exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  if (exponent == 31) {
    size = fraction == 0 ? std::numeric_limits<double>::infinity() : no_value;
  }
  return (word & 0x8000) != 0 ? -size : size;
}

struct NpyType {
  std::endian order;
  char kind; ///< f, i or u
  std::size_t bytes;

  [[nodiscard]] double value_of(std::string_view item) const {
    const std::uint64_t word = unsigned_from(item, order);
    if (kind == 'u') {
      return static_cast<double>(word);
    }
    if (kind == 'i') {
      const std::size_t spare = 64 - 8 * bytes;
      return static_cast<double>(static_cast<std::int64_t>(word << spare) >> spare);
    }
    if (bytes == 2) {
      return from_half_precision(word);
    }
    return bytes == 4 ? static_cast<double>(std::bit_cast<float>(static_cast<std::uint32_t>(word)))
                      : std::bit_cast<double>(word);
  }
};

/// The header, a Python dictionary, from the value of this key on.
std::string_view npy_entry(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) {
    throw damaged_npy(fmt::format("its header lacks '{}'", key));
  }
  return trim_blanks(header.substr(colon + 1));
}

NpyType npy_type(std::string_view header) {
  const std::string_view entry = npy_entry(header, "descr");
  if (entry.starts_with('[')) {
    throw InputError("an array of records cannot be read; save one field of it");
  }
  const std::string_view code =
      entry.empty() ? entry : entry.substr(1, entry.find(entry[0], 1) - 1);
  const bool is_known =
      code.size() == 3 &&
      (code[0] == '<' || code[0] == '>' || (code[0] == '|' && code[2] == '1')) &&
      is_one_of(code.substr(1), {"f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"});
  if (!is_known) {
    throw InputError("only arrays of floats and integers of up to 64 bits can be read; convert "
                     "this one with astype(float)");
  }
  return {code[0] == '>' ? std::endian::big : std::endian::little, code[1],
          static_cast<std::size_t>(code[2] - '0')};
}

std::vector<std::size_t> npy_shape(std::string_view header) {
  std::string_view entry = npy_entry(header, "shape");
  if (!entry.starts_with('(')) {
    throw damaged_npy("its shape is no tuple");
  }
  std::vector<std::size_t> shape;
  for (entry.remove_prefix(1); !entry.starts_with(')');) {
    const auto [end, error] =
        std::from_chars(entry.data(), entry.data() + entry.size(), shape.emplace_back());
    if (error != std::errc()) {
      throw damaged_npy("its shape is no tuple of sizes");
    }
    entry.remove_prefix(static_cast<std::size_t>(end - entry.data()));
    entry.remove_prefix(std::min(entry.find_first_not_of("L, "), entry.size())); // Python 2 has 3L
  }
  return shape;
}

bool is_in_fortran_order(std::string_view header) {
  const std::string_view entry = npy_entry(header, "fortran_order");
  if (!entry.starts_with("True") && !entry.starts_with("False")) {
    throw damaged_npy("its fortran_order is neither True nor False");
  }
  return entry.starts_with("True");
}

/// Removes all that is before the values from `bytes`.
std::string_view take_npy_header(std::string_view& bytes) {
  const auto take = [&](std::size_t count) {
    if (bytes.size() < count) {
      throw damaged_npy("it is cut short in its header");
    }
    const std::string_view taken = bytes.substr(0, count);
    bytes.remove_prefix(count);
    return taken;
  };
  take(npy_magic.size());
  const int version = static_cast<unsigned char>(take(2)[0]);
  if (version < 1 || version > 3) {
    throw InputError(fmt::format("the NumPy file has version {}, and Kerf reads 1 to 3", version));
  }
  return take(unsigned_from(take(version == 1 ? 2 : 4), std::endian::little));
}

} // namespace

bool looks_like_npy(std::string_view bytes) { return bytes.starts_with(npy_magic); }

GridSamples read_npy(std::string_view bytes) {
  const std::string_view header = take_npy_header(bytes);
  const NpyType type = npy_type(header);
  const std::vector<std::size_t> shape = npy_shape(header);
  if (shape.size() != 2) {
    throw InputError(fmt::format("the array must have two dimensions, but its shape is ({})",
                                 fmt::join(shape, ", ")));
  }
  check_matrix_size(shape[0], shape[1]);
  const std::size_t count = shape[0] * shape[1];
  if (bytes.size() != count * type.bytes) {
    throw damaged_npy(
        fmt::format("{}: {} by {} values take {} bytes, and there are {}",
                    bytes.size() < count * type.bytes ? "it is cut short" : "it is too long",
                    shape[0], shape[1], count * type.bytes, bytes.size()));
  }
  std::vector<double> values(count);
  for (std::size_t k = 0; k < count; ++k) {
    values[k] = type.value_of(bytes.substr(k * type.bytes, type.bytes));
  }
  if (is_in_fortran_order(header)) {
    return {transposed({shape[1], shape[0], std::move(values)})};
  }
  return {{shape[0], shape[1], std::move(values)}};
}

} // namespace kerf
