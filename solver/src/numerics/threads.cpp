#include "numerics/threads.hpp"

#include <omp.h>

#include <algorithm>
#include <exception>

namespace kerf {

int Threads::available() { return omp_get_max_threads(); }

void Threads::for_chunks(std::size_t size, std::size_t chunk,
                         const std::function<void(std::size_t, std::size_t)>& work) const {
  if (count_ == 1 || size <= chunk) {
    for (std::size_t begin = 0; begin < size; begin += chunk) {
      work(begin, std::min(size, begin + chunk));
    }
    return;
  }
  std::exception_ptr error;
  std::size_t error_begin = size;
#pragma omp parallel for schedule(guided) num_threads(count_)
  for (std::size_t begin = 0; begin < size; begin += chunk) {
    try {
      work(begin, std::min(size, begin + chunk));
    } catch (...) {
#pragma omp critical(kerf_error)
      if (begin < error_begin) {
        error_begin = begin;
        error = std::current_exception();
      }
    }
  }
  if (error) {
    std::rethrow_exception(error);
  }
}

} // namespace kerf
