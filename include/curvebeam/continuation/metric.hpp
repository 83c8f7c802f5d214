#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <curvebeam/core/scalar.hpp>
#include <curvebeam/core/simd.hpp>
#include <curvebeam/core/unrolled.hpp>
#include <limits>
#include <type_traits>
#include <vector>

// Increments, and how long they are.

namespace curvebeam::detail {

/// A change of state, node by node: first a node's motions, then its forces. The same type holds
/// loads, each in the place of the motion that it does work on.
template <Scalar T>
using Increment = std::vector<T>;

/// x += factor · y.
template <Scalar T>
void add_to(Increment<T>& x, const T& factor, const Increment<T>& y) {
  transform_lanes(
      x.size(), x.data(),
      [factor]<class S>(const S& a, const S& b) -> S { return a + S(factor) * b; }, x.data(),
      y.data());
}

template <Scalar T>
void scale(Increment<T>& x, const T& factor) {
  transform_lanes(
      x.size(), x.data(), [factor]<class S>(const S& a) -> S { return a * S(factor); }, x.data());
}

/// A problem's own measures, which keep every tolerance free of units.
struct Units {
  static constexpr std::size_t largest_node = 12;

  std::size_t node_size = 1;
  std::size_t motions = 1;  ///< of a node's entries; the rest are forces
  /// Of the squares of a node's entries. They make all motions angles, and all forces alike.
  std::array<double, largest_node> weights{1};
  double force = 1;         ///< at which the problem stops being linear
  double stiffness = 1;     ///< of its softest mode at rest, for weighted motions
  double tolerance = 0;     ///< of a state
  double noise = 0;         ///< the relative imperfection that errors in the equations amount to
  double imperfection = 0;  ///< the same for errors that do not shrink with the motion, as an angle
  bool conservative = true;  ///< if not, pivots tell only the sign of the determinant
  /// Further iterations for a damped step, if it is a linkage. The forces of that are constraints
  /// which answer to its speed, so they jump however short the step is.
  int patience = 0;
  /// Further iterations for any step, in which unknowns that no measure sees catch up.
  int hidden_iterations = 0;
  /// Each correction finds an active set of its own, so that the path has corners but no events.
  bool is_one_sided = false;
  /// The tangent may jump though nothing switches, as when all the fibres of a bar yield at once.
  bool may_kink = false;
  /// The load factor that would match what the problem bears already at a load factor of zero.
  double preload = 0;

