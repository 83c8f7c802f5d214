#pragma once

namespace curvebeam::detail {

/// Set by a host that may have to stop this thread's work, which it does by throwing from it.
inline thread_local void (*interruption)() = nullptr;

/// Called between the iterations of anything that can take long.
inline void allow_interruption() {
  if (interruption != nullptr) interruption();
}

}  // namespace curvebeam::detail
