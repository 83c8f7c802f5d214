// Running the library without the interpreter's lock.
#pragma once

#include <atomic>
#include <chrono>
#include <curvebeam/core/interruption.hpp>
#include <thread>

#include "common.hpp"

namespace curvebeam::python {

/// Python ends a daemon thread when it asks for the lock during shutdown, in a way that no C++
/// frame survives. So before that, such threads are sent out of the library with `SystemExit`.
class Visit {
 public:
  Visit() {
    leave_if_closed();
    ++visitors;
  }
  Visit(const Visit&) = delete;
  Visit& operator=(const Visit&) = delete;
  ~Visit() { --visitors; }

  /// With the lock held.
  static void leave_if_closed() {
    if (closer == std::thread::id() || closer == std::this_thread::get_id()) return;
    PyErr_SetNone(PyExc_SystemExit);
    throw nb::python_error();
  }

  static void close() {
    // A user's function may block for ever, and must not keep the process from ending.
    constexpr std::chrono::seconds patience{10};
    closer = std::this_thread::get_id();
    const nb::gil_scoped_release release;
    const auto end = std::chrono::steady_clock::now() + patience;
    while (visitors > 0 && std::chrono::steady_clock::now() < end)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

 private:
  static inline std::atomic<int> visitors = 0;
  static inline std::thread::id closer;
};

/// While one lives, other Python threads run, and a signal such as Ctrl-C ends the library's work.
class Unlocked final : detail::Interrupter {
  using Clock = std::chrono::steady_clock;

  void look() override {
    // Taking the lock from a busy thread costs 5 ms.
    constexpr std::chrono::milliseconds interval{100};
    if (Clock::now() - last_look_ < interval) return;
    const nb::gil_scoped_acquire lock;
    last_look_ = Clock::now();
    Visit::leave_if_closed();
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  }

  Visit visit_;
  Clock::time_point last_look_ = Clock::now();
  nb::gil_scoped_release release_;
};

/// `work` must touch nothing that Python can change.
template <class Work>
auto unlocked(const Work& work) {
  Unlocked scope;
  return work();
}

}  // namespace curvebeam::python