  /// What a change of load is small or large against.
  template <Scalar T>
  [[nodiscard]] double load_size(const T& load) const {
    return magnitude(load) + preload;
  }
};

/// The largest motion and the largest force at any node.
struct Sizes {
  double motion = 0;
  double force = 0;
};

/// Calls `work(node_size, motions)`. The commonest are passed as constants, so that loops unroll.
template <class Work>
auto with_node_size(const Units& units, const Work& work) {
  using Three = std::integral_constant<std::size_t, 3>;
  using Six = std::integral_constant<std::size_t, 6>;
  if (units.node_size == Six{} && units.motions == Three{}) return work(Six{}, Three{});
  return work(units.node_size, units.motions);
}

template <class Count, class Visit>
void for_each_entry(Count count, const Visit& visit) {
  if constexpr (std::is_integral_v<Count>) {
    for (std::size_t i = 0; i < count; ++i) visit(i);
  } else {
    unrolled<Count::value>(visit);
  }
}

template <Scalar T>
Sizes sizes_of(const Units& units, const Increment<T>& x) {
  return with_node_size(units, [&](auto node_size, auto motions) -> Sizes {
    Sizes largest;
    double total = 0;
    for (std::size_t node = 0; node < x.size(); node += node_size) {
      Sizes own;
      for_each_entry(node_size, [&](std::size_t i) {
        const double entry = to_double(x[node + i]);
        (i < motions ? own.motion : own.force) += units.weights[i] * entry * entry;
      });
      largest = {std::max(largest.motion, own.motion), std::max(largest.force, own.force)};
      total += own.motion + own.force;
    }
    // std::max drops a NaN.
    if (!is_finite(total)) largest.motion = largest.force = std::numeric_limits<double>::max();
    return {std::sqrt(largest.motion), std::sqrt(largest.force)};
  });
}

/// Σ wᵢ aᵢ bᵢ, as a mean over the nodes, with the weights of motions and of forces multiplied by
/// the two factors.
template <Scalar T>
T weighted_dot(const Units& units, const Increment<T>& a, const Increment<T>& b,
               double motion_factor, double force_factor) {
  // In float, the squares of forces could overflow.
  using Sum = std::conditional_t<std::is_same_v<T, float>, double, T>;
  return with_node_size(units, [&](auto node_size, auto motions) {
    std::array<Sum, Units::largest_node> sums;
    for_each_entry(node_size, [&](std::size_t i) { sums[i] = Sum(0); });
    for (std::size_t node = 0; node < a.size(); node += node_size) {
      for_each_entry(node_size,
                     [&](std::size_t i) { sums[i] += Sum(a[node + i]) * Sum(b[node + i]); });
    }
    Sum total(0);
    for_each_entry(node_size, [&](std::size_t i) {
      total += sums[i] * Sum(units.weights[i] * (i < motions ? motion_factor : force_factor));
    });
    return static_cast<T>(total *
                          Sum(static_cast<double>(node_size) / static_cast<double>(a.size())));
  });
}

/// The inner product in which modes are orthonormal: aᵀ W b.
template <Scalar T>
T overlap(const Units& units, const Increment<T>& a, const Increment<T>& b) {
  return weighted_dot(units, a, b, 1, 0);
}

/// x ← factor · W x.
template <Scalar T>
void weigh_motions(const Units& units, Increment<T>& x, double factor = 1) {
  const double share =
      factor * static_cast<double>(units.node_size) / static_cast<double>(x.size());
  for (std::size_t i = 0; i < units.node_size; ++i) {
    const auto weight = static_cast<T>(i < units.motions ? share * units.weights[i] : 0);
    for (std::size_t k = i; k < x.size(); k += units.node_size) x[k] *= weight;
  }
}

/// Measures increments near one state. Forces count as much as motions, because a stiff member
/// changes its state while it hardly moves.
class Metric {
 public:
  /// For a state of the given size. Motions count against the largest so far, up to a radian.
  Metric(const Units& units, const Sizes& size, double largest_motion)
      : units_(units),
        size_(size),
        motion_(std::clamp(size.motion, largest_motion, 1.0)),
        force_(units.force + size.force) {}

  [[nodiscard]] const Units& units() const { return units_; }
  [[nodiscard]] const Sizes& state_size() const { return size_; }
  [[nodiscard]] double motion() const { return motion_; }
  [[nodiscard]] double force() const { return force_; }
  [[nodiscard]] double tolerance() const { return units_.tolerance; }
  void set_tolerance(double tolerance) { units_.tolerance = tolerance; }

  /// The size of imperfection that the problem's own errors could pass for.
  [[nodiscard]] double noise() const {
    return std::max(units_.noise, units_.imperfection / motion_);
  }

  template <Scalar T>
  [[nodiscard]] T dot(const Increment<T>& a, const Increment<T>& b) const {
    return weighted_dot(units_, a, b, 1 / (motion_ * motion_), 1 / (force_ * force_));
  }

  template <Scalar T>
  [[nodiscard]] double norm(const Increment<T>& x) const {
    return std::sqrt(to_double(dot(x, x)));
  }

  /// The largest value at any node, which no number of quiet nodes can dilute.
  template <Scalar T>
  [[nodiscard]] double peak(const Increment<T>& x) const {
    const Sizes sizes = sizes_of(units_, x);
    return sizes.motion / motion_ + sizes.force / force_;
  }

  /// The largest force, over those of the state.
  template <Scalar T>
  [[nodiscard]] double force_share(const Increment<T>& x) const {
    return sizes_of(units_, x).force / force_;
  }

  /// The largest motion, in radians.
  template <Scalar T>
  [[nodiscard]] double travel(const Increment<T>& x) const {
    return sizes_of(units_, x).motion;
  }

 private:
  Units units_;
  Sizes size_;
  double motion_;
  double force_;
};

}  // namespace curvebeam::detail
