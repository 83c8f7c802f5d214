#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <vector>

namespace baseline {

/// A symmetric band matrix with `Band` diagonals below the main one, factorised in place as LDLᵀ
/// without pivoting. Rows of zeros pad both ends, so that every inner loop has a fixed length.
template <int Band>
class BandedLdlt {
 public:
  explicit BandedLdlt(int size) : size_(size), rows_(size + 2 * Band) {}

  void set_zero() { std::fill(rows_.begin(), rows_.end(), Row{}); }

  /// An entry of the lower triangle: 0 ≤ row − column ≤ Band.
  double& operator()(int row, int column) { return rows_[Band + row][row - column]; }
  double operator()(int row, int column) const { return rows_[Band + row][row - column]; }

  /// Turns one row and column into those of the identity.
  void isolate(int index) {
    for (int k = 1; k <= Band; ++k) (*this)(index, index - k) = (*this)(index + k, index) = 0;
    (*this)(index, index) = 1;
  }

  /// Leaves L below the diagonal and D⁻¹ on it.
  void factorise() {
    auto& a = *this;
    for (int i = 0; i < size_; ++i) {
      Row scaled;  // scaled[k] = L(i, i − k) D(i − k)
      double pivot = a(i, i);
#pragma GCC unroll 8
      for (int k = Band; k > 0; --k) {
        scaled[k] = a(i, i - k);
#pragma GCC unroll 8
        for (int m = Band; m > k; --m) scaled[k] -= scaled[m] * a(i - k, i - m);
        const double multiplier = scaled[k] * a(i - k, i - k);
        a(i, i - k) = multiplier;
        pivot -= scaled[k] * multiplier;
      }
      // At a limit point a pivot can round to zero. One rounding error is as good a value.
      if (pivot == 0) pivot = std::numeric_limits<double>::epsilon() * a(i, i);
      a(i, i) = 1 / pivot;
    }
  }

  /// Solves in place. With a small fixed vector as `Value`, one sweep serves several right sides.
  template <class Value>
  void solve(std::vector<Value>& x) const {
    const auto& a = *this;
    std::array<Value, Band + 1> recent;  // recent[k] is the result of k rows ago
    recent.fill(x[0] * 0.0);
    for (int i = 0; i < size_; ++i) {
      recent[0] = x[i];
#pragma GCC unroll 8
      for (int k = Band; k > 0; --k) recent[0] -= a(i, i - k) * recent[k];
      x[i] = recent[0];
      shift(recent);
    }
    for (int i = size_ - 1; i >= 0; --i) {
      recent[0] = a(i, i) * x[i];
#pragma GCC unroll 8
      for (int k = Band; k > 0; --k) recent[0] -= a(i + k, i) * recent[k];
      x[i] = recent[0];
      shift(recent);
    }
  }

 private:
  using Row = std::array<double, Band + 1>;  // from the diagonal leftwards

  template <class Window>
  static void shift(Window& recent) {
#pragma GCC unroll 8
    for (int k = Band; k > 0; --k) recent[k] = recent[k - 1];
  }

  int size_;
  std::vector<Row> rows_;
};

}  // namespace baseline
