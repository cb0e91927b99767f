#include <kerf/geometry/detail/parse_file.hpp>

#include "read/bytes.hpp"

#include <kerf/geometry/error.hpp>

namespace kerf {

void parse_file(const std::filesystem::path& file, std::size_t max_bytes,
                const std::function<void(std::string_view)>& parse) {
  try {
    parse(read_bytes(file, max_bytes));
  } catch (const InputError& error) {
    throw InputError(file.string() + ": " + error.what());
  }
}

} // namespace kerf
