#pragma once

#include <cmath>
#include <cstddef>
#include <curvebeam/continuation/problem.hpp>
#include <curvebeam/continuation/tuning.hpp>
#include <random>
#include <span>
#include <utility>

namespace curvebeam::detail {

/// Adds up to `share` radians to every motion, the same on every platform.
template <Scalar T>
void add_random_motions(const Units& units, std::minstd_rand& dice, double share, Increment<T>& x) {
  for (std::size_t i = 0; i < units.motions; ++i) {
    const double size = share / std::sqrt(units.weights[i]);
    const double per_draw = 2 * size / std::minstd_rand::max();
    for (std::size_t k = i; k < x.size(); k += units.node_size) {
      x[k] += static_cast<T>(per_draw * static_cast<double>(dice()) - size);
    }
  }
}

/// Takes a mode of length 1 out of x.
template <Scalar T>
void deflate(const Units& units, const Increment<T>& mode, Increment<T>& x) {
  add_to(x, T(-overlap(units, mode, x)), mode);
}

/// Follows the solution of K x = μ W x whose μ is nearest zero, by inverse iteration.
template <Scalar T>
class SoftestMode {
 public:
  struct Estimate {
    T eigenvalue;  ///< the Rayleigh quotient
    /// |μ| by the growth of the iterate, which two eigenvalues of opposite sign cannot cancel.
    double distance;
  };

  [[nodiscard]] const Increment<T>& mode() const { return mode_; }

  /// The next search starts from nothing.
  void forget() { mode_.clear(); }

  /// Searches in the factors that `problem` made last, whose increments have `size` entries, among
  /// the modes orthogonal to `known`. If nothing is free to move, μ is taken as its unit.
  Estimate find(Problem<T>& problem, std::size_t size, const tuning::Search& search,
                std::span<const Increment<T>> known = {}) {
    const Units& units = problem.units();
    const bool is_fresh = mode_.size() != size;
    if (is_fresh) start_smoothly(units, size);
    add_random_motions(units, dice_, is_fresh ? 1 : tuning::stirring, mode_);
    Estimate found{static_cast<T>(units.stiffness), units.stiffness};
    if (!(normalise(units, known, mode_) > 0)) return found;
    Increment<T>& next = next_;
    for (int pass = 0, spare = derivative_order<T>; pass < search.passes; ++pass) {
      next = mode_;
      weigh_motions(units, next, units.stiffness);
      problem.solve(next, T(0), T(0));
      const T growth = normalise(units, known, next);
      if (!(to_double(growth) > tuning::least_answer * epsilon<T>())) break;
      const T cosine = overlap(units, next, mode_);
      found = {T(static_cast<T>(units.stiffness) * cosine / growth),
               units.stiffness / to_double(growth)};
      std::swap(mode_, next);
      if (cosine < 0) scale(mode_, T(-1));
      if (search.settled == 0) continue;
      add_to(next, T(-1), mode_);
      const bool settled = to_double(overlap(units, next, next)) < search.settled * search.settled;
      if (settled && spare-- <= 0) break;
    }
    return found;
  }

 private:
  /// Soft modes move neighbours alike, so every node starts with one and the same random motion.
  void start_smoothly(const Units& units, std::size_t size) {
    mode_.assign(units.node_size, T(0));
    add_random_motions(units, dice_, 1, mode_);
    mode_.resize(size);
    for (std::size_t i = units.node_size; i < size; ++i) mode_[i] = mode_[i - units.node_size];
  }

  /// Returns the length that was left of x beside `known`, or zero if that is of no use.
  static T normalise(const Units& units, std::span<const Increment<T>> known, Increment<T>& x) {
    using std::sqrt;
    for (const Increment<T>& other : known) deflate(units, other, x);
    const T square = overlap(units, x, x);
    if (!is_finite(square) || !(square > 0)) return T(0);
    T length = sqrt(square);
    scale(x, T(1 / length));
    return length;
  }

  Increment<T> mode_;
  Increment<T> next_;  ///< kept to save allocating it
  std::minstd_rand dice_;
};

}  // namespace curvebeam::detail
