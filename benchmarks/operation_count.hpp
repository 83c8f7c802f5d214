#pragma once

#include <array>
#include <curvebeam/element/march/finite_difference.hpp>
#include <curvebeam/section/linear.hpp>
#include <utility>

namespace bench {

/// Poses as a SIMD batch, and counts the additions and multiplications done on it.
struct Counted {
  using value_type = double;
  static inline int operations = 0;

  std::array<double, 2> unused{};

  Counted() = default;
  explicit Counted(double /*value*/) {}

  static Counted counted(int count = 1) {
    operations += count;
    return {};
  }
  friend Counted operator+(Counted /*a*/, Counted /*b*/) { return counted(); }
  friend Counted operator-(Counted /*a*/, Counted /*b*/) { return counted(); }
  friend Counted operator*(Counted /*a*/, Counted /*b*/) { return counted(); }
  Counted operator-() const { return {}; }
  Counted& operator+=(Counted /*other*/) { return *this = counted(); }

  // Small angles take the series, whose operations are counted like any others.
  friend bool operator>(Counted /*a*/, Counted /*b*/) { return false; }
  friend std::pair<Counted, Counted> sincos(Counted /*angle*/) { return {}; }
};

/// In one segment of the paper's march with its Jacobian, under the consistent law.
inline int operations_per_segment() {
  namespace d = curvebeam::detail;
  Counted::operations = 0;
  d::SegmentState<Counted> z{};
  d::LastAnswer<Counted> last;
  d::cross_segment(d::Segment<Counted, d::LinearSection<Counted, true>>{}, d::Start<Counted>{}, z,
                   last);
  return Counted::operations;
}

}  // namespace bench
