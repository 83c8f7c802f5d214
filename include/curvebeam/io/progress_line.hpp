#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <curvebeam/analysis/options.hpp>
#include <curvebeam/io/write_text.hpp>
#include <iostream>
#include <limits>
#include <memory>
#include <optional>
#include <string>

#if __has_include(<unistd.h>)
#include <unistd.h>
#elif defined(_WIN32)
#include <io.h>
#endif

namespace curvebeam {

struct ProgressOptions {
  /// Whether to redraw one line in place. By default, only on a standard stream at a terminal.
  std::optional<bool> in_place{};
  /// The least time between two reports. By default 0.1 s in place, and otherwise 5 s.
  std::optional<double> seconds{};
};

namespace detail {

inline bool is_terminal(const std::ostream& stream) {
  const bool errors = &stream == &std::cerr || &stream == &std::clog;
  if (!errors && &stream != &std::cout) return false;
#if __has_include(<unistd.h>)
  return isatty(errors ? 2 : 1) != 0;
#elif defined(_WIN32)
  return _isatty(errors ? 2 : 1) != 0;
#else
  return false;
#endif
}

class ProgressWriter {
 public:
  ProgressWriter(std::ostream& stream, const ProgressOptions& options)
      : stream_(&stream),
        in_place_(options.in_place.value_or(is_terminal(stream))),
        interval_(options.seconds.value_or(in_place_ ? 0.1 : 5)) {}
  ProgressWriter(const ProgressWriter&) = delete;
  ProgressWriter& operator=(const ProgressWriter&) = delete;

  /// After a failed analysis, ends the line, so that the error's message starts on its own.
  ~ProgressWriter() {
    try {
      if (drawn_ > 0) stream_->put('\n').flush();
    } catch (...) {  // A stream that is set to throw has no one to tell here.
    }
  }

  void show(std::size_t step, double load_factor, std::optional<double> fraction, bool finished,
            bool repeated) {
    const Clock::time_point now = Clock::now();
    // Of this analysis: the line may have served another.
    const bool first = step <= last_step_ && !repeated;
    last_step_ = step;
    if (first) started_ = now;
    if (!first && !finished && Seconds(now - shown_).count() < interval_) return;
    shown_ = now;
    std::string line;
    if (fraction) {
      const auto percent = static_cast<std::size_t>(100 * std::clamp(*fraction, 0.0, 1.0));
      line = message({"[", std::string(percent / 5, '#'), std::string(20 - percent / 5, '.'), "] ",
                      percent, "%  "});
    }
    line +=
        message({"step ", step, "  load factor ", rounded_text(load_factor, 6), "  ",
                 number_text(Seconds(now - started_).count(), std::chars_format::fixed, 1), " s"});
    if (in_place_) {
      // Spaces wipe the rest of the last line on any terminal; an escape code would not.
      line.resize(std::max(line.size(), drawn_), ' ');
      drawn_ = finished ? 0 : line.size();
      line.insert(line.begin(), '\r');
    }
    if (finished || !in_place_) line += '\n';
    stream_->write(line.data(), static_cast<std::streamsize>(line.size())).flush();
  }

 private:
  using Clock = std::chrono::steady_clock;
  using Seconds = std::chrono::duration<double>;

  std::ostream* stream_;
  bool in_place_;
  double interval_;
  std::size_t drawn_ = 0;  ///< the length of a line that is not yet ended
  std::size_t last_step_ = std::numeric_limits<std::size_t>::max();
  Clock::time_point started_;
  Clock::time_point shown_;
};

}  // namespace detail

/// An observer that reports to a stream, which must outlive it. It serves one analysis at a time.
class ProgressLine {
 public:
  explicit ProgressLine(std::ostream& stream, const ProgressOptions& options = {})
      : writer_(std::make_shared<detail::ProgressWriter>(stream, options)) {}

  template <Scalar T, detail::Geometry G>
  bool operator()(const Progress<T, G>& progress) const {
    writer_->show(progress.step, detail::to_double(progress.state.load_factor()), progress.fraction,
                  progress.finished, progress.repeated);
    return true;
  }

 private:
  std::shared_ptr<detail::ProgressWriter> writer_;
};

}  // namespace curvebeam
