#pragma once

#include <array>
#include <cmath>
#include <curvebeam/continuation/critical_points.hpp>
#include <curvebeam/evolution/step_solver.hpp>
#include <optional>
#include <utility>

namespace curvebeam::detail {

/// Finds a smooth critical point between the ends of a short step that leaves no history. Right
/// beside a bifurcation, the least imperfection of the cells would lead any step onto another
/// branch.
template <Scalar T>
class Interpolation {
 public:
  /// Both ends have the same layout, and tangents by the parameter `at`.
  Interpolation(const StepSolver<T>& solver, const PathPoint<T>& from, const PathPoint<T>& to)
      : solver_(&solver), span_(solver.problem(), from, to) {}

  /// It was linearised last, and has the tangent and the stability of the far end. Nothing if the
  /// stiffness jumps.
  [[nodiscard]] std::optional<PathPoint<T>> critical_point() {
    const bool turns = turns_between(span_.from, span_.to);
    std::array<T, 2> shares{T(0), T(1)};
    std::array<T, 2> values;
    for (const std::size_t side : {0U, 1U}) {
      if (!look_at(shares[side])) return std::nullopt;
      values[side] = eigenvalue_;
    }
    if (!(values[0] * values[1] < 0)) return std::nullopt;
    const T slope = values[1] - values[0];
    T share = -values[0] / slope;
    for (int pass = 0; pass <= derivative_order<T>; ++pass) {
      if (!look_at(share) ||
          !(magnitude(eigenvalue_) < evolution_tuning::smooth_bend * magnitude(slope)))
        return std::nullopt;
      share -= eigenvalue_ / slope;
    }
    if (!look_at(turns ? CriticalTest<T>::turning_point(span_) : share)) return std::nullopt;
    point_.tangent = span_.to.tangent;
    point_.load_slope = span_.to.load_slope;
    point_.unstable = span_.to.unstable;
    return std::move(point_);
  }

 private:
  bool look_at(const T& share) {
    point_ = span_.point(share);
    Corrector<T>& corrector = solver_->corrector();
    if (!solver_->memory().interpolate(point_.state, span_.to.state, share) ||
        corrector.linearise(point_, {solver_->metric().tolerance()}) != Status::ok)
      return false;
    eigenvalue_ = corrector.softest(tuning::exact_search).eigenvalue;
    return true;
  }

  const StepSolver<T>* solver_;
  Hermite<T> span_;
  PathPoint<T> point_;
  T eigenvalue_ = T(0);
};

}  // namespace curvebeam::detail
