#include "state/state_vectors.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace kerf {

StateVectors::StateVectors(std::size_t count, std::size_t values_each)
    : count_(count), each_(values_each) {
  constexpr std::size_t cache_line = 64;
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  const std::size_t alignment = bytes() >= huge_page ? huge_page : cache_line;
  const std::size_t size = (bytes() / alignment + 1) * alignment;
  data_.reset(static_cast<double*>(std::aligned_alloc(alignment, size)));
  if (!data_) {
    throw std::bad_alloc();
  }
#ifdef MADV_HUGEPAGE
  if (alignment == huge_page) {
    madvise(data_.get(), size, MADV_HUGEPAGE); // only a hint
  }
#endif
  std::fill_n(data_.get(), count * values_each, 0.0);
}

void StateVectors::Free::operator()(double* data) const { std::free(data); }

} // namespace kerf
