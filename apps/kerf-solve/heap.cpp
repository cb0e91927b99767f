#include "heap.hpp"

#include <cstdint>
#include <cstdlib>
#include <memory>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace kerf {

void prepare_heap() {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  constexpr int room = 32 << 20;
  // The limits that glibc itself rises to. They keep the block in the heap, also once it is freed.
  mallopt(M_MMAP_THRESHOLD, room);
  mallopt(M_TRIM_THRESHOLD, 2 * room);
  constexpr std::size_t size = room - 2 * huge_page;
  const std::unique_ptr<std::byte, decltype(&std::free)> block(
      static_cast<std::byte*>(std::aligned_alloc(huge_page, size)), &std::free);
  if (block) {
    madvise(block.get(), size, MADV_HUGEPAGE); // only a hint
  }
#endif
}

} // namespace kerf
