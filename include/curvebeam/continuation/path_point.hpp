#pragma once

#include <cstddef>
#include <curvebeam/continuation/metric.hpp>
#include <curvebeam/continuation/problem.hpp>
#include <utility>

namespace curvebeam::detail {

/// An equilibrium, and the path's tangent there.
template <Scalar T>
struct PathPoint {
  Configuration<T> state{};
  T load = T(0);
  Increment<T> tangent{};
  T load_slope = T(0);
  double at = 0;  ///< the parameter of the step that it belongs to
  int unstable = 0;
  int negative_pivots = 0;
  double eigenvalue = 0;  ///< of the tangent stiffness, the one nearest zero
  bool exact = false;     ///< the tangent, too, is as accurate as the tolerance
  /// The branch is one of a continuous family, like the ovals of a buckled ring. One mode then has
  /// no stiffness all the way, and is left out of every correction and every count.
  bool neutral = false;
  /// If it is interpolated near a fork: how far an imperfection may move it, beside its own motion.
  double blur = 0;
  std::size_t linearisation = 0;  ///< which of the corrector's was here

  void scale_tangent(const T& factor) {
    scale(tangent, factor);
    load_slope *= factor;
  }

  /// Makes the path run the other way.
  void reverse() {
    scale_tangent(T(-1));
    at = -at;
  }
};

/// Whether the load has an extreme between two points.
template <Scalar T>
bool turns_between(const PathPoint<T>& a, const PathPoint<T>& b) {
  return (a.load_slope > 0) != (b.load_slope > 0);
}

template <Scalar T>
bool has_critical_point_between(const PathPoint<T>& a, const PathPoint<T>& b) {
  return a.unstable != b.unstable || turns_between(a, b);
}

/// `from`, moved along its tangent. The result has none.
template <Scalar T>
PathPoint<T> along_tangent(const Problem<T>& problem, const PathPoint<T>& from, double length) {
  PathPoint<T> guess{.state = from.state,
                     .load = from.load + static_cast<T>(length) * from.load_slope,
                     .at = from.at + length,
                     .neutral = from.neutral};
  problem.plus(guess.state, static_cast<T>(length), from.tangent);
  return guess;
}

/// The parameter of one step: the distance from its origin, along the tangent there. That is the
/// pseudo-arclength, or for a step by load the change of load, scaled to agree with it at first.
template <Scalar T>
class Parameter {
 public:
  /// Gives the origin's tangent a length of 1.
  Parameter(const Problem<T>& problem, PathPoint<T> origin, double largest_motion)
      : problem_(&problem),
        origin_(std::move(origin)),
        metric_(problem.units(), sizes_of(problem.units(), problem.offset(origin_.state)),
                largest_motion),
        speed_(metric_.norm(origin_.tangent)) {
    normalise();
  }

  /// The same in a given metric.
  Parameter(PathPoint<T> origin, const Problem<T>& problem, const Metric& metric)
      : problem_(&problem),
        origin_(std::move(origin)),
        metric_(metric),
        speed_(metric_.norm(origin_.tangent)) {
    normalise();
  }

  [[nodiscard]] Parameter by_load() const {
    Parameter copy = *this;
    copy.by_load_ = true;
    return copy;
  }

  [[nodiscard]] bool is_by_load() const { return by_load_; }
  [[nodiscard]] const PathPoint<T>& origin() const& { return origin_; }
  [[nodiscard]] PathPoint<T> origin() && { return std::move(origin_); }
  [[nodiscard]] const Metric& metric() const { return metric_; }
  void set_tolerance(double tolerance) { metric_.set_tolerance(tolerance); }

  /// The length that the origin's tangent had.
  [[nodiscard]] double speed() const { return speed_; }

  /// Its change with the state and the load.
  [[nodiscard]] T change(const Increment<T>& x, const T& load_change) const {
    if (by_load_) return load_change / origin_.load_slope;
    return metric_.dot(origin_.tangent, x) / square_;
  }

  /// Its value at a point.
  [[nodiscard]] T of(const PathPoint<T>& p) const {
    return change(problem_->minus(p.state, origin_.state), p.load - origin_.load);
  }

 private:
  void normalise() {
    origin_.scale_tangent(static_cast<T>(1 / speed_));
    origin_.at = 0;
    square_ = metric_.dot(origin_.tangent, origin_.tangent);
  }

  const Problem<T>* problem_;
  PathPoint<T> origin_;
  Metric metric_;
  double speed_;
  T square_ = T(1);
  bool by_load_ = false;
};

}  // namespace curvebeam::detail
