#pragma once

#include <cstddef>
#include <exception>

namespace curvebeam::detail {

/// Whether OpenMP is enabled, and the `work`, in steps of a march, repays waking its threads.
inline bool is_parallel([[maybe_unused]] std::size_t count, [[maybe_unused]] std::size_t work) {
#ifdef _OPENMP
  return work >= 512 && count > 1;
#else
  return false;
#endif
}

/// Runs `body(i)` for every i below `count`, on those threads if so. No result depends on the
/// number of threads.
template <class Body>
void parallel_for(std::size_t count, [[maybe_unused]] std::size_t work, const Body& body) {
#ifdef _OPENMP
  if (is_parallel(count, work)) {
    std::exception_ptr first_error;
    auto first_index = static_cast<std::ptrdiff_t>(count);
    const auto end = static_cast<std::ptrdiff_t>(count);
    // Each thread keeps the same members from loop to loop, and so finds them in its own cache.
#pragma omp parallel for schedule(static)
    for (std::ptrdiff_t i = 0; i < end; ++i) {
      try {
        body(static_cast<std::size_t>(i));
      } catch (...) {
#pragma omp critical(curvebeam_parallel_for)
        if (i < first_index) {
          first_index = i;
          first_error = std::current_exception();
        }
      }
    }
    if (first_error) std::rethrow_exception(first_error);
    return;
  }
#endif
  for (std::size_t i = 0; i < count; ++i) body(i);
}

}  // namespace curvebeam::detail
