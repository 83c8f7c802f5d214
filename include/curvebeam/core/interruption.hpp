#pragma once

#include <utility>

namespace curvebeam::detail {

/// While one lives, it is asked now and then whether this thread's work may go on. It stops the
/// work by throwing.
class Interrupter {
 public:
  Interrupter() : outer_(std::exchange(innermost(), this)) {}
  Interrupter(const Interrupter&) = delete;
  Interrupter& operator=(const Interrupter&) = delete;

  static void ask_all() {
    for (Interrupter* each = innermost(); each != nullptr; each = each->outer_) each->look();
  }

 protected:
  ~Interrupter() { innermost() = outer_; }

 private:
  virtual void look() = 0;

  static Interrupter*& innermost() {
    thread_local Interrupter* last = nullptr;
    return last;
  }

  Interrupter* outer_;
};

/// Called between the iterations of anything that can take long.
inline void allow_interruption() { Interrupter::ask_all(); }

}  // namespace curvebeam::detail
